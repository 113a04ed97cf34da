"""The compaction curve with its points, peak and saturation line (D698 12.1.11)."""

import math

from standards.chart import Axis, Caption, Chart, Series, axis_for
from standards.compaction.edition import Edition
from standards.compaction.peak import Fitted, describe
from standards.compaction.readings import UNIT_WEIGHT
from standards.compaction.saturation import saturated_density
from standards.compaction.specimens import Specimen
from standards.declaration import BySystem
from standards.rounding import from_float
from standards.sheet import Sheet


def plot(sheet: Sheet, edition: Edition, specimens: list[Specimen], fitted: Fitted) -> Chart | None:
    if not specimens:
        return None
    factor = float(edition.unit_weight_factor.of(sheet.units))
    series = []
    if fitted.curve:
        x, y = fitted.curve.outline()
        series.append(
            Series(
                name="Compaction curve" if fitted.peak else "Provisional curve",
                style="curve" if fitted.peak else "provisional",
                x=[round(value, 3) for value in x],
                y=[round(value * factor, 3) for value in y],
            )
        )
    for left_out in (False, True):
        if group := [specimen for specimen in specimens if specimen.left_out is left_out]:
            series.append(_markers(group, factor))
    if fitted.peak:
        x, y = [round(float(fitted.peak.water_content), 3)], [round(float(fitted.peak.density) * factor, 3)]
        series.append(Series(name="Peak", style="peak", x=x, y=y, labels=[describe(sheet, edition, fitted.peak)]))
    chart = Chart(
        summary=f"Compaction curve peaking at {series[-1].labels[0]}" if fitted.peak else "The points so far",
        x=axis_for("Water content, %", (x for s in series for x in s.x), least_span=6, below=0.1, above=0.2),
        y=axis_for(
            f"Dry unit weight, {UNIT_WEIGHT.of(sheet.units)}",
            (y for s in series for y in s.y),
            least_span=0.08 * factor,
            below=0.2,
            above=0.45,
        ),
        series=series,
    )
    if edition.paper_scale:
        _to_paper_scale(chart, sheet, edition)
    if fitted.peak:
        _mark_peak(chart, series[-1])
    _add_saturation(chart, sheet, edition)
    return chart


def _markers(specimens: list[Specimen], factor: float) -> Series:
    left_out = specimens[0].left_out
    return Series(
        name="Left out" if left_out else "Points",
        style="left-out" if left_out else "points",
        x=[round(float(specimen.point.water_content), 3) for specimen in specimens],
        y=[round(float(specimen.point.density) * factor, 3) for specimen in specimens],
        labels=[
            f"{s.row.label}: {s.row.cells['dry_unit_weight']} at {s.row.cells['water_content']}" for s in specimens
        ],
    )


def _to_paper_scale(chart: Chart, sheet: Sheet, edition: Edition) -> None:
    """D558 10.1, Note 8. The axes are drawn in close, so that the page has room for them."""
    factors = edition.unit_weight_factor
    inch = float(5 * factors.of(sheet.units) / factors.inch_pound)
    step = BySystem(2.5, 0.5).of(sheet.units)
    x, y = [x for s in chart.series for x in s.x], [y for s in chart.series for y in s.y]
    if max(x) - min(x) > 12 or max(y) - min(y) > 4 * inch:
        return
    chart.x.step, chart.x.low, chart.x.high = 1, max(math.floor(min(x) - 0.5), 0), math.ceil(max(x) + 0.5)
    spare = max(int(12 - (chart.x.high - chart.x.low)), 0)
    chart.x.low = max(chart.x.low - spare // 2, 0)
    chart.x.high = max(chart.x.high, chart.x.low + 12)
    chart.y.step = step
    chart.y.low, chart.y.high = math.floor(min(y) / step - 0.4) * step, math.ceil(max(y) / step + 0.8) * step
    chart.per_inch, chart.scale = (2, inch), f"1 in. = {inch:.3g} {UNIT_WEIGHT.of(sheet.units)} and 2 %"


def _mark_peak(chart: Chart, peak: Series) -> None:
    (x,), (y,) = peak.x, peak.y
    chart.series.insert(0, Series(name="", style="guide", x=[chart.x.low, x, x], y=[y, y, chart.y.low]))
    # Above the points too, where the fit passes below them.
    top = max([y, *(height for series in chart.series if series.style == "points" for height in series.y)])
    chart.captions.append(Caption(text=peak.labels[0], x=x, y=top, style="peak"))


def _add_saturation(chart: Chart, sheet: Sheet, edition: Edition) -> None:
    gravity = sheet.number("specific_gravity")
    if gravity is None:
        return
    factor = edition.unit_weight_factor.of(sheet.units)

    def height(x: float) -> float:
        return round(float(saturated_density(from_float(x), gravity, edition) * factor), 3)

    # The report must show the line, so the axes grow until it crosses a corner of them.
    while height(chart.x.high) > chart.y.high - 1.5 * chart.y.step and _steps(chart.x) < 14:
        chart.x.high = round(chart.x.high + chart.x.step, 9)
        chart.y.high = round(chart.y.high + chart.y.step / 2, 9)
    chart.y.high = round(-(-round(chart.y.high / chart.y.step, 6) // 1) * chart.y.step, 9)
    x = [round(chart.x.low + (chart.x.high - chart.x.low) * index / 60, 3) for index in range(61)]
    name = f"100 % saturation, Gs {gravity:f}"
    chart.series.insert(0, Series(name=name, style="reference", x=x, y=[height(value) for value in x]))
    chart.captions.append(Caption(text=name, x=chart.x.low, y=chart.y.high, style="reference"))


def _steps(axis: Axis) -> float:
    return (axis.high - axis.low) / axis.step
