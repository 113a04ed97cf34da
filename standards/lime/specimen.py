"""One soil-lime specimen: its size, water content and unit weight, as molded and at the break."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction.readings import DENSEST, LIGHTEST
from standards.declaration import BySystem
from standards.lime import equations, load_checks, report_units, strength, target
from standards.lime.loading import PER_MEGAPASCAL, Curve
from standards.lime.specimen_readings import (
    AREA_UNIT,
    BULGED,
    DIAMETER,
    FINAL_DIAMETERS,
    HEIGHT,
    MASS,
    SHAPES,
    SPECIMENS,
    WATER_GIVEN,
)
from standards.lime.strength import FASTEST, SLOWEST, STRONGEST
from standards.rounding import HUNDREDTH, beyond, plain, settled, within
from standards.sheet import Row
from standards.units import INCH
from standards.water_content.constant_mass import EARLIER_DRY
from standards.water_content.tins import TIN_NAMES, given_or_weighed

# The list includes names that were released from this module before they moved.
__all__ = [
    "AREA_UNIT",
    "BULGED",
    "DIAMETER",
    "FASTEST",
    "FINAL_DIAMETERS",
    "HEIGHT",
    "LARGE_DIAMETER",
    "LEAST_DIAMETER",
    "MASS",
    "MM2_IN_AREA_UNIT",
    "MOST_MASS_CHANGE",
    "SHAPES",
    "SLENDEREST",
    "SLOWEST",
    "SPECIMENS",
    "SQUATTEST",
    "STRONGEST",
    "UNIT_WEIGHT_FACTOR",
    "WATER_GIVEN",
    "Broken",
    "suits_procedure_a",
    "work_out",
]

UNIT_WEIGHT_FACTOR = BySystem(inch_pound=Decimal("62.43"), si=Decimal("9.807"))  # lbf/ft³ or kN/m³ per Mg/m³, as D698
MM2_IN_AREA_UNIT = BySystem(inch_pound=INCH**2, si=Decimal(10**6))
LEAST_DIAMETER = Decimal(50)  # mm, 10.1
LARGE_DIAMETER = Decimal(72)  # mm, from which larger particles are allowed, 10.1
PARTICLES_ACROSS = 10  # the diameter over the largest particle, 10.1
PARTICLES_ACROSS_LARGE = 6  # the same for a large specimen, which is from a secondary source
MOST_MASS_CHANGE = Decimal(2)  # %, 13.1
SQUATTEST = Decimal(2)  # height to diameter for Procedure A, 1.3.1
SLENDEREST = Decimal("2.5")  # height to diameter for Procedure A, 1.3.1
SLENDEREST_FOR_B = Decimal("1.5")  # height to diameter, which is our own limit


@dataclass(frozen=True)
class Broken:
    row: Row
    curve: Curve
    per_newton: Decimal  # stress in the report's unit
    strength: Decimal | None


def work_out(row: Row) -> Broken | None:
    """Fill in a specimen's column. One that lacks its size or its load record has no curve to give."""
    diameter = row.needed_number("diameter")
    height = row.needed_number("height")
    _weigh(row, diameter, height, prefix="", mass_name="mass", tin_balance="molding_tin_balance")
    _check_mass_change(row)
    if row.given("cured_diameter", "cured_height"):
        diameter = row.needed_number("cured_diameter")
        height = row.needed_number("cured_height")
    _weigh(row, diameter, height, prefix="final_", mass_name="cured_mass", tin_balance="tin_balance")
    row.needed_for_result("loading")
    row.needed_for_result("failure_shape")
    if row.text("failure_shape") in BULGED:
        for name in FINAL_DIAMETERS:
            row.needed_to_submit(name)
    if diameter is None or height is None:
        return None
    area = equations.initial_area(diameter)
    mm2_in_unit = MM2_IN_AREA_UNIT.of(row.sheet.units)
    row.put_number("area", area / mm2_in_unit, f"π × {plain(diameter)}² / 4 / {mm2_in_unit}", "15.1.8")
    row.put_number("height_to_diameter", height / diameter, f"{plain(height)} / {plain(diameter)}", "15.1.7")
    report_units.put_size(row, diameter, height)
    _check_size(row, diameter, height)
    curve = strength.read_curve(row, height)
    if curve is None:
        return None
    per_newton = PER_MEGAPASCAL.of(row.sheet.units) / area
    strength.show_curve(row, curve, per_newton)
    strength.check_loading(row, curve, height)
    load_checks.check_record(row, curve, per_newton)
    load_checks.check_failure_shape(row, curve, diameter)
    return Broken(row=row, curve=curve, per_newton=per_newton, strength=strength.put_strength(row, curve, area))


