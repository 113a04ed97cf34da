"""Several compaction curves of one project on one chart."""

from collections.abc import Sequence

from django.db.models import QuerySet

from core.models import Status
from samples.models import Project
from standards.chart import Chart
from standards.families import COMPACTION
from standards.registry import methods_of_family
from tests_app.models import LabTest
from tests_app.overlay import chart_of, curves_of

MOST_CURVES = 8
AT_FIRST = 4
PEAK = "max_dry_unit_weight"


def compaction_tests(project: Project) -> QuerySet[LabTest]:
    methods = [method.id for method in methods_of_family(COMPACTION)]
    tests = project.tests.filter(method__in=methods, status__in=[Status.SUBMITTED, Status.APPROVED])
    return tests.select_related("sample").order_by("-pk")


def overlay(tests: Sequence[LabTest]) -> Chart | None:
    """The curves as they were frozen, in the first test's units."""
    if not tests:
        return None
    units = tests[0].typed_in
    return chart_of(curves_of(tests, units), units, f"Compaction curves of {', '.join(test.label for test in tests)}")
