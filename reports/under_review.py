"""The keeper of `Report.under_review`, which says that a current report may not stand."""

from typing import NamedTuple

from core import audit
from core.models import Event, User, Worksheet
from core.models.record import page_of
from core.records.transactions import writing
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
    if report.status != Report.Standing.CURRENT:
        return
    reasons = [report.outdated_because, *(cause.doubt.cause for cause in causes_of(report))]
    under_review = any(reasons)
    if under_review == report.under_review:
        return
    report.under_review = under_review
    report.save(update_fields=["under_review"])
    audit.log(actor, "under-review" if under_review else "cleared", report, reason=" ".join(reasons).strip())


def follow_worksheet(event: Event) -> None:
    """A test or a calibration came under review, or was cleared."""
    covering = Report.objects.filter(worksheets=event.subject_id)
    citing = Report.objects.filter(draws_on=event.subject_id)
    for report in (*covering, *citing):
        settle(event.actor, report)
