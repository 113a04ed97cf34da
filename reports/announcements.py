"""Webhooks hear that a report is under review only once it has been issued."""

from collections.abc import Sequence

from core.models import Event
from core.webhooks.services import announce
from reports.models import Report

REVIEW_EVENTS = ("report.under-review", "report.cleared")


def announce_reviews(events: Sequence[Event]) -> None:
    reports = Report.objects.filter(pk__in=[event.subject_id for event in events])
    issued = set(reports.exclude(issued_at=None).values_list("pk", flat=True))
    for event in events:
        if event.subject_id in issued:
            announce(event)


def announce_held_review(issued: Event) -> None:
    """The report has just been issued. If it is under review, that news has waited until now."""
    if Report.objects.filter(pk=issued.subject_id, under_review=True).exists():
        own = Event.objects.filter(subject_type=Report.noun, subject_id=issued.subject_id)
        if held := own.filter(action="under-review").order_by("pk").last():
            announce(held)
