import tempfile
import zipfile
from typing import IO

from django.db.models import Prefetch, QuerySet
from django.template.loader import render_to_string

from core import audit, jobs
from core.accounts.passwords import prove
from core.accounts.permissions import RECORD, REVIEW
from core.documents import files
from core.models import Event, Lab, User, Worksheet
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_number_this_year
from core.records.refusals import Stale, WrongState, given_reason
from core.records.transactions import writing
from reports.document import Document
from reports.mix_design import TITLE, content_of
from reports.models import Report, subject_of
from reports.tasks import issue_report
from reports.under_review import settle
from tests_app.lime.design import design_of
from tests_app.lime.models import LimeStudy

UNDER_REVIEW_NOTICE = "UNDER-REVIEW.txt"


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
        subject=subject_of(record.particulars),
        project=getattr(record, "project", None),
    )
    report.worksheets.add(record)
    report.gather_words()
    report.save(update_fields=["search_text"])
    audit.log(event.actor, "created", report, [audit.change(record.kind, None, record.label)], evidence=report.evidence)
    jobs.enqueue(issue_report, report.job_key, report_id=report.pk)


def retire_report(event: Event) -> None:
    """A report stands or falls with the worksheets that it covers. Its file is left as it is."""
    for report in Report.objects.filter(worksheets=event.subject_id):
        retire(event.actor, report, Report.Standing(event.action), event.reason)
    for report in Report.objects.filter(draws_on=event.subject_id, status=Report.Standing.CURRENT):
        retire(
            event.actor,
            report,
            Report.Standing.WITHDRAWN,
            f"It draws on {event.subject_label}, which was {event.action}.",
        )


def retire(actor: User | None, report: Report, status: Report.Standing, reason: str) -> None:
    change = audit.change("status", report.status, status.value)
    report.status = status
    report.under_review = False
    report.outdated_because = ""
    report.version += 1
    report.save(update_fields=["status", "under_review", "outdated_because", "version"])
    audit.log(actor, status.value, report, [change], reason)


def issue_design(actor: User, study: LimeStudy, password: str, reason: str = "", seen: str = "") -> Report:
    """A later one replaces the earlier, and needs a reason. `seen` is the hash of the design that was looked at."""
    REVIEW.require(actor)
    prove(actor, password)
    return authorise_design(actor, study, reason, seen)


@writing()
def authorise_design(actor: User, study: LimeStudy, reason: str = "", seen: str = "") -> Report:
    """Once the supervisor has proved who they are."""
    study = current(study, None)
    content, tests = content_of(study)
    if seen and seen != design_of(study).content_hash:
        raise Stale("The design changed after you opened it. Look at it again before you issue it.")
    earlier = study.reports.order_by("revision").last()
    reason = given_reason(reason) if earlier else ""
    report = Report.objects.create(
        kind=Report.Kind.MIX_DESIGN,
        number=earlier.number if earlier else next_number_this_year("R"),
        revision=earlier.revision + 1 if earlier else 1,
        replaces=earlier,
        title=TITLE,
        subject=subject_of(content["facts"]),
        project=study.sample.project,
        study=study,
        content={**content, "reason": reason, "authorised_by": actor.name},
    )
    report.draws_on.set(tests)
    if earlier and earlier.status == Report.Standing.CURRENT:
        retire(actor, earlier, Report.Standing.SUPERSEDED, reason)
    audit.log(actor, "created", report, [audit.change("study", None, study.number)], reason, report.evidence)
    settle(actor, report)
    jobs.enqueue(issue_report, report.job_key, report_id=report.pk)
    return report


@writing()
def withdraw_design(actor: User, report: Report, reason: str) -> Report:
    """Withdraw a design report or a summary."""
    REVIEW.require(actor)
    report = current(report, None)
    if not report.gathers_tests:
        raise WrongState(f"{report} stands or falls with its {report.kind}. Withdraw that.")
    if report.status != Report.Standing.CURRENT:
        raise WrongState(f"{report} is {report.status} already.")
    retire(actor, report, Report.Standing.WITHDRAWN, given_reason(reason))
    return report


@writing()
def retry_report(actor: User, report: Report) -> None:
    RECORD.require(actor)
    if report.issued_at:
        raise WrongState(f"{report} has been issued, and its file is never made again.")
    jobs.retry(report.job_key)
    audit.log(actor, "retried", report)


def stored_pdf(report: Report) -> bytes:
    if report.awaits_seal and (job := report.job):
        raise WrongState(f"{report} is not issued yet, because it could not be sealed. {job.error}")
    if not report.issued_at:
        raise WrongState(f"The PDF of {report} has not been made yet. Try again in a moment.")
    return files.read(report.sha256, f"The file of {report}")


def preview_pdf(record: Worksheet) -> bytes:
    return Document(record, None, clock.now()).render().content


def project_archive(reports: QuerySet[Report], *, short_names: bool = False) -> IO[bytes]:
    """The current ones among these, as a zip file that is ready to read."""
    current_ones = reports.filter(status=Report.Standing.CURRENT).exclude(issued_at=None).prefetch_related(None)
    if not current_ones.exists():
        raise WrongState("This project has no current report to download.")
    stream = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(stream, "w") as archive:
        doubted = []
        named = Worksheet.objects.only("kind", "method", "number", "particulars")
        covered = Prefetch("worksheets", named, "covered")
        in_order = current_ones.prefetch_related(covered).order_by("number")  # type: ignore[no-redef]
        for report in in_order.iterator(200):
            name = report.short_file_name if short_names else report.file_name
            archive.writestr(name, stored_pdf(report))
            if report.under_review:
                doubted.append((name, report))
        if doubted:
            notice = {"reports": doubted, "lab": Lab.get(), "today": clock.today()}
            archive.writestr(UNDER_REVIEW_NOTICE, render_to_string("reports/under_review.txt", notice))
    stream.seek(0)
    return stream
