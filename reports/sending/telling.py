"""Telling those who were sent a report that it has been revised or withdrawn, or is under review or cleared."""

from collections import defaultdict
from collections.abc import Sequence

from core import audit
from core.accounts.permissions import REVIEW
from core.mail.transport import require_mail
from core.models import User
from core.records import clock
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from reports.sending import copies, outbox
from reports.sending.copies import Prompt
from reports.sending.models import Mail, MailItem, Recipient
from reports.sending.services import require_mailable
from samples.models import Project
from standards.control_characters import without_controls


def prompts_of(project: Project, reports: Sequence[int] | None = None) -> list[Prompt]:
    """Give those about any revision of these reports, or else all the project's."""
    untold = copies.untold().filter(recipient__project=project)
    if reports is not None:
        untold = untold.filter(report__number__in=project.reports.filter(pk__in=reports).values("number"))
    return copies.prompts(untold)


def open_prompts(project: Project, reports: Sequence[int] | None) -> list[Prompt]:
    prompts = prompts_of(project, reports)
    if not prompts:
        raise WrongState("Nobody is waiting to be told. They know already, or the mail is on its way.")
    return prompts


@writing()
def tell(actor: User, project: Project, reports: Sequence[int] | None = None, note: str = "") -> list[Mail]:
    """Mail each holder the new revision, or else a notice. Someone who is no longer a recipient gets no mail."""
    REVIEW.require(actor)
    require_mail("Until then, tell them yourself, and record that you did.")
    prompts = open_prompts(project, reports)
    items: dict[Recipient, list[MailItem]] = defaultdict(list)
    for prompt in prompts:
        for copy in prompt.copies:
            if copy.recipient.is_active:
                if prompt.needs_file(copy):
                    require_mailable(prompt.report)
                items[copy.recipient].append(outbox.item_for(prompt.report, is_attached=prompt.needs_file(copy)))
    if not items:
        raise WrongState("They are no longer recipients. Add them again, or record that they were told another way.")
    mails = []
    for recipient, own in items.items():
        mails += outbox.post(actor, recipient, own, without_controls(note).strip())
    audit.log(actor, "sending-asked", project, reason=" ".join(prompt.statement for prompt in prompts))
    return mails


@writing()
def record_told(
    actor: User,
    project: Project,
    how: str,
    reports: Sequence[int] | None = None,
    recipients: Sequence[int] | None = None,
) -> list[Mail]:
    """Record that the holders, or these among them, were told in some other way. Nothing is mailed."""
    REVIEW.require(actor)
    how = without_controls(how).strip()
    if not how:
        raise Refused.at("how", "Say how they were told. It is kept in the history.")
    items: dict[Recipient, list[MailItem]] = defaultdict(list)
    for prompt in open_prompts(project, reports):
        for recipient in prompt.recipients:
            if recipients is None or recipient.pk in recipients:
                items[recipient].append(outbox.item_for(prompt.report, is_attached=False))
    if not items:
        raise Refused.at("recipients", "Choose among those who have yet to be told.")
    return [_record(actor, recipient, own, how) for recipient, own in items.items()]


def _record(actor: User, recipient: Recipient, items: list[MailItem], how: str) -> Mail:
    mail = outbox.new_mail(actor, recipient, how)
    mail.state = Mail.State.TOLD
    mail.sent_at = clock.now()
    mail.save()
    outbox.add_items(mail, items)
    copies.record_told(recipient, items)
    audit.log_all([audit.event_for(actor, "told", item.report, (), f"{recipient}: {how}") for item in items])
    return mail
