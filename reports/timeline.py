"""A sample's page: one timeline of its custody, its tests and their reports."""

from datetime import datetime
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from core.audit.history import history_of
from core.models import Event
from core.records import clock
from reports.models import Report
from samples.models import Sample
from samples.progress import with_progress
from tests_app.offered import offers
from tests_app.precision import comparisons_on
from tests_app.views import listed_tests

MILESTONES = (
    "started",
    "submitted",
    "returned",
    "recalled",
    "approved",
    "amended",
    "withdrawn",
    "cancelled",
    "reopened",
)


class Moment(NamedTuple):
    at: datetime
    kind: str
    thing: Any


def timeline(sample: Sample, test_ids: list[int]) -> list[Moment]:
    """Newest first."""
    events = Event.objects.filter(subject_type="test", subject_id__in=test_ids, action__in=MILESTONES).defer("changes")
    issued = Report.objects.exclude(issued_at=None).defer("content")
    summaries = issued.filter(kind=Report.Kind.SUMMARY, draws_on__in=test_ids).distinct()
    reports = [*issued.filter(worksheets__in=test_ids), *issued.filter(study__sample=sample), *summaries]
    moments = [
        *(Moment(entry.at, "custody", entry) for entry in sample.custody.select_related("correction", "recorded_by")),
        *(Moment(event.at, "test", event) for event in events.order_by("id")),
        *(Moment(report.issued_at, "report", report) for report in reports if report.issued_at),
    ]
    return sorted(moments, key=lambda moment: moment.at)[::-1]


def sample_page(request: HttpRequest, pk: int) -> HttpResponse:
    sample = get_object_or_404(
        with_progress(Sample.objects.select_related("project__client", "parent", "assigned_to")), pk=pk
    )
    tests, left = list(listed_tests().filter(sample=sample)), sample.mass_left
    offered = offers(sample.project)
    context = {
        "sample": sample,
        "tests": tests,
        "methods": [(offer.usual, left is not None and left < offer.usual.least_sample({})) for offer in offered],
        "other_editions": [method for offer in offered for method in offer.others],
        "offers_lime": any(offer.usual.due for offer in offered),
        "comparisons": comparisons_on(sample.tests.all()),
        "timeline": timeline(sample, [test.pk for test in tests]),
        "history": [entry for entry in history_of("sample", [pk]) if entry.last.action != "custody"],
        "today": clock.today(),
    }
    return render(request, "samples/sample.html", context)
