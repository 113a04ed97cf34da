"""The job that sends one mail."""

from django.conf import settings

from core import audit, jobs
from core.mail import courier, headers, transport
from core.records import clock
from core.records.transactions import writing
from reports.models import Report
from reports.sending import copies
from reports.sending.message import compose
from reports.sending.models import Mail, MailItem, News
from reports.sending.sizes import too_large

# Each wait is four times the last, from 4 s: about an hour and a half in all.
ATTEMPTS = 7
# A whole exchange may take this many times `EMAIL_TIMEOUT`, which is well within a job's lease.
TIMEOUTS_IN_ALL = 6


def deliver(mail_id: int) -> None:
    """A fault that may pass is raised, so that the job is tried again."""
    mail, items = _begin(mail_id)
    if not items:
        return
    for item in items:
        if item.is_attached and (fault := too_large(item.report)):
            _record_refusal(mail, items, fault)
            return
    try:
        answer = transport.hand_over(compose(mail, items), TIMEOUTS_IN_ALL * settings.EMAIL_TIMEOUT)
    except transport.Rejected as refusal:
        _record_refusal(mail, items, refusal.message)
    else:
        _record_sent(mail, items, answer)


deliver_mail = jobs.job_task(deliver, ATTEMPTS, hand_over=courier.dispatch)


@writing()
def _begin(mail_id: int) -> tuple[Mail, list[MailItem]]:
    """Give what the mail is to hold, as things stand now. It may have waited for a long time."""
    mail = Mail.objects.select_related("project", "recipient", "sender").get(pk=mail_id)
    if mail.state != Mail.State.WAITING:
        return mail, []
    items = list(mail.items.filter(left_out_because="").select_related("report"))
    for item in items:
        item.left_out_because = _reason_to_leave_out(mail, item)
        if not item.left_out_because:
            item.news = copies.news_of(item.report)
    MailItem.objects.bulk_update(items, ["news", "left_out_because"])
    items = [item for item in items if not item.left_out_because]
    if items:
        mail.attempts += 1
        mail.message_id = mail.message_id or headers.new_message_id()
    else:
        mail.state = Mail.State.CANCELLED
        mail.answer = "Nothing was left to send."
    mail.save()
    return mail, items


def _reason_to_leave_out(mail: Mail, item: MailItem) -> str:
    report = item.report
    if not mail.recipient.is_active:
        return "the recipient was removed"
    if not item.is_attached:
        known = mail.recipient.copies.filter(report__number=report.number, is_outdated=False)
        return "they know how it stands" if known.exists() else ""
    if report.status != Report.Standing.CURRENT:
        return f"it was {report.status} before the mail went"
    since = mail.recipient.mails.filter(state=Mail.State.SENT, sent_at__gt=mail.created_at)
    if report.mail_items.filter(mail__in=since, is_attached=True, left_out_because="").exists():
        return "they got it in another mail"
    return ""


@writing()
def _record_sent(mail: Mail, items: list[MailItem], answer: str) -> None:
    Mail.objects.filter(pk=mail.pk).update(state=Mail.State.SENT, sent_at=clock.now(), answer=answer)
    copies.record_told(mail.recipient, items)
    events = []
    for item in items:
        action = "sent" if item.is_attached else "notice-sent"
        reason = f"To {mail.addressee}"
        if item.news != News.CURRENT or not item.is_attached:
            reason += f", saying that it is {News(item.news).label.lower()}"
        events.append(audit.event_for(mail.sender, action, item.report, (), reason))
    audit.log_all(events)


@writing()
def _record_refusal(mail: Mail, items: list[MailItem], answer: str) -> None:
    Mail.objects.filter(pk=mail.pk).update(state=Mail.State.REFUSED, answer=answer)
    reason = f"To {mail.addressee}. {answer}"
    audit.log_all([audit.event_for(None, "not-sent", item.report, (), reason) for item in items])