def _weigh(
    row: Row, diameter: Decimal | None, height: Decimal | None, *, prefix: str, mass_name: str, tin_balance: str
) -> None:
    """Give the water content and unit weights (15.1.18). `prefix` begins the names of those after curing."""
    water = _water_content(row, prefix, tin_balance)
    if water is not None and not prefix:
        target.check_water(row, water)
    mass = row.number(mass_name)
    if mass is None or diameter is None or height is None:
        return
    density = mass / equations.specimen_volume(diameter=diameter, height=height)
    if not within(density, Decimal(LIGHTEST), Decimal(DENSEST)):
        message = f"{row.label} has a density of {HUNDREDTH(density)} Mg/m³."
        row.sheet.error(
            "implausible-result", "", row.field(mass_name), message, "Check its mass, its size and their units."
        )
        return
    factor = UNIT_WEIGHT_FACTOR.of(row.sheet.units)
    moist = factor * density
    formula = f"{factor} × {plain(mass)} / (π × {plain(diameter)}² × {plain(height)} / 4000)"
    row.put_number(f"{prefix}moist_unit_weight", moist, formula, "15.1.18")
    if water is not None:
        dry = equations.dry_unit_weight(moist=moist, water_content=water)
        row.put_number(f"{prefix}dry_unit_weight", dry, f"{plain(moist)} / (1 + {plain(water)} / 100)", "15.1.18")
        if not prefix:
            target.check_unit_weight(row, dry)


def _water_content(row: Row, prefix: str, tin_balance: str) -> Decimal | None:
    name = f"{prefix}water_content"
    if not row.given(name, prefix + EARLIER_DRY.name, *(prefix + tin for tin in TIN_NAMES)):
        row.needed_to_submit(f"{prefix}tare")
        return None
    water = given_or_weighed(row, name, clause="13.8", prefix=prefix)
    if not row.given(name):
        row.sheet.needed_to_submit(tin_balance)
    return water


def _check_mass_change(row: Row) -> None:
    """13.1: a specimen whose mass has changed by over 2 % is measured again."""
    molded = row.number("mass")
    cured = row.number("cured_mass")
    if molded is None or cured is None:
        return
    change = equations.mass_change(molded=molded, cured=cured)
    row.put_number("mass_change", change, f"100 × ({plain(cured)} − {plain(molded)}) / {plain(molded)}", "13.1")
    if settled(abs(change)) > MOST_MASS_CHANGE and not row.given("cured_diameter", "cured_height"):
        shown = beyond(abs(change), MOST_MASS_CHANGE)
        message = f"{row.label} changed in mass by {shown} % in curing, and was not measured again."
        row.sheet.deviation(
            "mass-changed", "13.1", row.field("cured_diameter"), message, "Give its cured diameter and height."
        )


def suits_procedure_a(ratio: Decimal) -> bool:
    """1.3.1: the ratio of height to diameter is rounded to its limits' last digit before it is judged."""
    return within(Decimal(HUNDREDTH(ratio)), SQUATTEST, SLENDEREST)


def _check_size(row: Row, diameter: Decimal, height: Decimal) -> None:
    sheet = row.sheet
    ratio = height / diameter
    if settled(diameter) < LEAST_DIAMETER:
        sheet.deviation(
            "diameter-too-small",
            "10.1",
            row.field("diameter"),
            f"{row.label} is under 50 mm across.",
            "Use a larger mold.",
        )
    if sheet.text("procedure") == "A" and not suits_procedure_a(ratio):
        message = f"{row.label} is {HUNDREDTH(ratio)} times as high as it is wide, and Procedure A needs 2.00 to 2.50."
        sheet.deviation("height-to-diameter", "1.3.1", row.field("height"), message)
    elif sheet.text("procedure") == "B" and Decimal(HUNDREDTH(ratio)) > SLENDEREST_FOR_B:
        message = f"{row.label} is {HUNDREDTH(ratio)} times as high as it is wide, which is too tall for Procedure B."
        sheet.deviation("wrong-procedure", "1.3.2", "procedure", message, "Check whether this is Procedure A.")
    share = PARTICLES_ACROSS
    if settled(diameter) >= LARGE_DIAMETER:
        share = PARTICLES_ACROSS_LARGE
    particle = sheet.number("largest_particle")
    if particle is not None and particle * share >= diameter:
        message = f"{row.label}: particles must be under 1/{share} of its diameter, and the largest is {particle:f} mm."
        sheet.deviation("particle-too-large", "10.1", "largest_particle", message)
