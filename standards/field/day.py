"""One worksheet is a day's tests, however their density is measured."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from standards.common_readings import REMARKS, TESTED_ON
from standards.compaction import equations
from standards.compaction.fits import Point
from standards.compaction.readings import DENSEST, LIGHTEST, POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import Method, Number, Output, ProjectLink, Reading, Section, Table, Text, Word
from standards.families import FIELD_DENSITY
from standards.field import curve, judging, suspects
from standards.field.shots import Shot, Technique
from standards.field.wording import tests_named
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
    "corrected",
    "from_optimum",
    "compaction",
    "verdict",
    "retest_of",
)
CORRECTED_SIDES = {
    curve.IN_FIELD: "the test's own oversize is taken out by ASTM D4718, and its finer soil is what is compared",
    curve.ON_CURVE: "the whole soil is compared with the curve's maximum and optimum as corrected by ASTM D4718",
}


class Search(NamedTuple):
    """How a method looks for slips."""

    technique: Technique
    among_tests: Callable[[Sequence[Shot]], None] | None = None  # a check of its own, which comes first


def _compute(
    measure: Measure, check: Callable[[Sheet], None], blamed: str, search: Search | None, sheet: Sheet
) -> None:
    sheet.needed_for_result("tests")
    check(sheet)
    shots = []
    for row in sheet.rows("tests"):
        if not curve.is_density_only(row):
            row.needed_to_submit(curve.CURVE.name)
            row.needed_to_submit(judging.SPECIFICATION.name)
        wet, water = measure(row)
        in_place = _in_place(row, blamed, wet, water)
        compared = curve.compare(row, in_place)
        if compared:
            judging.judge(row, compared)
        if in_place and search:
            shots.append(Shot(row, search.technique, in_place, compared))
    if search and search.among_tests:
        search.among_tests(shots)
    suspects.point_at_slips(sheet, shots)
    _count(sheet)
    _state_corrections(sheet)


def _count(sheet: Sheet) -> None:
    verdicts = [row.cells["verdict"].value for row in sheet.rows("tests") if "verdict" in row.cells]
    sheet.put_number("count", Decimal(len(sheet.rows("tests"))), "The tests on this sheet")
    if verdicts:
        failed = len([verdict for verdict in verdicts if judging.VERDICT.fails(verdict)])
        sheet.put_number("passed", Decimal(len(verdicts) - failed), "The tests that meet their specification")
        sheet.put_number("failed", Decimal(failed), "The tests that do not meet their specification")
        sheet.remark("Pass or fail", "Judged on each value as it is reported. A half is rounded away from zero")
    unjudged = [row for row in sheet.rows("tests") if "verdict" not in row.cells]
    if unjudged:
        sheet.put_number("not_judged", Decimal(len(unjudged)), "The tests that have no verdict")
    if density_only := [row for row in unjudged if curve.is_density_only(row)]:
        text = f"{tests_named(density_only)}: density in place only, compared with no curve or specification"
        sheet.remark("Not judged", text)


def _state_corrections(sheet: Sheet) -> None:
    compared = [row for row in sheet.rows("tests") if "corrected" in row.cells and "compaction" in row.cells]
    for side, meaning in CORRECTED_SIDES.items():
        if rows := [row for row in compared if row.cells["corrected"].value == side]:
            sheet.remark(f"Oversize: {side.lower()}", f"{tests_named(rows)}: {meaning}")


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
    search: Search | None = None,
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
            Word("corrected", "Oversize correction", only_if_any=True),
            Word("curve_sieve", "Oversize sieve, from the curve", only_if_any=True),
            Output("fine_water_content", "Water content, without oversize", "%", TENTH, only_if_any=True),
            Output(
                "fine_dry_unit_weight",
                "Dry unit weight, without oversize",
                UNIT_WEIGHT,
                POINT_ROUNDING,
                only_if_any=True,
            ),
            Word("curve_standard", "Curve's standard", rare=True),
            Output("maximum", "Maximum dry unit weight", UNIT_WEIGHT, POINT_ROUNDING),
            Output("optimum", "Optimum water content", "%", TENTH),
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
        counted_by="count",
        sections=(
            Section("The day", (TESTED_ON, *setup, Text("weather", "Weather"))),
            Section("Tests", (tests,), more="Oversize, depth and more"),
            REMARKS,
        ),
        results=(
            Output("passed", "Passed", "", WHOLE, key=True, short="passed"),
            Output("failed", "Failed", "", WHOLE, key=True, short="failed"),
            Output("not_judged", "Not judged", "", WHOLE, key=True, short="not judged"),
            Output("count", "Tests", "", WHOLE),
        ),
        compute=partial(_compute, measure, check, lines[0].name, search),
    )
