"""Several frozen compaction curves on one chart."""

from collections.abc import Sequence

from core.models import Status, Worksheet
from standards.chart import Chart, Series, axis_for
from standards.units import Quantity, Units


def curves_of(tests: Sequence[Worksheet], units: Units) -> list[Series]:
    size = units.of(Quantity.UNIT_WEIGHT).size
    series = []
    for group, test in enumerate(tests):
        answer = test.as_stored().answer
        factor = float(test.typed_in.of(Quantity.UNIT_WEIGHT).size / size)
        name = test.label
        additive = test.declaration.output_with("additive")
        if additive and additive.name in answer.results:
            name += f", {answer.results[additive.name]} {additive.short}"
        if test.status != Status.APPROVED:
            name += f", {test.status}"
        for drawn in answer.chart.series if answer.chart else ():
            if drawn.style in ("curve", "points", "peak"):
                y = [round(value * factor, 3) for value in drawn.y]
                labels = [f"{test}. {text}" for text in drawn.labels]
                series.append(Series(name=name, style=drawn.style, x=drawn.x, y=y, labels=labels, group=group))
    return series


def chart_of(series: list[Series], units: Units, summary: str) -> Chart:
    title = f"Dry unit weight, {units.of(Quantity.UNIT_WEIGHT).symbol}"
    return Chart(
        summary=summary,
        x=axis_for("Water content, %", (x for s in series for x in s.x), least_span=6, below=0.05, above=0.1),
        y=axis_for(title, (y for s in series for y in s.y), least_span=1, below=0.1, above=0.1),
        series=series,
    )
