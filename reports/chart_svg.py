"""A chart description as SVG geometry, for the PDF."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from standards.chart import Chart

LEFT, RIGHT, TOP, BOTTOM = 44, 8, 6, 32  # pt around the plotting area
COLOURS = ("#0e6b64", "#a84a00", "#31589e", "#7a3b8f", "#55631a", "#a3265a", "#26383f", "#7a5a00")
SHAPES = (
    "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0Z",
    "M-2.7 -2.7h5.4v5.4h-5.4Z",
    "M0 -3.6L3.3 2.4H-3.3Z",
    "M0 -3.6L3.6 0L0 3.6L-3.6 0Z",
    "M0 3.6L3.3 -2.4H-3.3Z",
    "M-3 -3L3 3V-3L-3 3Z",
)
NOT_PRINTED = ("suspect",)
MARKERS = ("points", "left-out", "peak", "field", "failed")


def chart_svg(chart: Chart, width: float, height: float) -> SafeString:
    """Coordinates are formatted here, so that no locale can put a comma in them."""
    inner_width, inner_height = width - LEFT - RIGHT, height - TOP - BOTTOM

    def across(x: float) -> str:
        return f"{LEFT + inner_width * chart.x.share_at(x):.2f}"

    def down(y: float) -> str:
        return f"{TOP + inner_height * (1 - chart.y.share_at(y)):.2f}"

    context: dict[str, Any] = {
        "is_to_scale": size_to_scale(chart) == (width, height),
        "chart": chart,
        "size": {"width": f"{width:.2f}", "height": f"{height:.2f}"},
        "area": {
            "left": f"{LEFT:.2f}",
            "right": f"{LEFT + inner_width:.2f}",
            "top": f"{TOP:.2f}",
            "bottom": f"{TOP + inner_height:.2f}",
            "width": f"{inner_width:.2f}",
            "height": f"{inner_height:.2f}",
            "centre": f"{LEFT + inner_width / 2:.2f}",
            "middle": f"{TOP + inner_height / 2:.2f}",
        },
        "x_ticks": [(across(tick.at), tick.label) for tick in chart.x.all_ticks()],
        "y_ticks": [(down(tick.at), tick.label) for tick in chart.y.all_ticks()],
        "series": [
            {
                "style": series.style,
                "name": series.name,
                **_look(series.group),
                "is_markers": series.style in MARKERS,
                "points": [(across(x), down(y)) for x, y in zip(series.x, series.y, strict=True)],
            }
            for series in chart.series
            if series.style not in NOT_PRINTED
        ],
        "legend": [
            {"name": name, "y": f"{TOP + inner_height - 9 - 11 * place:.2f}", **_look(group)}
            for place, (group, name) in enumerate(
                reversed({s.group: s.name for s in chart.series if s.group is not None and s.style == "points"}.items())
            )
        ],
        "captions": [(caption, across(caption.x), down(caption.y)) for caption in chart.captions],
    }
    return mark_safe(render_to_string("pdf/_chart.svg", context))


def _look(group: int | None) -> dict[str, str]:
    return {"colour": COLOURS[(group or 0) % len(COLOURS)], "marker": SHAPES[(group or 0) % len(SHAPES)]}


def size_to_scale(chart: Chart) -> tuple[float, float] | None:
    """The width and height, in points, at which it has the scales that its standard suggests."""
    if chart.per_inch is None:
        return None
    across, up = (
        (axis.high - axis.low) / per_inch * 72
        for axis, per_inch in zip((chart.x, chart.y), chart.per_inch, strict=True)
    )
    return across + LEFT + RIGHT, up + TOP + BOTTOM
