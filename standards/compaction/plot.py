"""The compaction curve with its points, peak and saturation line (D698 12.1.11)."""

import math

from standards.chart import Axis, Caption, Chart, Series, axis_for
from standards.compaction.edition import Edition
from standards.compaction.fits import Curve
from standards.compaction.peak import Fitted, describe
from standards.compaction.readings import UNIT_WEIGHT
from standards.compaction.saturation import saturated_density
from standards.compaction.specimens import Specimen
from standards.declaration import BySystem
from standards.rounding import from_float
from standards.sheet import Sheet

WATER_PER_INCH = 2  # %, D558-11 10.1, Note 8
WEIGHT_PER_INCH = 5  # lbf/ft³, D558-11 10.1, Note 8
PAPER_WIDTH = 12  # % of water that the page has room for at that scale
PAPER_HEIGHT = 4  # in.
MOST_WATER_STEPS = 14  # of the grid, when it is widened to show the saturation line
SATURATION_SEGMENTS = 60


def plot(sheet: Sheet, edition: Edition, specimens: list[Specimen], fitted: Fitted) -> Chart | None:
    if not specimens:
        return None
    factor = float(edition.unit_weight_factor.of(sheet.units))
    series = []
    if fitted.curve:
        series.append(_line(fitted.curve, factor, has_peak=fitted.peak is not None))
    if fitted.used:
        series.append(_markers(fitted.used, factor))
    left_out = [specimen for specimen in specimens if specimen.left_out]
    if left_out:
        series.append(_markers(left_out, factor))
    summary = "The points so far"
    if fitted.peak:
        label = describe(sheet, edition, fitted.peak)
        optimum = round(float(fitted.peak.water_content), 3)
        maximum = round(float(fitted.peak.density) * factor, 3)
        series.append(Series(name="Peak", style="peak", x=[optimum], y=[maximum], labels=[label]))
        summary = f"Compaction curve peaking at {label}"
    chart = Chart(
        summary=summary,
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


def _line(curve: Curve, factor: float, *, has_peak: bool) -> Series:
    water_contents, densities = curve.outline()
    x = [round(water_content, 3) for water_content in water_contents]
    y = [round(density * factor, 3) for density in densities]
    if has_peak:
        return Series(name="Compaction curve", style="curve", x=x, y=y)
    return Series(name="Provisional curve", style="provisional", x=x, y=y)


def _markers(specimens: list[Specimen], factor: float) -> Series:
    x = [round(float(specimen.point.water_content), 3) for specimen in specimens]
    y = [round(float(specimen.point.density) * factor, 3) for specimen in specimens]
    rows = [specimen.row for specimen in specimens]
    labels = [f"{row.label}: {row.cells['dry_unit_weight']} at {row.cells['water_content']}" for row in rows]
    if specimens[0].left_out:
        return Series(name="Left out", style="left-out", x=x, y=y, labels=labels)
    return Series(name="Points", style="points", x=x, y=y, labels=labels)


def _to_paper_scale(chart: Chart, sheet: Sheet, edition: Edition) -> None:
    """Use the scale that the note to D558 10.1 suggests. The axes are drawn in close, so that they fit the page."""
    factors = edition.unit_weight_factor
    inch = float(WEIGHT_PER_INCH * factors.of(sheet.units) / factors.inch_pound)
    step = BySystem(inch_pound=2.5, si=0.5).of(sheet.units)
    x = [value for series in chart.series for value in series.x]
    y = [value for series in chart.series for value in series.y]
    if max(x) - min(x) > PAPER_WIDTH or max(y) - min(y) > PAPER_HEIGHT * inch:
        return
    chart.x.step = 1
    chart.x.low = max(math.floor(min(x) - 0.5), 0)
    chart.x.high = math.ceil(max(x) + 0.5)
    spare = max(int(PAPER_WIDTH - (chart.x.high - chart.x.low)), 0)
    chart.x.low = max(chart.x.low - spare // 2, 0)
    chart.x.high = max(chart.x.high, chart.x.low + PAPER_WIDTH)
    chart.y.step = step
    chart.y.low = math.floor(min(y) / step - 0.4) * step
    chart.y.high = math.ceil(max(y) / step + 0.8) * step
    chart.per_inch = (WATER_PER_INCH, inch)
    chart.scale = f"1 in. = {inch:.3g} {UNIT_WEIGHT.of(sheet.units)} and {WATER_PER_INCH} %"


def _mark_peak(chart: Chart, peak: Series) -> None:
    x = peak.x[0]
    y = peak.y[0]
    chart.series.insert(0, Series(name="", style="guide", x=[chart.x.low, x, x], y=[y, y, chart.y.low]))
    # The caption goes above the points too, where the fit passes below them.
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
    while height(chart.x.high) > chart.y.high - 1.5 * chart.y.step and _steps(chart.x) < MOST_WATER_STEPS:
        chart.x.high = round(chart.x.high + chart.x.step, 9)
        chart.y.high = round(chart.y.high + chart.y.step / 2, 9)
    whole_steps = float(math.ceil(round(chart.y.high / chart.y.step, 6)))
    chart.y.high = round(whole_steps * chart.y.step, 9)
    width = chart.x.high - chart.x.low
    x = [round(chart.x.low + width * index / SATURATION_SEGMENTS, 3) for index in range(SATURATION_SEGMENTS + 1)]
    name = f"100 % saturation, Gs {gravity:f}"
    chart.series.insert(0, Series(name=name, style="reference", x=x, y=[height(value) for value in x]))
    chart.captions.append(Caption(text=name, x=chart.x.low, y=chart.y.high, style="reference"))


def _steps(axis: Axis) -> float:
    return (axis.high - axis.low) / axis.step
