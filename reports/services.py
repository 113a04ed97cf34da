from core import audit, clock, files, jobs
from core.models import Event, User, Worksheet
from core.numbering import next_number_this_year
from core.pdf import CannotRender
from core.permissions import RECORD
from core.refusals import Unavailable, WrongState
from core.transactions import writing
from reports.document import Document
from reports.models import Report
from reports.tasks import issue_report


def open_report(event: Event) -> None:
    """An approval gets its report in the same transaction. A job then makes the file."""
    record = Worksheet.objects.get(pk=event.subject_id).record
    earlier = record.replaces.reports.first() if record.replaces else None
    # A calibration's record goes by the calibration's own number.
    number = (earlier or record).number if earlier or record.kind != "test" else next_number_this_year("R")
    report = Report.objects.create(
        kind=record.kind,
        number=number,
        revision=record.revision,
        replaces=earlier,
        title=record.declaration.title,
        project=getattr(record, "project", None),
    )
    report.worksheets.add(record)
    audit.log(event.actor, "created", report, [audit.change(record.kind, None, record.label)])
    jobs.enqueue(issue_report, report.job_key, report_id=report.pk)


def retire_report(event: Event) -> None:
    """A report stands or falls with the worksheet that it covers. Its file is left as it is."""
    for report in Report.objects.filter(worksheets=event.subject_id):
        change = audit.change("status", report.status, event.action)
        report.status = Report.Standing(event.action)
        report.version += 1
        report.save(update_fields=["status", "version"])
        audit.log(event.actor, event.action, report, [change], event.reason)


@writing()
def retry_report(actor: User, report: Report) -> None:
    RECORD.require(actor)
    if report.issued_at:
        raise WrongState(f"{report} has been issued, and its file is never made again.")
    jobs.retry(report.job_key)
    audit.log(actor, "retried", report)


def stored_pdf(report: Report) -> bytes:
    if not report.issued_at:
        raise WrongState(f"The PDF of {report} has not been made yet. Try again in a moment.")
    try:
        return files.read(report.sha256)
    except files.Damaged as damage:
        raise Unavailable(f"The file of {report} {damage}. Restore it from a backup.") from None


def preview_pdf(record: Worksheet) -> bytes:
    try:
        return Document(record, None, clock.now()).render().content
    except CannotRender as fault:
        raise Unavailable(str(fault)) from None
