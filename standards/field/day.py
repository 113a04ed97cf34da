"""One worksheet is a day's tests, however their density is measured."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

from standards.common_readings import REMARKS, TESTED_ON
from standards.compaction import equations
from standards.compaction.fits import Point
from standards.compaction.readings import DENSEST, LIGHTEST, POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import Method, Number, Output, ProjectLink, Reading, Section, Table, Text, Word
from standards.families import FIELD_DENSITY
from standards.field import curve, judging
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, WHOLE, plain, within
from standards.sheet import Row, Sheet
from standards.units import Quantity
from standards.water_content.tins import WATER_CONTENT

# A row's wet density in Mg/m³, and its water content in %.
Measure = Callable[[Row], tuple[Decimal | None, Decimal | None]]
RETEST = ProjectLink("retest_of", "Retest of")
SUMMARY = (
    "location",
    "lift",
    "curve",
    "specification",
    "dry_unit_weight",
    "water_content",
    "from_optimum",
    "compaction",
    "verdict",
    "retest_of",
)


def _compute(measure: Measure, check: Callable[[Sheet], None], blamed: str, sheet: Sheet) -> None:
    sheet.needed_for_result("tests")
    check(sheet)
    for row in sheet.rows("tests"):
        wet, water = measure(row)
        in_place = _in_place(row, blamed, wet, water)
        compared = curve.compare(row, in_place)
        if compared:
            judging.judge(row, compared)
    verdicts = [row.cells["verdict"].value for row in sheet.rows("tests") if "verdict" in row.cells]
    sheet.put_number("count", Decimal(len(sheet.rows("tests"))), "The tests on this sheet")
    if verdicts:
        failed = len([verdict for verdict in verdicts if judging.VERDICT.fails(verdict)])
        sheet.put_number("passed", Decimal(len(verdicts) - failed), "The tests that meet their specification")
        sheet.put_number("failed", Decimal(failed), "The tests that do not meet their specification")
        sheet.remark("Pass or fail", "Judged on each value as it is reported. A half is rounded away from zero")


def _in_place(row: Row, blamed: str, wet: Decimal | None, water: Decimal | None) -> Point | None:
    """Show the test's dry density and unit weight. If no soil could have them, the error points at `blamed`."""
    if wet is None or water is None:
        return None
    dry = equations.dry_density(wet, water)
    if not within(dry, Decimal(LIGHTEST), Decimal(DENSEST)):
        message = f"{row.label} gives a dry density of {HUNDREDTH(dry)} Mg/m³, which no soil has. Check the units."
        row.sheet.error("implausible-result", "", row.field(blamed), message)
        return None
    clause = row.sheet.method.standard.removeprefix("ASTM ")
    factor = curve.PER_DENSITY[UNIT_WEIGHT.of(row.sheet.units)]
    row.put_number("wet_density", wet)
    row.put_number("dry_density", dry, f"{plain(wet)} / (1 + {plain(water)} / 100)", clause)
    row.put_number("dry_unit_weight", equations.unit_weight(dry, factor), f"{factor} × {plain(dry)}", clause)
    return Point(water, dry)


def field_method(
    *,
    id: str,
    name: str,
    standard: str,
    setup: tuple[Reading, ...],
    lines: tuple[Reading | Output, ...],
    measure: Measure,
    check: Callable[[Sheet], None],
    technique: str = "nuclear",
) -> Method:
    """Declare a field method. The error for an implausible density points at the first of its `lines`."""
    is_typed = any(line.name == WATER_CONTENT.name and not line.rare for line in lines)
    tests = Table(
        "tests",
        "Readings",
        "Test",
        (
            Text("location", "Location", needed=True),
            Text("lift", "Lift", needed=True, carried=True),
            Number("depth", "Depth below the surface", Quantity.LENGTH, "0", "30000", rare=True),
            curve.CURVE,
            judging.SPECIFICATION,
            RETEST,
            *curve.FROM_CURVE,
            *judging.FROM_SPECIFICATION,
            *lines,
            *curve.OVERSIZE,
            Output("wet_density", "Wet density", "Mg/m³", THOUSANDTH, rare=True),
            Output("dry_density", "Dry density", "Mg/m³", THOUSANDTH, rare=True),
            replace(WATER_CONTENT, rare=is_typed),
            Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING, key=True),
            Word("corrected", "Corrected for oversize", only_if_any=True),
            Output("fine_water_content", "Water content of the fines", "%", TENTH, only_if_any=True),
            Output(
                "fine_dry_unit_weight", "Dry unit weight of the fines", UNIT_WEIGHT, POINT_ROUNDING, only_if_any=True
            ),
            Output("maximum", "Maximum", UNIT_WEIGHT, POINT_ROUNDING),
            Output("optimum", "Optimum", "%", TENTH),
            Output("from_optimum", "From optimum", "%", TENTH),
            Output("compaction", "Compaction", "%", WHOLE, key=True),
            judging.VERDICT,
        ),
        count=1,
        most=60,
        summary=SUMMARY,
    )
    return Method(
        id=id,
        name=name,
        title=f"Daily field density report, by {name.lower()}",
        standard=standard,
        family=FIELD_DENSITY,
        traits={"technique": technique},
        on_site=True,
        sections=(
            Section("The day", (TESTED_ON, *setup, Text("weather", "Weather"))),
            Section("Tests", (tests,), more="Oversize, depth and more"),
            REMARKS,
        ),
        results=(
            Output("passed", "Passed", "", WHOLE, key=True, short="passed"),
            Output("failed", "Failed", "", WHOLE, key=True, short="failed"),
            Output("count", "Tests", "", WHOLE),
        ),
        compute=partial(_compute, measure, check, lines[0].name),
    )
