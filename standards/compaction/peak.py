"""The optimum water content and maximum dry unit weight, from the curve or by hand."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction.edition import Edition
from standards.compaction.fits import FITS, SAME_WATER_CONTENT, Curve, NoPeak, Point, merge_repeats
from standards.compaction.specimens import Specimen
from standards.rounding import TENTH, plain, settled, within
from standards.sheet import Sheet

MOST_ABOVE_POINTS, MOST_BELOW_POINT = Decimal("1.0"), Decimal("0.3")  # lbf/ft³
BY_HAND = ("manual_max_dry_unit_weight", "manual_optimum_water_content")


@dataclass(frozen=True)
class Fitted:
    """`peak` is None while the readings have errors; the curve is then provisional."""

    used: list[Specimen]
    merged: list[Point]
    curve: Curve | None
    peak: Point | None


def fit_curve(sheet: Sheet, edition: Edition, specimens: list[Specimen]) -> Fitted:
    used = [specimen for specimen in specimens if not specimen.left_out]
    merged = merge_repeats(specimen.point for specimen in used)
    fit = FITS.get(sheet.text("fit"))
    curve = Curve(merged, fit) if fit and len(merged) >= fit.least_points else None
    by_hand = _peak_by_hand(sheet, edition)
    if sheet.has_errors or fit is None:
        return Fitted(used, merged, curve, None)
    repeats = f"; points within {SAME_WATER_CONTENT} % of each other averaged" if len(merged) < len(used) else ""
    sheet.remark("Curve", fit.name + repeats)
    try:
        if curve is None:
            raise NoPeak("")
        fitted = curve.peak()
    except NoPeak as no_peak:
        fitted = None
        if by_hand is None or not used:
            _explain(sheet, edition, no_peak.side, len(merged))
            return Fitted(used, merged, curve, None)
    peak = by_hand or fitted
    assert peak is not None
    if by_hand:
        instead = f" The fit gives {describe(sheet, edition, fitted)}." if fitted else " The fit has no peak."
        sheet.remark("Peak set by hand", sheet.text("manual_peak_reason").rstrip(".") + "." + instead)
    through = ", ".join(f"({plain(point.water_content, 6)}, {plain(point.density, 6)})" for point in merged)
    _put_peak(sheet, edition, peak, "Set by hand" if by_hand else f"Top of the curve. {fit.name}: {through}")
    _compare_with_points(sheet, edition, peak, used)
    return Fitted(used, merged, curve, peak)


def describe(sheet: Sheet, edition: Edition, peak: Point) -> str:
    outputs, factor = sheet.method.outputs, edition.unit_weight_factor.of(sheet.units)
    maximum = sheet.shown(outputs["max_dry_unit_weight"], peak.density * factor)
    return f"{maximum} at {sheet.shown(outputs['optimum_water_content'], peak.water_content)}"


def _peak_by_hand(sheet: Sheet, edition: Edition) -> Point | None:
    if not sheet.given(*BY_HAND):
        return None
    for name in (*BY_HAND, "manual_peak_reason"):
        sheet.needed_for_result(name)
    maximum, optimum = (sheet.as_typed(name) for name in BY_HAND)
    if maximum is None or optimum is None:
        return None
    return Point(optimum, maximum / edition.unit_weight_factor.of(sheet.units))


def _explain(sheet: Sheet, edition: Edition, side: str, count: int) -> None:
    if side:
        end, further = ("driest", "drier") if side == "dry" else ("wettest", "wetter")
        message = f"The curve is highest at the {end} point, so it has no peak yet. Compact a {further} specimen."
        sheet.error("peak-not-bracketed", edition.curve_clause, "points", message)
    elif count >= 3:
        message = "This fit needs four different water contents. Add a point, or choose another curve."
        sheet.error("too-few-points-for-fit", edition.curve_clause, "fit", message)
    else:
        message = "A peak needs points at three or more water contents. Compact another specimen."
        sheet.error("peak-not-bracketed", edition.curve_clause, "points", message)


def _put_peak(sheet: Sheet, edition: Edition, peak: Point, how: str) -> None:
    factor, clause = edition.unit_weight_factor.of(sheet.units), edition.curve_clause
    sheet.put_number("optimum_water_content", peak.water_content, how, clause)
    sheet.put_number("max_dry_density", peak.density, f"Dry density at {plain(peak.water_content, 6)} %", clause)
    sheet.put_number("max_dry_unit_weight", peak.density * factor, f"{factor} × {plain(peak.density)}", clause)


def _compare_with_points(sheet: Sheet, edition: Edition, peak: Point, used: list[Specimen]) -> None:
    highest = max(used, key=lambda specimen: specimen.point.density)
    above = settled(edition.in_pounds(peak.density - highest.point.density))
    unit = sheet.method.outputs["max_dry_unit_weight"].symbol(sheet.units)
    apart = abs(peak.density - highest.point.density) * edition.unit_weight_factor.of(sheet.units)
    gap = f"{TENTH(apart) if sheet.units.report == 'inch-pound' else plain(apart, 2)} {unit}"
    if above > MOST_ABOVE_POINTS:
        message = f"The peak is {gap} above every measured point. Compact a specimen near the optimum."
        sheet.deviation("peak-above-points", edition.curve_clause, "fit", message)
    elif -above > MOST_BELOW_POINT:
        message = f"The peak is {gap} below point {highest.row.position}. Check that the curve suits these points."
        is_far_by_hand = sheet.given(*BY_HAND) and -above > MOST_ABOVE_POINTS
        sheet.find("deviation" if is_far_by_hand else "note", "peak-below-point", edition.curve_clause, "fit", message)
    tested = [specimen.point.water_content for specimen in used]
    if not within(peak.water_content, min(tested), max(tested)):
        message = "The optimum that was set by hand lies outside the water contents tested. Check it."
        sheet.deviation("peak-outside-range", edition.curve_clause, BY_HAND[1], message)
