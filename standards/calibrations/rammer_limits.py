"""What each standard and edition asks of a rammer."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from standards.calibrations import equations
from standards.calibrations.fitness import number
from standards.faults import Departure, Fault
from standards.rounding import Step, settled
from standards.tolerance import Tolerance
from standards.units import INCH, POUND

RAMMER_TYPES = {"manual": "Manual", "mechanical": "Mechanical", "sector": "Mechanical, sector face"}

LEAST_VENTS = 4  # at each end of the sleeve, D698 6.2.1
SMALLEST_VENT = Decimal("9.5")  # mm: ⅜ in., as the standards round it, D698 6.2.1
VENT_OFFSET = Tolerance("0.75", "0.0625", "in.", INCH)  # D698 6.2.1
MOST_ADJUSTMENT = Decimal("0.2")  # of a mechanical rammer's nominal mass, which is our own limit
HEAVIEST_STANDARD_RAMMER = Decimal("7.75") * POUND  # g, halfway between 5.5 and 10 lb
HIGHEST_STANDARD_DROP = Decimal(15) * INCH  # mm, halfway between 12 and 18 in.
# What a rammer is fit for when it breaks only limits that we have at second hand.
WITH_A_DEVIATION = "use with a deviation"
_SEEN_NOT_MEASURED = ("sleeve", "d2168")  # faults that no limit decides


def _inches(nominal: str, either_way: str) -> Tolerance:
    return Tolerance(nominal, either_way, "in.", INCH)


class RoundedFirst(Tolerance):
    """AASHTO rounds a value to the limit's own last digit, with a half going to even, before it judges."""

    def allows(self, value: Decimal) -> bool:
        last_digit = Decimal(1).scaleb(-len(self.either_way.partition(".")[2]))
        rounded = Step(f"{last_digit:f}", half_to_even=True)(value / self.size)
        return super().allows(Decimal(rounded) * self.size)


@dataclass(frozen=True, kw_only=True)
class RammerLimits:
    standard: str
    clause: str
    code: str
    mass: Tolerance
    drop: Tolerance
    new_face: Tolerance
    worn_face: Tolerance
    clearance: Tolerance | None
    sector_radius: Tolerance
    sector_matches_circle: bool = False  # its area must be that of the circular face
    second_hand: bool = False  # we do not hold the text, so a test that breaks a limit has a deviation

    def __str__(self) -> str:
        return f"Within {self.clause}"

    def faults(self, measured: Mapping[str, str], sheet: object = None) -> list[str]:
        faults = self._mass_faults(measured)
        faults += self.drop.fault("the drop", number(measured, "drop"), "drop")
        faults += self._face_faults(measured)
        if measured["type"] == "manual":
            faults += _sleeve_faults(measured)
        else:
            faults += self._machine_faults(measured)
        is_broken = any(isinstance(fault, Fault) and fault.code in _SEEN_NOT_MEASURED for fault in faults)
        if self.second_hand and self._is_of_this_effort(measured) and not is_broken:
            return [Departure(self.code, fault) for fault in faults]
        return faults

    def _is_of_this_effort(self, measured: Mapping[str, str]) -> bool:
        is_modified = Decimal(self.mass.nominal) * self.mass.size > HEAVIEST_STANDARD_RAMMER
        is_heavy = Decimal(measured["mass"]) > HEAVIEST_STANDARD_RAMMER
        falls_far = Decimal(measured["drop"]) > HIGHEST_STANDARD_DROP
        return is_modified == is_heavy == falls_far

    def _mass_faults(self, measured: Mapping[str, str]) -> list[str]:
        """A mechanical rammer's mass may be adjusted until it compacts as a manual one does."""
        tolerance = self.mass
        if measured.get("d2168") == "passed":
            adjustment = Decimal(self.mass.nominal) * MOST_ADJUSTMENT
            tolerance = replace(self.mass, either_way=f"{adjustment:.2f}")
        return tolerance.fault("the mass", number(measured, "mass"), "mass")

    def _face_faults(self, measured: Mapping[str, str]) -> list[str]:
        face = self.worn_face
        if measured.get("new"):
            face = self.new_face
        if measured["type"] != "sector":
            return face.fault("the face's diameter", number(measured, "face_diameter"), "face")
        radius = number(measured, "sector_radius")
        angle = number(measured, "sector_angle")
        faults = self.sector_radius.fault("the sector's radius", radius, "sector-radius")
        if self.sector_matches_circle and radius is not None and angle is not None:
            diameter = equations.equal_circle_diameter(radius=radius, angle=angle)
            faults += face.fault("the diameter of a circle of the sector's area", diameter, "sector-area")
        return faults

    def _machine_faults(self, measured: Mapping[str, str]) -> list[str]:
        faults: list[str] = []
        if self.clearance:
            faults += self.clearance.fault("the clearance", number(measured, "clearance"), "clearance")
        if measured.get("d2168") == "failed":
            faults.append(Fault("d2168", "it did not pass the comparison of D2168"))
        return faults


