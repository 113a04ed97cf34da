"""What a field test takes from its laboratory curve, and which side is corrected for oversize."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from standards.compaction.fits import Point
from standards.compaction.oversize import NEGLIGIBLE, WATER_DENSITY
from standards.compaction.readings import DENSEST, LIGHTEST, UNIT_WEIGHT
from standards.declaration import Choice, Number, ResultLink
from standards.families import COMPACTION
from standards.rounding import plain, within
from standards.sheet import Row

PER_DENSITY = {"lbf/ft³": Decimal("62.428"), "kN/m³": Decimal("9.8066"), "kg/m³": Decimal(1000)}
CORRECTIONS = {"none": "None needed", "corrected": "Corrected", "needed": "Sieved off, not corrected"}
# Which side of a comparison was corrected for oversize. Signed records hold these words.
ON_CURVE = "Curve"
IN_FIELD = "Field"
MOST_OVERSIZE = Decimal(40)  # %, for D4718


def _take(curve: Mapping[str, str], own: Mapping[str, str]) -> dict[str, str | None]:
    """The peak as its report gives it. In SI, AASHTO's is a density."""
    is_density = curve["max_dry_density.unit"] == "kg/m³" and curve["max_dry_unit_weight.unit"] == UNIT_WEIGHT.si
    name = "max_dry_density" if is_density else "max_dry_unit_weight"
    is_left = Decimal(curve.get("measured.sieved_off", 0)) > NEGLIGIBLE
    return {
        "curve_maximum": curve[name],
        "curve_unit": curve[f"{name}.unit"],
        "curve_optimum": curve["optimum_water_content"],
        "curve_oversize": "corrected" if f"corrected_{name}" in curve else "needed" if is_left else "none",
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
    needed=True,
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
OVERSIZE = (
    Number("oversize", "Oversize, by dry mass", "%", "0", "70", rare=True),
    Number("oversize_specific_gravity", "Its bulk specific gravity", "", "1", "5", rare=True),
    Number("oversize_water_content", "Its water content", "%", "0", "50", rare=True),
)


class Comparison(NamedTuple):
    field: Point
    peak: Point


def compare(row: Row, in_place: Point | None) -> Comparison | None:
    """A test with its own oversize is corrected, and meets the plain peak. Any other meets the corrected peak."""
    state = row.text("curve_oversize") or ("corrected" if row.given("corrected_maximum") else "none")
    on_curve = state == "corrected" and not row.given("oversize")
    if state == "needed" and not row.given("oversize"):
        message = f"{row.label}: oversize was sieved out of its curve. Give the oversize found here, even if it is 0."
        row.sheet.deviation("oversize-not-corrected", "D698-00a 1.4", row.field("oversize"), message)
    if row.given("oversize_specific_gravity", "oversize_water_content"):
        row.needed_for_result("oversize")
    peak = _peak(row, "corrected" if on_curve else "curve")
    field = in_place and _fines(row, in_place)
    if on_curve or row.number("oversize"):
        because = "The curve's corrected peak is used" if on_curve else "This test has oversize of its own"
        row.put_word("corrected", ON_CURVE if on_curve else IN_FIELD, because, "D4718")
    return Comparison(field, peak) if field and peak else None


def _peak(row: Row, which: str) -> Point | None:
    maximum, optimum = row.needed_number(f"{which}_maximum"), row.needed_number(f"{which}_optimum")
    if maximum is None or optimum is None:
        return None
    unit = UNIT_WEIGHT.of(row.sheet.units)
    density = maximum / PER_DENSITY[row.text("curve_unit") or unit]
    if not within(density, Decimal(LIGHTEST), Decimal(DENSEST)):
        row.impossible(f"{which}_maximum", f"no soil has this in {row.text('curve_unit') or unit}. Check its unit.")
        return None
    row.put_number("maximum", density * PER_DENSITY[unit])
    row.put_number("optimum", optimum)
    return Point(optimum, density)


def _fines(row: Row, total: Point) -> Point | None:
    """D4718, the other way: ρf = (1 − P) / (1/ρ − P / (0.9995 G)) and wf = (w − P wc) / (1 − P)."""
    if not (share := row.number("oversize")):
        return total
    gravity, water = row.needed_number("oversize_specific_gravity"), row.needed_number("oversize_water_content")
    if gravity is None or water is None:
        return None
    coarse, fine = share / 100, 1 - share / 100
    room, wetness = 1 / total.density - coarse / (WATER_DENSITY * gravity), total.water_content - coarse * water
    if room <= 0 or wetness < 0 or not within(fine / room, Decimal(LIGHTEST), Decimal(DENSEST)):
        row.impossible("oversize", "so much stone does not fit this density and water content. Check all three.")
        return None
    if share > (most := row.number("most_oversize") or MOST_OVERSIZE):
        message = f"{row.label}: the correction holds up to {most} % oversize, and this has {share:f} %."
        row.sheet.deviation("oversize-beyond-correction", "D4718", row.field("oversize"), message)
    factor = PER_DENSITY[UNIT_WEIGHT.of(row.sheet.units)]
    formula = f"{factor} × {fine} / (1 / {plain(total.density)} − {coarse} / ({WATER_DENSITY} × {gravity:f}))"
    row.put_number("fine_dry_unit_weight", factor * fine / room, formula, "D4718")
    formula = f"({plain(total.water_content)} − {coarse} × {water:f}) / {fine}"
    row.put_number("fine_water_content", wetness / fine, formula, "D4718")
    return Point(wetness / fine, fine / room)
