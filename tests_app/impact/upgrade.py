"""The cases that a lab brings with it from version 0.1.0, which followed a doubt for one link only."""

from collections import defaultdict

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Q

from core import jobs
from core.models import Pin, Status, Worksheet
from core.models.worksheet import OUTDATED, SIGNED
from core.records.transactions import writing
from equipment.models import Calibration
from tests_app.impact.cases import add_cases, mark, open_review
from tests_app.impact.equipment_causes import calibrations_made_with, gather
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview
from tests_app.impact.record_causes import open_review_of, waiting_on

Cause = ImpactReview.Cause
JOB_KEY = "upgrade:open-cases"  # a migration writes this job, so that an upgrade that is cut short still runs it


@jobs.job_task
def open_inherited_cases() -> None:
    with writing():
        mark(None, set(ImpactCase.objects.filter(outcome__in=UNDECIDED).values_list("worksheet", flat=True)))
        # A review that listed no test was closed at once, so nobody has looked at the calibrations in it.
        for review in ImpactReview.objects.filter(Q(closed_at=None) | Q(cases=None)).distinct().order_by("pk"):
            _follow_further(review)
        for number, records in _resting_on_outdated_sources().items():
            _open_for(Worksheet.objects.filter(number=number, status__in=SIGNED).latest("revision").record, records)


def run_after_migrating(**signal: object) -> None:
    """The cases should be there when the lab next opens, before any worker has started."""
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        jobs.run_due(Q(key=JOB_KEY))


def _follow_further(review: ImpactReview) -> None:
    if review.calibration:
        gather(None, review, calibrations_made_with(review))
    undecided = review.cases.filter(outcome__in=UNDECIDED)
    add_cases(None, review, dict(undecided.values_list("worksheet", "through")))


def _resting_on_outdated_sources() -> dict[str, dict[int, int]]:
    """Find the approved records that are marked "Source changed". Give them by the source's number, with its id."""
    pins = Pin.objects.filter(source__status__in=OUTDATED, worksheet__status=Status.APPROVED).order_by("source", "pk")
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for number, record, source in pins.values_list("source__number", "worksheet", "source"):
        found[number][record] = source
    return found


def _open_for(latest: Worksheet, records: dict[int, int]) -> None:
    """A record keeps the case that it already has about this source, and any decision on it."""
    if isinstance(latest, Calibration):
        cases = ImpactCase.objects.filter(review__calibration__number=latest.number)
        about_the_change = cases.filter(~Q(review__cause=Cause.FAILED) | Q(review__calibration__revision__gt=1))
        settled = Worksheet.objects.filter(number__in=about_the_change.values("worksheet__number"))
        if left := records.keys() - set(settled.values_list("pk", flat=True)):
            cause = Cause.WITHDRAWN if latest.status == Status.WITHDRAWN else Cause.CORRECTED
            review = open_review(None, item=latest.item, calibration=latest, cause=cause, since=latest.performed_on)
            add_cases(None, review, dict.fromkeys(sorted(left)))
    elif left := records.keys() - waiting_on(latest):
        add_cases(None, open_review_of(None, latest), {pk: records[pk] for pk in sorted(left)})
