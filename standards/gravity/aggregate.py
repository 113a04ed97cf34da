"""What C127 and SOP 75 share: gravel weighed dry, surface-dry and in water."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from standards.calibrations.balance import Weighs
from standards.declaration import Number
from standards.gravity import equations
from standards.gravity.flask import HEAVIEST, LIGHTEST
from standards.rounding import HUNDREDTH, within
from standards.sheet import Row, Sheet

# C127 7.3: kg, by the nominal maximum size in mm.
LEAST_MASS = {"12.5": 2, "19": 3, "25": 4, "37.5": 5, "50": 8, "63": 12, "75": 18, "90": 25, "100": 40, "125": 75}
COLDEST_WATER = Decimal(21)  # °C, C127 8.4
WARMEST_WATER = Decimal(25)  # °C, C127 8.4
SHORTEST_SOAK = Decimal(20)  # h, C127 8.1
LONGEST_SOAK = Decimal(28)  # h, C127 8.1
READABILITY_SHARE = Decimal("0.0005")  # of the sample's mass, C127 6.1

NOMINAL_MAX_SIZE = Number("nominal_max_size", "Nominal maximum size", "mm", "2.36", "125")
MASSES = (
    Number("oven_dry", "Oven-dry mass, A", "g", "50", "200000"),
    Number("ssd", "Surface-dry mass, B", "g", "50", "200000"),
    Number("in_water", "Mass in water, C", "g", "10", "200000"),
)
WATER_TEMPERATURE = Number("water_temperature", "Water temperature", "°C", "1", "40")
SOAK_TIME = Number("soak_time", "Soaked for", "h", "0", "720")


class Weighed(NamedTuple):
    """The masses A, B and C of C127 9.1, in g."""

    dry: Decimal
    surface_dry: Decimal
    in_water: Decimal


@dataclass(frozen=True)
class WeighsGravel(Weighs):
    """C127 6.1: the balance reads to 0.5 g or to 0.05 % of the sample, whichever is greater."""

    def __str__(self) -> str:
        return "Reads to 0.5 g or 0.05 % of the sample, and carries the heaviest mass weighed"

    def needed_readability(self, sheet: Sheet) -> Decimal:
        lightest = min((mass for place in self.masses for mass in sheet.numbers_at(place)), default=Decimal(0))
        return max(Decimal(self.readability), lightest * READABILITY_SHARE)


def weigh_gravel(row: Row) -> Weighed | None:
    """Read the three masses. There is no answer when one is missing, or when no gravel could give them."""
    dry = row.needed_number("oven_dry")
    surface_dry = row.needed_number("ssd")
    in_water = row.needed_number("in_water")
    if dry is not None and surface_dry is not None and dry > surface_dry:
        row.impossible("oven_dry", "this is above the surface-dry mass. Were the two swapped?")
        return None
    if dry is None or surface_dry is None or in_water is None:
        return None
    if in_water >= dry:
        row.impossible("in_water", "gravel weighs less in water than in air. Check it, and the basket's tare.")
        return None
    bulk = equations.relative_density_od(oven_dry=dry, surface_dry=surface_dry, in_water=in_water)
    apparent = equations.relative_density_apparent(oven_dry=dry, in_water=in_water)
    for gravity in (bulk, apparent):
        if not within(gravity, LIGHTEST, HEAVIEST):
            message = (
                f"{row.label} gives a specific gravity of {HUNDREDTH(gravity)}. Check the masses and the basket's tare."
            )
            row.sheet.error("implausible-result", "", row.field("in_water"), message)
            return None
    return Weighed(dry, surface_dry, in_water)


def least_mass(size: Decimal) -> int:
    """Give the least sample in g for a size in mm. A size between two in the table takes the larger one's mass."""
    return 1000 * next(mass for listed, mass in LEAST_MASS.items() if size <= Decimal(listed))


def check_mass(row: Row, least: int, clause: str) -> None:
    dry = row.number("oven_dry")
    if dry is not None and dry < least:
        message = f"{row.label} has {dry:f} g, and its size needs {least:,} g."
        row.sheet.deviation("specimen-too-small", clause, row.field("oven_dry"), message, "Test more of it.")


def check_water(row: Row, clause: str) -> None:
    row.needed_to_submit("water_temperature")
    temperature = row.number("water_temperature")
    if temperature is None:
        return
    if within(temperature, COLDEST_WATER, WARMEST_WATER):
        row.sheet.passed(clause, "Weighed in water at 23 ± 2 °C")
    else:
        message = f"The water was at {temperature:f} °C, and not at 23 ± 2 °C."
        row.sheet.deviation("water-temperature", clause, row.field("water_temperature"), message, "Bring it to 23 °C.")


def check_soak(row: Row, clause: str) -> None:
    row.needed_to_submit("soak_time")
    hours = row.number("soak_time")
    if hours is None:
        return
    if within(hours, SHORTEST_SOAK, LONGEST_SOAK):
        row.sheet.passed(clause, "Soaked for 24 ± 4 h")
    else:
        message = f"The aggregate was soaked for {hours:f} h, and not for 24 ± 4 h."
        row.sheet.deviation("soak-time", clause, row.field("soak_time"), message)
