"""Each field test on the curve that it is judged against."""

from collections.abc import Iterable, Mapping

from core.models import Worksheet
from standards.answer import Answer
from standards.chart import Chart, Series
from standards.field.curve import ON_CURVE
from standards.field.judging import VERDICT
from standards.units import Units
from tests_app.overlay import chart_of, curves_of


def plot(answer: Answer, pinned: Mapping[str, int], curves: Iterable[Worksheet], units: Units) -> Chart | None:
    """`pinned` gives each row's curve, by the path of its picker."""
    curves = list(curves)
    if not curves:
        return None
    series = curves_of(curves, units)
    groups = {curve.pk: group for group, curve in enumerate(curves)}
    for cells in answer.tables["tests"]:
        place = int(cells["row"].value)
        if "compaction" not in cells or (curve := pinned.get(f"tests.{place - 1}.curve")) is None:
            continue
        x, y = (cells.get(f"fine_{name}", cells[name]) for name in ("water_content", "dry_unit_weight"))
        has_failed = "verdict" in cells and VERDICT.fails(cells["verdict"].value)
        series.append(
            Series(
                name=f"Test {place} (failed)" if has_failed else str(place),
                style="failed" if has_failed else "field",
                x=[float(x.value)],
                y=[float(y.value)],
                labels=[f"Test {place}: {y} at {x}, {cells['compaction']}"],
                group=groups[curve],
            )
        )
        if "corrected" in cells and cells["corrected"].value == ON_CURVE:
            at = float(cells["optimum"].value)
            height = float(cells["maximum"].value)
            series.append(Series(name="", style="peak", x=[at], y=[height], labels=["Corrected peak"]))
    return chart_of(series, units, f"Field tests on the curves of {', '.join(curve.label for curve in curves)}")
