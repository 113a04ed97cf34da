"""The optimum water content and maximum dry unit weight, from the curve or by hand (D698 11.1, D558 10)."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.fits import FITS, SAME_WATER_CONTENT, Curve, NoPeak, Point, merge_repeats
from standards.compaction.free_draining import way_forward
from standards.compaction.specimens import Specimen
from standards.rounding import TENTH, plain, settled, within
from standards.sheet import Sheet

# The standards set no limit on how far the peak may lie from the points. These two are our own.
MOST_ABOVE_POINTS = Decimal("1.0")  # lbf/ft³
MOST_BELOW_POINT = Decimal("0.3")  # lbf/ft³
LEAST_FOR_A_PEAK = 3  # different water contents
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
    curve = None
    if fit and len(merged) >= fit.least_points:
        curve = Curve(merged, fit)
    by_hand = _peak_by_hand(sheet, edition)
    if sheet.has_errors or fit is None:
        return Fitted(used, merged, curve, peak=None)
    how_drawn = fit.name
    if len(merged) < len(used):
        how_drawn += f"; points within {SAME_WATER_CONTENT} % of each other averaged"
    sheet.remark("Curve", how_drawn)
    try:
        if curve is None:
            raise NoPeak("")
        fitted = curve.peak()
    except NoPeak as no_peak:
        fitted = None
        if by_hand is None or not used:
            _explain(sheet, edition, no_peak.side, merged)
            return Fitted(used, merged, curve, peak=None)
    peak = by_hand or fitted
    assert peak is not None
    if by_hand:
        _remark_by_hand(sheet, edition, fitted)
        _put_peak(sheet, edition, peak, "Set by hand")
    else:
        through = ", ".join(f"({plain(point.water_content, 6)}, {plain(point.density, 6)})" for point in merged)
        _put_peak(sheet, edition, peak, f"Top of the curve. {fit.name}: {through}")
    _compare_with_points(sheet, edition, peak, used)
    return Fitted(used, merged, curve, peak)


def describe(sheet: Sheet, edition: Edition, peak: Point) -> str:
    outputs = sheet.method.outputs
    factor = edition.unit_weight_factor.of(sheet.units)
    maximum = sheet.shown(outputs["max_dry_unit_weight"], equations.unit_weight(peak.density, factor))
    return f"{maximum} at {sheet.shown(outputs['optimum_water_content'], peak.water_content)}"


def _peak_by_hand(sheet: Sheet, edition: Edition) -> Point | None:
    if not sheet.given(*BY_HAND):
        return None
    for name in (*BY_HAND, "manual_peak_reason"):
        sheet.needed_for_result(name)
    maximum = sheet.as_typed("manual_max_dry_unit_weight")
    optimum = sheet.as_typed("manual_optimum_water_content")
    if maximum is None or optimum is None:
        return None
    return Point(optimum, maximum / edition.unit_weight_factor.of(sheet.units))


def _remark_by_hand(sheet: Sheet, edition: Edition, fitted: Point | None) -> None:
    reason = sheet.text("manual_peak_reason").rstrip(".")
    if fitted:
        sheet.remark("Peak set by hand", f"{reason}. The fit gives {describe(sheet, edition, fitted)}.")
    else:
        sheet.remark("Peak set by hand", f"{reason}. The fit has no peak.")


def _explain(sheet: Sheet, edition: Edition, side: str, points: list[Point]) -> None:
    """Raise the error that says why the curve has no peak."""
    if side == "dry":
        message = "The curve is highest at the driest point, so it has no peak yet."
        advice = way_forward(sheet, edition, points, side) or "Compact a drier specimen."
        sheet.error("peak-not-bracketed", edition.curve_clause, "points", message, advice)
    elif side == "wet":
        message = "The curve is highest at the wettest point, so it has no peak yet."
        advice = way_forward(sheet, edition, points, side) or "Compact a wetter specimen."
        sheet.error("peak-not-bracketed", edition.curve_clause, "points", message, advice)
    elif len(points) >= LEAST_FOR_A_PEAK:
        message = "This fit needs four different water contents. Add a point, or choose another curve."
        sheet.error("too-few-points-for-fit", edition.curve_clause, "fit", message)
    else:
        message = "A peak needs points at three or more water contents."
        sheet.error("peak-not-bracketed", edition.curve_clause, "points", message, "Compact another specimen.")


def _put_peak(sheet: Sheet, edition: Edition, peak: Point, how: str) -> None:
    clause = edition.curve_clause
    factor = edition.unit_weight_factor.of(sheet.units)
    maximum = equations.unit_weight(peak.density, factor)
    sheet.put_number("optimum_water_content", peak.water_content, how, clause)
    sheet.put_number("max_dry_density", peak.density, f"Dry density at {plain(peak.water_content, 6)} %", clause)
    sheet.put_number("max_dry_unit_weight", maximum, f"{factor} × {plain(peak.density)}", clause)


def _compare_with_points(sheet: Sheet, edition: Edition, peak: Point, used: list[Specimen]) -> None:
    highest = max(used, key=lambda specimen: specimen.point.density)
    above = settled(edition.in_pounds(peak.density - highest.point.density))
    unit = sheet.method.outputs["max_dry_unit_weight"].symbol(sheet.units)
    apart = abs(peak.density - highest.point.density) * edition.unit_weight_factor.of(sheet.units)
    gap = f"{TENTH(apart)} {unit}"
    if sheet.units.report == "si":
        gap = f"{plain(apart, 2)} {unit}"
    if above > MOST_ABOVE_POINTS:
        message = f"The peak is {gap} above every measured point."
        advice = "Compact a specimen near the optimum."
        sheet.deviation("peak-above-points", edition.curve_clause, "fit", message, advice)
    elif -above > MOST_BELOW_POINT:
        message = f"The peak is {gap} below point {highest.row.position}."
        advice = "Check that the curve suits these points."
        if sheet.given(*BY_HAND) and -above > MOST_ABOVE_POINTS:
            sheet.deviation("peak-below-point", edition.curve_clause, "fit", message, advice)
        else:
            sheet.note("peak-below-point", edition.curve_clause, "fit", message, advice)
    tested = [specimen.point.water_content for specimen in used]
    if not within(peak.water_content, min(tested), max(tested)):
        message = "The optimum that was set by hand lies outside the water contents tested."
        sheet.deviation(
            "peak-outside-range", edition.curve_clause, "manual_optimum_water_content", message, "Check it."
        )
