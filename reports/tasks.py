from datetime import datetime

from core import audit, jobs
from core.audit.verification import vouched_for
from core.documents import files, unit_symbols
from core.documents.files import Damaged
from core.documents.pdf import Rendered
from core.documents.seal import CannotSeal, check_usable, seal
from core.models import Lab
from core.records import clock
from core.records.transactions import writing
from reports.awaiting_seal import mark_waiting, resume
from reports.document import Document
from reports.mix_design import render_design
from reports.models import Report
from reports.summary.printing import render_summary


@jobs.job_task
@unit_symbols.as_the_lab_prefers()
def issue_report(report_id: int) -> None:
    """If this runs twice, the first file to be recorded is the report, and the other is never referred to."""
    report = Report.objects.get(pk=report_id)
    if report.issued_at:
        return
    now = clock.now()
    try:
        check_usable()
        rendered = _render(report, now)
        digest = files.keep(seal(rendered.content, Lab.get().name))
    except CannotSeal:
        mark_waiting(report)
        raise
    with writing():
        report.refresh_from_db()
        if not report.issued_at:
            report.issued_at, report.sha256, report.pages = now, digest, rendered.pages
            report.missing_characters = rendered.missing_characters
            report.awaits_seal = False
            report.version += 1
            report.save()
            audit.log(None, "issued", report, evidence=report.evidence)


@jobs.job_task
def resume_reports() -> None:
    resume()


def _render(report: Report, now: datetime) -> Rendered:
    if report.evidence not in vouched_for((Report.noun,), ("created",), report.pk):
        raise Damaged(f"{report} was altered in the database. Run `subgrade verify`.")
    if report.kind == Report.Kind.MIX_DESIGN:
        return render_design(report.content, report, now)
    if report.kind == Report.Kind.SUMMARY:
        return render_summary(report.content, report, now)
    record = report.worksheets.get().record
    if record.content_hash != record.signature.content_hash:
        raise Damaged(f"{record} was altered after it was signed. Run `subgrade verify`.")
    return Document(record, report, now).render()
