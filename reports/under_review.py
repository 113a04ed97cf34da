"""The keeper of `Report.under_review`, which says that a current report may not stand."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet

from core import audit
from core.models import Event, User, Worksheet
from core.models.record import page_of
from core.records.transactions import writing
from core.worksheets.lineage import in_parts
from core.worksheets.sources import Doubt
from reports.models import Report
from tests_app.impact.models import ImpactReview


class Cause(NamedTuple):
    doubt: Doubt
    records: list[Worksheet]  # those of the report's that it touches

    @property
    def review_address(self) -> str:
        return page_of(ImpactReview.noun, self.doubt.review)


def doubted_worksheets(report: Report) -> list[Worksheet]:
    """List the worksheets that it covers or draws on which are under review."""
    related = (report.worksheets, report.draws_on)
    doubted = (each.filter(doubts__isnull=False).only("kind", "number", "revision", "doubts") for each in related)
    return [record for records in doubted for record in records.order_by("pk") if record.under_review]


def causes_of(report: Report) -> list[Cause]:
    """List each doubt about its worksheets once. These are for the lab's staff alone."""
    causes: dict[tuple[int, str], Cause] = {}
    for record in doubted_worksheets(report):
        for doubt in record.open_doubts:
            causes.setdefault((doubt.review, doubt.cause), Cause(doubt, [])).records.append(record)
    return list(causes.values())


@writing()
def settle(actor: User | None, report: Report) -> None:
    """Bring the mark into line with the report's worksheets and `outdated_because`, and log any change."""
    if report.status == Report.Standing.CURRENT:
        _settle_all(actor, [report])


def follow_worksheets(events: Sequence[Event]) -> None:
    """Some tests or calibrations came under review, or were cleared, by one person's action."""
    records = [event.subject_id for event in events]
    touched = {pk for links in _links() for pk in links.filter(worksheet__in=records).values_list("report", flat=True)}
    current = Report.objects.filter(status=Report.Standing.CURRENT).defer("content", "search_text").order_by("pk")
    for part in in_parts(touched):
        _settle_all(events[0].actor, list(current.filter(pk__in=part)))


def _links() -> list[QuerySet[Any]]:
    """Give the rows that join reports to the worksheets that they cover, and to those that they draw on."""
    return [related.through.objects.order_by("worksheet") for related in (Report.worksheets, Report.draws_on)]


def _settle_all(actor: User | None, reports: Sequence[Report]) -> None:
    causes = _causes_by_report(reports)
    events = []
    changed: dict[bool, list[int]] = defaultdict(list)
    for report in reports:
        reason = " ".join([report.outdated_because, *causes[report.pk]]).strip()
        if bool(reason) != report.under_review:
            report.under_review = bool(reason)
            changed[report.under_review].append(report.pk)
            events.append(audit.event_for(actor, "under-review" if reason else "cleared", report, (), reason))
    for under_review, ids in changed.items():
        Report.objects.filter(pk__in=ids).update(under_review=under_review)
    if events:
        audit.log_all(events)


def _causes_by_report(reports: Sequence[Report]) -> dict[int, list[str]]:
    causes: dict[int, list[str]] = defaultdict(list)
    for links in _links():
        doubted = links.filter(report__in=reports, worksheet__doubts__isnull=False)
        for report, doubts in doubted.values_list("report", "worksheet__doubts"):
            for doubt in map(Doubt.model_validate, doubts or ()):
                if doubt.cause not in causes[report]:
                    causes[report].append(doubt.cause)
    return causes
