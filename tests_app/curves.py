"""Several compaction curves of one project on one chart."""

from collections.abc import Sequence

from django.db.models import QuerySet

from core.models import Status
from samples.models import Project
from standards.chart import Chart, Series, axis_for
from standards.registry import METHODS
from standards.units import Quantity
from tests_app.models import LabTest

MOST_CURVES, AT_FIRST = 8, 4
PEAK = "max_dry_unit_weight"


def compaction_tests(project: Project) -> QuerySet[LabTest]:
    methods = [method.id for method in METHODS.values() if PEAK in method.outputs]
    tests = project.tests.filter(method__in=methods, status__in=[Status.SUBMITTED, Status.APPROVED])
    return tests.select_related("sample").order_by("-pk")


def overlay(tests: Sequence[LabTest]) -> Chart | None:
    """The curves as they were frozen, in the first test's units."""
    if not tests:
        return None
    unit, series = tests[0].typed_in.of(Quantity.UNIT_WEIGHT), []
    for group, test in enumerate(tests):
        answer, factor = test.as_stored().answer, float(test.typed_in.of(Quantity.UNIT_WEIGHT).size / unit.size)
        name = test.label + (
            f", {answer.results['cement_content']} cement" if "cement_content" in answer.results else ""
        )
        name += f", {test.status}" if test.status != Status.APPROVED else ""
        for drawn in answer.chart.series if answer.chart else ():
            if drawn.style in ("curve", "points", "peak"):
                y, labels = (
                    [round(value * factor, 3) for value in drawn.y],
                    [f"{test}. {text}" for text in drawn.labels],
                )
                series.append(Series(name=name, style=drawn.style, x=drawn.x, y=y, labels=labels, group=group))
    return Chart(
        summary=f"Compaction curves of {', '.join(test.label for test in tests)}",
        x=axis_for("Water content, %", (x for s in series for x in s.x), least_span=6, below=0.05, above=0.05),
        y=axis_for(
            f"Dry unit weight, {unit.symbol}", (y for s in series for y in s.y), least_span=1, below=0.1, above=0.1
        ),
        series=series,
    )
