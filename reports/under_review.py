"""The keeper of `Report.under_review`, which says that a current report may not stand."""

from core import audit
from core.models import Event, User, Worksheet
from core.records.transactions import writing
from reports.models import Report


def doubted_worksheets(report: Report) -> list[Worksheet]:
    """List the worksheets that it covers or draws on which are under review."""
    related = (report.worksheets, report.draws_on)
    doubted = (each.filter(doubts__isnull=False).only("kind", "number", "revision", "doubts") for each in related)
    return [record for records in doubted for record in records.order_by("pk") if record.under_review]


@writing()
def settle(actor: User | None, report: Report) -> None:
    """Bring the mark into line with the report's worksheets and `outdated_because`, and log any change."""
    if report.status != Report.Standing.CURRENT:
        return
    under_review = bool(report.outdated_because or doubted_worksheets(report))
    if under_review == report.under_review:
        return
    report.under_review = under_review
    report.version += 1
    report.save(update_fields=["under_review", "version"])
    audit.log(actor, "under-review" if under_review else "cleared", report)


def follow_worksheet(event: Event) -> None:
    """A test or a calibration came under review, or was cleared."""
    covering = Report.objects.filter(worksheets=event.subject_id)
    citing = Report.objects.filter(draws_on=event.subject_id)
    for report in (*covering, *citing):
        settle(event.actor, report)
