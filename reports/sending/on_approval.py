"""Sending each report as it is issued, for the projects that are set to."""

from datetime import timedelta

from core import audit
from core.accounts.permissions import REVIEW
from core.mail.transport import require_mail
from core.models import Event, Job, User
from core.records import clock
from core.records.transactions import writing
from reports.models import Report
from reports.sending import outbox
from reports.sending.models import Mail, Recipient, SendOnApproval
from reports.sending.sizes import fit_one_mail
from samples.models import Project

# A mail waits this long at most for the project's next PDF, so that tests that were signed together go together.
LONGEST_WAIT = timedelta(minutes=2)


def sends_on_approval(project: Project) -> bool:
    return SendOnApproval.objects.filter(project=project).exists()


@writing()
def set_send_on_approval(actor: User, project: Project, *, is_on: bool) -> None:
    REVIEW.require(actor)
    if is_on == sends_on_approval(project):
        return
    if is_on:
        require_mail()
        SendOnApproval.objects.create(project=project)
        audit.log(actor, "sending-turned-on", project)
    else:
        SendOnApproval.objects.filter(project=project).delete()
        audit.log(actor, "sending-turned-off", project)


def send_issued(event: Event) -> None:
    """A calibration has no project, so its record is never sent."""
    rule = SendOnApproval.objects.filter(project__reports=event.subject_id).first()
    if rule is None:
        return
    signed = Report.objects.filter(project=rule.project_id, status=Report.Standing.CURRENT, created_at__gte=rule.since)
    if report := signed.filter(pk=event.subject_id).first():
        for recipient in Recipient.objects.filter(project=rule.project_id, is_active=True).order_by("id"):
            _add(recipient, report)
    due_at = clock.now()
    if signed.filter(issued_at=None).exists():
        due_at += LONGEST_WAIT
    gathering = Mail.objects.on_the_way().filter(project=rule.project_id, sender=None, attempts=0)
    Job.objects.filter(pk__in=gathering.values("job"), state=Job.State.WAITING).update(due_at=due_at)


def _add(recipient: Recipient, report: Report) -> None:
    """The job counts its attempt under the write lock, so a mail with none can still take a report."""
    item = outbox.item_for(report)
    mail = Mail.objects.on_the_way().filter(recipient=recipient, sender=None, attempts=0).order_by("id").last()
    if mail and fit_one_mail([*mail.items.select_related("report"), item]):
        outbox.add_items(mail, [item])
    else:
        outbox.post(None, recipient, [item])
