"""Density and water content in place by nuclear gauge: ASTM D6938. We do not hold the text, so no clause is cited.

Subject                         Carried out by
The day's standard counts       _check_counts
Probe depth and offsets         gauge_checks
The gauge's readings            _measure
Dry density and unit weight     day._in_place
The curve, and oversize         curve.compare
Percent compaction and verdict  judging.judge
Likely slips                    gauge_checks, suspects

The formulas themselves are in `equations`.
"""

from decimal import Decimal

from standards.declaration import Choice, EquipmentLink, Number
from standards.field import equations, gauge_checks
from standards.field.day import Search, field_method
from standards.field.shots import Numbers, Technique
from standards.rounding import beyond, settled
from standards.sheet import Row, Sheet
from standards.units import Quantity

DRIFT = {"density": Decimal(1), "moisture": Decimal(2)}  # % of the expected count


def _measure(row: Row) -> tuple[Decimal | None, Decimal | None]:
    """The gauge gives the wet density, here in Mg/m³, and the water content in %."""
    wet = row.needed_number("wet_density")
    water = row.needed_number("water_content")
    if water is not None:
        row.put_number("water_content", water)
    return wet, water


def _rework(numbers: Numbers) -> tuple[Decimal, Decimal] | None:
    if numbers["wet_density"] <= 0:
        return None
    return numbers["wet_density"], numbers["water_content"]


def _check(sheet: Sheet) -> None:
    _check_counts(sheet)
    gauge_checks.doubt_counts_together(sheet)
    gauge_checks.check_probe(sheet)
    gauge_checks.state_offsets(sheet)


def _check_counts(sheet: Sheet) -> None:
    for name, most in DRIFT.items():
        count = sheet.number(f"{name}_count")
        expected = sheet.number(f"expected_{name}_count")
        if count is None or expected is None:
            continue
        drift = settled(equations.count_drift(count, expected))
        if drift > most:
            statement = (
                f"The {name} standard count is {beyond(drift, most)} % from what was expected, which is over {most} %."
            )
            advice = "Take it again, and have the gauge checked if it stays so."
            sheet.deviation("standard-count-drift", "D6938", f"{name}_count", statement, advice)
            gauge_checks.doubt_count(sheet, name, count, expected, most)
        else:
            sheet.passed("D6938", f"The {name} standard count is within {most} %")


D6938 = field_method(
    id="d6938",
    name="Nuclear gauge",
    standard="ASTM D6938",
    technique="nuclear",
    setup=(
        EquipmentLink("gauge", "Gauge", "nuclear-gauge", needed=True),
        Choice("mode", "Mode", {"direct": "Direct transmission", "backscatter": "Backscatter"}, "direct"),
        *(Number(f"{name}_count", f"{name.capitalize()} std. count", "", "10", "99999", needed=True) for name in DRIFT),
        *(Number(f"expected_{name}_count", f"Expected {name} count", "", "10", "99999") for name in DRIFT),
    ),
    lines=(
        Number("wet_density", "Wet density", Quantity.DENSITY, "0.8", "3.6"),
        Number("water_content", "Water content", "%", "0", "150", printed=False),
        Number("probe_depth", "Probe's depth", Quantity.LENGTH, "0", "400", carried=True),
        Number("moisture_offset", "Moisture offset in the gauge", "%", "-30", "30", rare=True, carried=True),
        Number("trench_offset", "Trench offset in the gauge", "counts", "-9999", "9999", rare=True),
    ),
    measure=_measure,
    check=_check,
    search=Search(Technique(own=("wet_density", "water_content"), shared=(), rework=_rework)),
)
