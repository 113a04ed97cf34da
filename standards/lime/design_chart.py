"""A mix design's chart of strength against lime content."""

from decimal import Decimal

from standards.chart import Caption, Chart, Series, axis_for
from standards.lime.design_parts import Mixture, Target


def design_chart(mixtures: list[Mixture], unit: str, target: Target | None, needed: Decimal | None) -> Chart | None:
    if not mixtures:
        return None
    series = []
    for group, age in enumerate(sorted({mixture.age for mixture in mixtures})):
        own = [mixture for mixture in mixtures if mixture.age == age]
        name = f"{age} days"
        x = [float(each.lime_content) for each in own]
        y = [float(each.mean) for each in own]
        series.append(Series(name=name, style="curve", x=x, y=y, group=group))
        for at, each in zip(x, own, strict=True):
            series.append(
                Series(name=name, style="range", x=[at, at], y=[float(each.lowest), float(each.highest)], group=group)
            )
        labels = [
            f"{each.lime_content} % at {name}: {each.mean} {unit} ({each.lowest} to {each.highest})" for each in own
        ]
        series.append(Series(name=name, style="points", x=x, y=y, labels=labels, group=group))
    heights = [0, *(y for each in series for y in each.y), float(needed or 0)]
    chart = Chart(
        summary="Mean strength and its range against lime content, for each age",
        x=axis_for("Lime content, %", (x for each in series for x in each.x), least_span=4, below=0.1, above=0.1),
        y=axis_for(f"Strength, {unit}", heights, least_span=1, below=0, above=0.15),
        series=series,
    )
    if needed is not None:
        chart.series.insert(
            0, Series(name="Target", style="reference", x=[chart.x.low, chart.x.high], y=[float(needed)] * 2)
        )
        chart.captions.append(Caption(text=f"Target, {target}", x=chart.x.low, y=chart.y.high, style="reference"))
    return chart
