"""Writing mails and their jobs, in the transaction that asks for them."""

from collections.abc import Iterable

from core import jobs
from core.models import User
from reports.models import Report
from reports.sending.copies import news_of
from reports.sending.delivery import deliver_mail
from reports.sending.models import Mail, MailItem, Recipient
from reports.sending.sizes import in_mails


def job_key(mail: Mail) -> str:
    return f"mail:{mail.pk}"


def item_for(report: Report, *, is_attached: bool = True) -> MailItem:
    return MailItem(report=report, is_attached=is_attached, news=news_of(report))


def new_mail(sender: User | None, recipient: Recipient, note: str) -> Mail:
    return Mail(project_id=recipient.project_id, recipient=recipient, name=recipient.name, sender=sender, note=note)


def add_items(mail: Mail, items: list[MailItem]) -> None:
    for item in items:
        item.mail = mail
    MailItem.objects.bulk_create(items)


def post(sender: User | None, recipient: Recipient, items: Iterable[MailItem], note: str = "") -> list[Mail]:
    """Write as many mails to one recipient as these items need."""
    mails = []
    for load in in_mails(items):
        mail = new_mail(sender, recipient, note)
        mail.save()
        add_items(mail, load)
        mail.job = jobs.enqueue(deliver_mail, job_key(mail), mail_id=mail.pk)
        mail.save(update_fields=["job"])
        mails.append(mail)
    return mails