def _sleeve_faults(measured: Mapping[str, str]) -> list[str]:
    count = number(measured, "vent_count")
    diameter = number(measured, "vent_diameter")
    faults = VENT_OFFSET.fault("the vents' distance from the end", number(measured, "vent_offset"), "vent-offset")
    if count is not None and count < LEAST_VENTS:
        faults.append(Fault("vent-count", f"the sleeve has under {LEAST_VENTS} vents at an end"))
    if diameter is not None and settled(diameter) < SMALLEST_VENT:
        faults.append(Fault("vent-size", "a vent is under ⅜ in. across"))
    if measured.get("sleeve") == "faulty":
        faults.append(Fault("sleeve", "the sleeve hinders the fall, or its vents are not 90° apart"))
    return faults


D698_RAMMERS = RammerLimits(
    standard="D698",
    clause="D698 6.2",
    code="rammer-outside-d698",
    mass=Tolerance("5.50", "0.02", "lb", POUND),
    drop=_inches("12.00", "0.05"),
    new_face=_inches("2.000", "0.005"),
    worn_face=_inches("2.000", "0.01"),
    clearance=_inches("0.10", "0.03"),
    sector_radius=_inches("2.90", "0.02"),
)
# The 2011 edition took D698's rammer. Its 2.495 ± 0.023 kg is a misprint, and inch-pound governs (1.4).
D558_11_RAMMERS = replace(D698_RAMMERS, standard="D558-11", clause="D558-11 5.2", code="rammer-outside-d558-11")
D558_03_RAMMERS = RammerLimits(
    standard="D558-03",
    clause="D558-03 5.2",
    code="rammer-outside-d558-03",
    mass=Tolerance("2.49", "0.01", "kg", Decimal(1000)),
    drop=_inches("12.0", "0.0625"),
    new_face=_inches("2.000", "0.005"),
    worn_face=_inches("2.000", "0.005"),
    clearance=None,
    sector_radius=_inches("2.000", "0.008"),
    sector_matches_circle=True,
)
# We do not hold the text of D1557. All but the mass and the drop are taken to be D698's.
D1557_RAMMERS = replace(
    D698_RAMMERS,
    standard="D1557",
    clause="D1557",
    code="rammer-outside-d1557",
    mass=Tolerance("10.00", "0.02", "lb", POUND),
    drop=_inches("18.00", "0.05"),
    second_hand=True,
)
# We hold neither of AASHTO's texts. All but the drop are taken to be ASTM's, and each is rounded before it is judged.
T_99_RAMMERS = RammerLimits(
    standard="T 99",
    clause="T 99",
    code="rammer-outside-t99",
    mass=RoundedFirst("5.50", "0.02", "lb", POUND),
    drop=RoundedFirst("12.00", "0.06", "in.", INCH),
    new_face=RoundedFirst("2.000", "0.005", "in.", INCH),
    worn_face=RoundedFirst("2.000", "0.01", "in.", INCH),
    clearance=RoundedFirst("0.10", "0.03", "in.", INCH),
    sector_radius=RoundedFirst("2.90", "0.02", "in.", INCH),
    second_hand=True,
)
T_180_RAMMERS = replace(
    T_99_RAMMERS,
    standard="T 180",
    clause="T 180",
    code="rammer-outside-t180",
    mass=RoundedFirst("10.00", "0.02", "lb", POUND),
    drop=RoundedFirst("18.00", "0.06", "in.", INCH),
)


def limits_for(mass: Decimal) -> tuple[RammerLimits, ...]:
    """A rammer is judged for the effort that its mass, in g, is nearer to."""
    if mass > HEAVIEST_STANDARD_RAMMER:
        return (D1557_RAMMERS,)
    return (D698_RAMMERS, D558_11_RAMMERS, D558_03_RAMMERS)
