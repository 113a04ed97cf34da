"""How far a project's work has come."""

from dataclasses import dataclass

from django.db.models import Count, Q

from core.models import Status
from core.models.worksheet import LIVE
from core.records import clock
from samples.models import Project
from tests_app.work.stages import late_on


@dataclass(frozen=True)
class Progress:
    samples: int
    tests: int  # A test that is being amended has two revisions, and counts once here.
    drafts: int
    submitted: int
    signed: int
    late: int
    reports: int
    reports_under_review: int


def progress_of(project: Project) -> Progress:
    tests = project.tests.filter(status__in=LIVE).aggregate(
        tests=Count("number", distinct=True),
        drafts=Count("pk", filter=Q(status=Status.DRAFT)),
        submitted=Count("pk", filter=Q(status=Status.SUBMITTED)),
        signed=Count("pk", filter=Q(status=Status.APPROVED)),
        late=Count("pk", filter=late_on(clock.today())),
    )
    reports = project.reports.filter(status="current").aggregate(
        reports=Count("pk"),
        reports_under_review=Count("pk", filter=Q(under_review=True)),
    )
    return Progress(samples=project.samples.count(), **tests, **reports)
