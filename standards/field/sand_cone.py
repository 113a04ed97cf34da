"""Density in place by sand cone: ASTM D1556. We do not hold the text, so no clause is cited.

Subject                         Carried out by
Age of the sand's calibration   _check
Hole's volume and wet density   _measure
Least hole and specimen         hole
Dry density and unit weight     day._in_place
The curve, and oversize         curve.compare
Percent compaction and verdict  judging.judge
Likely slips                    sand_slips, suspects

The formulas themselves are in `equations`.
"""

from decimal import Decimal

from standards.calibrations.sand_cone import DENSEST_SAND, LIGHTEST_SAND, weighing
from standards.common_readings import OVEN
from standards.declaration import Day, EquipmentLink, Number, Output
from standards.field import equations, hole, sand_slips
from standards.field.day import Search, field_method
from standards.field.shots import Numbers, Technique
from standards.rounding import WHOLE, plain
from standards.sheet import Row, Sheet
from standards.units import Quantity
from standards.water_content.constant_mass import EARLIER_DRY, FURTHER_LOSS, check_constant_mass
from standards.water_content.equations import water_content
from standards.water_content.tin_balance import WeighsTins
from standards.water_content.tins import TIN, TIN_MASSES, TIN_NAMES, given_or_weighed

SAND_KEEPS = 14  # days for which the sand's density holds


def _measure(row: Row) -> tuple[Decimal | None, Decimal | None]:
    """The test's wet density in Mg/m³ and its water content in %."""
    before = row.needed_number("sand_before")
    after = row.needed_number("sand_after")
    soil = row.needed_number("wet_soil")
    cone = row.sheet.number("cone_sand")
    sand = row.sheet.number("sand_density")
    water = given_or_weighed(row)
    hole.check_specimen(row)
    if before is None or after is None or cone is None or sand is None:
        return None, water
    if before - after <= cone:
        row.impossible("sand_after", "the sand used would not even fill the cone. Check both masses.")
        return None, water
    volume = equations.hole_volume(before, after, cone, sand)
    formula = f"({plain(before)} − {plain(after)} − {plain(cone)}) / {plain(sand)}"
    row.put_number("hole_volume", volume, formula, "D1556")
    hole.check_hole(row, volume)
    if soil is None:
        return None, water
    wet = equations.wet_density(soil, volume)
    row.put_number("wet_density", wet, f"{plain(soil)} / {plain(volume)}", "D1556")
    return wet, water


def _rework(numbers: Numbers) -> tuple[Decimal, Decimal] | None:
    if numbers["sand_density"] <= 0 or numbers["wet_soil"] <= 0:
        return None
    volume = sand_slips.hole_of(numbers)
    if volume <= 0:
        return None
    wet = equations.wet_density(numbers["wet_soil"], volume)
    if "water_content" in numbers:
        return wet, numbers["water_content"]
    if not numbers["tare"] < numbers["tare_and_dry"] <= numbers["tare_and_wet"]:
        return None
    return wet, water_content(**{name: numbers[name] for name in TIN_NAMES})


def _check(sheet: Sheet) -> None:
    sheet.needed_for_result("cone_sand")
    sheet.needed_for_result("sand_density")
    sand_slips.check_masses(sheet)
    check_constant_mass(sheet.rows("tests"))
    tested = sheet.day("tested_on")
    calibrated = sheet.day("sand_calibrated_on")
    if tested is None or calibrated is None:
        return
    age = (tested - calibrated).days
    if age > SAND_KEEPS:
        statement = f"The sand's density is {age} days old, and it holds for {SAND_KEEPS}."
        sheet.deviation("sand-calibration-old", "D1556", "cone", statement, "Determine it again.")


_TECHNIQUE = Technique(
    own=(*sand_slips.MASSES, *TIN_NAMES, "water_content"),
    shared=("cone_sand", "sand_density"),
    rework=_rework,
    oddness=sand_slips.oddness,
)


D1556 = field_method(
    id="d1556",
    name="Sand cone",
    standard="ASTM D1556",
    technique="sand-cone",
    setup=(
        EquipmentLink(
            "cone",
            "Cone and sand",
            "sand-cone",
            needed=True,
            supplies={"cone_sand": "cone_sand", "sand_density": "sand_density", "sand_calibrated_on": "day"},
        ),
        EquipmentLink("balance", "Balance", "balance", needed=True),
        EquipmentLink(
            "tin_balance", "Balance for tins", "balance", requirement=WeighsTins("tests"), weighs=("*tare*",)
        ),
        OVEN,
        weighing("cone_sand", "Sand in cone and plate", "100"),
        Number("sand_density", "Sand's density", Quantity.DENSITY, LIGHTEST_SAND, DENSEST_SAND),
        Day("sand_calibrated_on", "Sand calibrated", printed=False),
    ),
    lines=(
        weighing("wet_soil", "Wet soil from the hole", "200"),
        weighing("sand_before", "Jar and sand, before", "1000"),
        weighing("sand_after", "Jar and sand, after", "100"),
        TIN,
        *TIN_MASSES,
        EARLIER_DRY,
        FURTHER_LOSS,
        hole.LARGEST_PARTICLE,
        Number("water_content", "Water content, given", "%", "0", "300", rare=True),
        Output("hole_volume", "Volume of the hole", "cm³", WHOLE),
    ),
    measure=_measure,
    check=_check,
    search=Search(_TECHNIQUE, among_tests=sand_slips.check_jars),
)
