"""Keeping a project's recipients, and sending them reports."""

from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Q, QuerySet

from core import audit, jobs
from core.accounts.permissions import RECORD
from core.mail.headers import checked_address
from core.mail.transport import require_mail
from core.models import Job, User
from core.records import clock, editing
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from reports.models import Report
from reports.sending import outbox
from reports.sending.models import Mail, MailItem, Recipient
from reports.sending.sizes import too_large
from samples.models import Project
from standards.control_characters import on_one_line, without_controls

MOST_RECIPIENTS = 25
MOST_AT_ONCE = 200  # reports
# Sending the same report again within this time is taken for a second click.
SECOND_CLICK = timedelta(minutes=1)
DOWNLOAD_INSTEAD = "Until then, download the reports and send them yourself."


def recipients_of(project: Project) -> QuerySet[Recipient]:
    return Recipient.objects.filter(project=project, is_active=True).order_by("id")


@writing()
def add_recipient(actor: User, project: Project, name: str, email: str) -> Recipient:
    """Someone who was removed comes back with the record of what they hold."""
    RECORD.require(actor)
    email = checked_address(email)
    recipient = Recipient.objects.filter(project=project, email__iexact=email).first()
    if recipient and recipient.is_active:
        raise Refused.at("email", f"{recipient} is a recipient already.")
    if recipients_of(project).count() >= MOST_RECIPIENTS:
        raise Refused(f"A project has up to {MOST_RECIPIENTS} recipients. Remove one first.")
    recipient = recipient or Recipient(project=project, email=email)
    recipient.name = on_one_line(name).strip()
    recipient.is_active = True
    editing.validate(recipient)
    recipient.save()
    audit.log(actor, "recipient-added", project, reason=str(recipient))
    return recipient


@writing()
def remove_recipient(actor: User, recipient: Recipient) -> None:
    RECORD.require(actor)
    if not Recipient.objects.filter(pk=recipient.pk, is_active=True).update(is_active=False):
        raise WrongState(f"{recipient} has been removed already.")
    waiting = recipient.mails.filter(state=Mail.State.WAITING).exclude(job__state=Job.State.RUNNING)
    for mail in waiting.select_related("job"):
        _cancel(mail, "The recipient was removed.")
    audit.log(actor, "recipient-removed", recipient.project, reason=str(recipient))


def chosen_reports(project: Project, ids: Sequence[int]) -> list[Report]:
    """Give these reports, provided that each is the project's, current and issued."""
    if not ids:
        raise Refused.at("reports", "Choose at least one report.")
    if len(ids) > MOST_AT_ONCE:
        raise Refused.at("reports", f"Choose up to {MOST_AT_ONCE} reports at a time.")
    reports = list(project.reports.filter(pk__in=ids).defer("content", "search_text").order_by("number"))
    if len(reports) != len(set(ids)):
        raise Refused.at("reports", f"Choose only among the reports of {project}.")
    for report in reports:
        if report.status != Report.Standing.CURRENT:
            raise WrongState(f"{report} is {report.status}. Choose only current reports.")
        require_issued(report)
    return reports


def require_issued(report: Report) -> None:
    if not report.issued_at:
        raise WrongState(f"The PDF of {report} has not been made yet. Try again in a moment.")


def require_mailable(report: Report) -> None:
    require_issued(report)
    if fault := too_large(report):
        raise WrongState(fault)


def _chosen_recipients(project: Project, ids: Sequence[int] | None) -> list[Recipient]:
    everyone = list(recipients_of(project))
    if not everyone:
        raise WrongState(f"{project} has no recipients. Add them on its Sending tab.")
    if ids is None:
        return everyone
    chosen = [recipient for recipient in everyone if recipient.pk in ids]
    if not chosen or len(chosen) != len(set(ids)):
        raise Refused.at("recipients", f"Choose at least one recipient, and only among those of {project}.")
    return chosen


def _already_served(reports: Sequence[Report], *, again: bool) -> set[tuple[int, int]]:
    """Give the ids of each recipient and report that need no further mail."""
    sent = Q(mail__state=Mail.State.SENT)
    if again:
        sent &= Q(mail__sent_at__gt=clock.now() - SECOND_CLICK)
    items = MailItem.objects.filter(report__in=reports, is_attached=True, left_out_because="")
    served = items.filter(sent | Q(mail__in=Mail.objects.on_the_way()))
    return set(served.values_list("mail__recipient", "report"))


@writing()
def send_reports(
    actor: User,
    project: Project,
    reports: Sequence[int],
    recipients: Sequence[int] | None = None,
    note: str = "",
    *,
    again: bool = False,
) -> list[Mail]:
    """Mail each recipient those of the reports that they lack. With `again`, they get those that they have too."""
    RECORD.require(actor)
    require_mail(DOWNLOAD_INSTEAD)
    chosen = chosen_reports(project, reports)
    for report in chosen:
        require_mailable(report)
    served = _already_served(chosen, again=again)
    mails = []
    for recipient in _chosen_recipients(project, recipients):
        items = [outbox.item_for(report) for report in chosen if (recipient.pk, report.pk) not in served]
        mails += outbox.post(actor, recipient, items, without_controls(note).strip())
    if not mails and again:
        raise WrongState("That was sent within the last minute, or is on its way. Nothing more was sent.")
    if not mails:
        raise WrongState("Everyone chosen has that already, or it is on its way. To repeat it, choose to send again.")
    audit.log(actor, "sending-asked", project, reason=", ".join(map(str, chosen)))
    return mails


def _unsent(mail: Mail) -> Mail:
    mail = Mail.objects.select_related("job", "recipient", "project").get(pk=mail.pk)
    if not mail.is_unsent:
        raise WrongState(f"That mail is no longer waiting: its outcome is “{mail.outcome}”.")
    if mail.job and mail.job.state == Job.State.RUNNING:
        raise WrongState("That mail is being sent just now. Look again in a moment.")
    return mail


@writing()
def retry_mail(actor: User, mail: Mail) -> Mail:
    RECORD.require(actor)
    require_mail(DOWNLOAD_INSTEAD)
    mail = _unsent(mail)
    if not mail.recipient.is_active:
        raise WrongState(f"{mail.name} is no longer a recipient of {mail.project}.")
    Mail.objects.filter(pk=mail.pk).update(state=Mail.State.WAITING, answer="")
    # The job of a refused mail ended as done.
    Job.objects.filter(key=outbox.job_key(mail)).update(state=Job.State.WAITING, error="", finished_at=None)
    jobs.retry(outbox.job_key(mail))
    audit.log(actor, "mail-retried", mail.project, reason=f"To {mail.addressee}")
    return Mail.objects.get(pk=mail.pk)


@writing()
def cancel_mail(actor: User, mail: Mail) -> Mail:
    RECORD.require(actor)
    mail = _unsent(mail)
    _cancel(mail, f"{actor.name} cancelled it. {mail.explanation}".strip())
    audit.log(actor, "mail-cancelled", mail.project, reason=f"To {mail.addressee}")
    return mail


def _cancel(mail: Mail, why: str) -> None:
    mail.state = Mail.State.CANCELLED
    mail.answer = why
    mail.save(update_fields=["state", "answer"])
    Job.objects.filter(key=outbox.job_key(mail)).update(state=Job.State.DONE, error="", finished_at=clock.now())
