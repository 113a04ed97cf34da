"""Reports that could not be sealed wait, and are tried again whenever the cause may have passed."""

from django.db.models import F, QuerySet

from core import jobs
from core.models import Event, Job
from core.records.transactions import writing
from reports.models import Report


def waiting_reports() -> QuerySet[Report]:
    return Report.objects.filter(awaits_seal=True)


@writing()
def mark_waiting(report: Report) -> None:
    unmarked = Report.objects.filter(pk=report.pk, issued_at=None, awaits_seal=False)
    unmarked.update(awaits_seal=True, version=F("version") + 1)


@writing()
def resume(event: Event | None = None) -> None:
    """Start each waiting report's attempts afresh, unless it is queued for its first already."""
    for report in waiting_reports().only("pk").order_by("pk"):
        if Job.objects.filter(key=report.job_key, attempts__gt=0).exists():
            jobs.retry(report.job_key)
