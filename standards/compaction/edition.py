"""What differs from one compaction standard or edition to the next."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Decimal

from standards.calibrations.balance import Weighs
from standards.calibrations.mold_limits import MoldLimits
from standards.calibrations.rammer_limits import RammerLimits
from standards.compaction import equations
from standards.declaration import BySystem, Requirement
from standards.rounding import THOUSANDTH, Rounding, settled


@dataclass(frozen=True)
class Sieve:
    reading: str
    name: str
    correctable: Decimal | None  # the most oversize, in %, for which D4718 holds


NO_4 = Sieve(reading="retained_no4", name="No. 4", correctable=Decimal(40))
THREE_EIGHTHS = Sieve(reading="retained_3_8", name="⅜ in.", correctable=None)
THREE_QUARTERS = Sieve(reading="retained_3_4", name="¾ in.", correctable=Decimal(30))
SIEVES = (NO_4, THREE_EIGHTHS, THREE_QUARTERS)
TENTH_GRAM = Weighs("0.1", ("points.tare_and_wet", "points.second_tare_and_wet"))  # D558 5.4


@dataclass(frozen=True)
class Procedure:
    """One of a standard's lettered methods."""

    sieve: Sieve  # the soil tested passes it
    most_retained: Decimal  # % of the sample, on that sieve
    mold: str  # "4in" or "6in"
    blows: int  # on each layer
    least_tin_mass: Decimal  # g of moist soil
    clause: str  # that describes the method
    tin_clause: str  # that asks for the least tin mass


@dataclass(frozen=True, kw_only=True)
class Edition:
    procedures: Mapping[str, Procedure]
    layers: int
    effort: str = "standard"
    molds: MoldLimits
    rammers: RammerLimits
    tin_balance: Requirement = TENTH_GRAM
    most_specimens: int  # between calibrations
    calibration_clause: str
    unit_weight_factor: BySystem[Decimal]  # lbf/ft³ and kN/m³ for each Mg/m³
    optimum_rounding: Rounding
    maximum_rounding: BySystem[Rounding]
    density_unit: str = "Mg/m³"  # of the peak
    density_rounding: Rounding = THOUSANDTH
    density_clause: str
    water_clause: str
    curve_clause: str
    sector_clause: str = ""  # where the edition keeps a sector face to the 6 in. mold
    paper_scale: bool = False  # the standard suggests 1 in. to 5 lbf/ft³ and to 2 %
    # AASHTO rounds a value to its limit's last digit before it judges it, and classifies soil in its own way.
    rounds_before_judging: bool = False
    goes_by_soil_group: bool = True

    def letters_on(self, *sieves: Sieve) -> tuple[str, ...]:
        return tuple(letter for letter, procedure in self.procedures.items() if procedure.sieve in sieves)

    def as_judged(self, value: Decimal, limit: Decimal) -> Decimal:
        """Give the value that this edition holds against a limit."""
        if self.rounds_before_judging:
            return settled(value).quantize(limit, ROUND_HALF_EVEN)
        return settled(value)

    def in_pounds(self, density: Decimal) -> Decimal:
        """Limits are judged in lbf/ft³, which governs, so the report's units never change a finding."""
        return equations.unit_weight(density, self.unit_weight_factor.inch_pound)
