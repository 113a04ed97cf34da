"""What a field test takes from its laboratory curve, and which side is corrected for oversize."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from standards.compaction.edition import NO_4, THREE_EIGHTHS, THREE_QUARTERS
from standards.compaction.equations import WATER_DENSITY, unit_weight
from standards.compaction.fits import Point
from standards.compaction.oversize import NEGLIGIBLE
from standards.compaction.readings import DENSEST, LIGHTEST, UNIT_WEIGHT
from standards.declaration import Choice, Number, ResultLink
from standards.families import COMPACTION
from standards.field import equations
from standards.rounding import plain, within
from standards.sheet import Row

# How many of each unit make 1 Mg/m³.
PER_DENSITY = {"lbf/ft³": Decimal("62.428"), "kN/m³": Decimal("9.8066"), "kg/m³": Decimal(1000)}
CORRECTIONS = {"none": "None needed", "corrected": "Corrected", "needed": "Sieved off, not corrected"}
# Which side of a comparison was corrected for oversize. Signed records hold these words.
ON_CURVE = "Curve"
IN_FIELD = "Field"
MOST_OVERSIZE = Decimal(40)  # %, for D4718


def _take(curve: Mapping[str, str], own: Mapping[str, str]) -> dict[str, str | None]:
    """Take the peak as its report gives it. An AASHTO report in SI gives a density, and any other a unit weight."""
    name = "max_dry_unit_weight"
    if curve["max_dry_density.unit"] == "kg/m³" and curve["max_dry_unit_weight.unit"] == UNIT_WEIGHT.si:
        name = "max_dry_density"
    if f"corrected_{name}" in curve:
        correction = "corrected"
    elif Decimal(curve.get("measured.sieved_off", 0)) > NEGLIGIBLE:
        correction = "needed"
    else:
        correction = "none"
    return {
        "curve_maximum": curve[name],
        "curve_unit": curve[f"{name}.unit"],
        "curve_optimum": curve["optimum_water_content"],
        "curve_oversize": correction,
        "corrected_maximum": curve.get(f"corrected_{name}"),
        "corrected_optimum": curve.get("corrected_optimum_water_content"),
        "specific_gravity": curve.get("specific_gravity"),
        "most_oversize": curve.get("measured.correctable", str(MOST_OVERSIZE)),
    }


CURVE = ResultLink(
    "curve",
    "Curve",
    {COMPACTION.name: _take},
    supplies=("curve_maximum", "curve_optimum"),
    whole_project=True,
    carried=True,
)
FROM_CURVE = (
    Number("curve_maximum", "Curve's maximum", "", "2", "3300", printed=False, taken=True),
    Choice("curve_unit", "Its unit", {unit: unit for unit in PER_DENSITY}, printed=False, taken=True),
    Number("curve_optimum", "Curve's optimum", "%", "0", "300", printed=False, taken=True),
    Choice("curve_oversize", "Curve's oversize", CORRECTIONS, printed=False, taken=True),
    Number("corrected_maximum", "Corrected maximum", "", "2", "3300", printed=False, taken=True),
    Number("corrected_optimum", "Corrected optimum", "%", "0", "300", printed=False, taken=True),
    Number("specific_gravity", "Specific gravity", "", "1.2", "5", printed=False, taken=True),
    Number("most_oversize", "Oversize correctable to", "%", "0", "100", printed=False, taken=True),
)
OVERSIZE_SIEVE = Choice(
    "oversize_sieve",
    "Oversize separated on",
    {"no4": NO_4.name, "9.5mm": THREE_EIGHTHS.name, "19mm": THREE_QUARTERS.name},
    rare=True,
    help="If it is blank, the curve's sieve is meant",
)
OVERSIZE = (
    Number("oversize", "Oversize, by dry mass", "%", "0", "70", rare=True),
    OVERSIZE_SIEVE,
    Number("oversize_specific_gravity", "Oversize bulk specific gravity", "", "1", "5", rare=True),
    Number("oversize_water_content", "Oversize water content", "%", "0", "50", rare=True),
)


class Comparison(NamedTuple):
    field: Point
    peak: Point


def is_density_only(row: Row) -> bool:
    """Say whether the test asks for no comparison. One that names a specification or a failure needs its curve."""
    of_a_curve = ("curve", "curve_maximum", "curve_optimum", "corrected_maximum", "corrected_optimum")
    of_a_verdict = ("specification", "least_compaction", "driest", "wettest", "retest_of")
    return not row.given(*of_a_curve, *of_a_verdict)


def compare(row: Row, in_place: Point | None) -> Comparison | None:
    """Pair the density in place with the peak that it is judged against, correcting one of them for oversize.

    A test that gives its own oversize is corrected, and is compared with the curve's uncorrected peak.
    Any other test is compared with the corrected peak, if the curve has one.
    """
    state = row.text("curve_oversize")
    if not state and row.given("corrected_maximum"):
        state = "corrected"
    on_curve = state == "corrected" and not row.given("oversize")
    if state == "needed" and not row.given("oversize"):
        statement = f"{row.label}: oversize was sieved out of its curve, and neither of the two is corrected for it."
        advice = "Give the oversize found here, even if it is 0."
        row.sheet.deviation("oversize-not-corrected", "D698-00a 1.4", row.field("oversize"), statement, advice)
    if row.given("oversize_specific_gravity", "oversize_water_content"):
        row.needed_for_result("oversize")
    peak = None
    if not is_density_only(row):
        peak = _peak(row, "corrected" if on_curve else "curve")
    field = None
    if in_place:
        field = _fines(row, in_place)
    if on_curve:
        row.put_word("corrected", ON_CURVE, "The curve's corrected peak is used", "D4718")
    elif row.number("oversize"):
        row.put_word("corrected", IN_FIELD, "This test has oversize of its own", "D4718")
    if field is None or peak is None:
        return None
    return Comparison(field, peak)


def _peak(row: Row, which: str) -> Point | None:
    maximum = row.needed_number(f"{which}_maximum")
    optimum = row.needed_number(f"{which}_optimum")
    if maximum is None or optimum is None:
        return None
    report_unit = UNIT_WEIGHT.of(row.sheet.units)
    curve_unit = row.text("curve_unit") or report_unit
    density = maximum / PER_DENSITY[curve_unit]
    if not within(density, Decimal(LIGHTEST), Decimal(DENSEST)):
        row.impossible(f"{which}_maximum", f"no soil has this in {curve_unit}. Check its unit.")
        return None
    conversion = ""
    if curve_unit != report_unit:
        conversion = f"{PER_DENSITY[report_unit]} × {plain(maximum)} / {PER_DENSITY[curve_unit]}"
    row.put_number("maximum", unit_weight(density, PER_DENSITY[report_unit]), conversion)
    row.put_number("optimum", optimum)
    return Point(optimum, density)


def _fines(row: Row, total: Point) -> Point | None:
    """Take the oversize out of the density and water content in place, by D4718."""
    share = row.number("oversize")
    if not share:
        return total
    gravity = row.needed_number("oversize_specific_gravity")
    water = row.needed_number("oversize_water_content")
    if gravity is None or water is None:
        return None
    coarse = share / 100
    fine = 1 - coarse
    volume = equations.fine_volume(total.density, coarse, gravity)
    water_content = equations.fine_water_content(total.water_content, coarse, water)
    is_possible = (
        volume > 0
        and water_content >= 0
        and within(equations.fine_density(coarse, volume), Decimal(LIGHTEST), Decimal(DENSEST))
    )
    if not is_possible:
        row.impossible("oversize", "so much stone does not fit this density and water content. Check all three.")
        return None
    most = row.number("most_oversize") or MOST_OVERSIZE
    if share > most:
        message = f"{row.label}: the correction holds up to {most} % oversize, and this has {share:f} %."
        row.sheet.deviation("oversize-beyond-correction", "D4718", row.field("oversize"), message)
    factor = PER_DENSITY[UNIT_WEIGHT.of(row.sheet.units)]
    formula = f"{factor} × {fine} / (1 / {plain(total.density)} − {coarse} / ({WATER_DENSITY} × {gravity:f}))"
    row.put_number("fine_dry_unit_weight", equations.fine_unit_weight(coarse, volume, factor), formula, "D4718")
    formula = f"({plain(total.water_content)} − {coarse} × {water:f}) / {fine}"
    row.put_number("fine_water_content", water_content, formula, "D4718")
    return Point(water_content, equations.fine_density(coarse, volume))
