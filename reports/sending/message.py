"""What a mail says."""

from collections.abc import Sequence
from contextlib import suppress

from django.core.mail import EmailMessage
from django.urls import reverse

from core.mail import headers
from core.models import Lab
from reports.sending.models import Mail, MailItem, News
from reports.services import stored_pdf

# None of these gives a reason. That is for the lab to give, in its own words.
NOTICES: dict[str, str] = {
    News.CURRENT: "Its review has ended. The report stands as it was issued.",
    News.UNDER_REVIEW: (
        "It is UNDER REVIEW. We are checking whether it needs to be corrected. Ask us before you rely on its results."
    ),
    News.SUPERSEDED: "It has been SUPERSEDED, and its results must not be used.",
    News.WITHDRAWN: "It has been WITHDRAWN. Its results must not be used, in this or any earlier revision.",
}


def compose(mail: Mail, items: Sequence[MailItem]) -> EmailMessage:
    message = headers.message_to(mail.name, mail.recipient.email, _subject(mail, items), _body(mail, items))
    message.extra_headers["Message-ID"] = mail.message_id
    if mail.sender is None:
        message.extra_headers["Auto-Submitted"] = "auto-generated"
    elif mail.sender.email:
        # A sender's faulty address is no reason to hold the reports back.
        with suppress(ValueError):
            message.extra_headers["Reply-To"] = headers.mailbox(mail.sender.name, mail.sender.email)
    for item in items:
        if item.is_attached:
            message.attach(item.report.file_name, stored_pdf(item.report), "application/pdf")
    return message


def _subject(mail: Mail, items: Sequence[MailItem]) -> str:
    first = items[0]
    if len(items) > 1 and all(item.is_attached for item in items):
        about = f"{len(items)} reports"
    elif len(items) > 1:
        about = f"changes to {len(items)} reports"
    elif first.news != News.CURRENT:
        about = f"report {first.report} is {News(first.news).label.lower()}"
    elif first.is_attached:
        about = f"report {first.report}"
    else:
        about = f"report {first.report} is confirmed"
    return f"{mail.project.name}: {about}"


def _body(mail: Mail, items: Sequence[MailItem]) -> str:
    lab = Lab.get()
    project = mail.project
    named = f"{project.name} ({project.reference})" if project.reference else project.name
    paragraphs = [f"Dear {mail.name},", mail.note]
    if attached := [item for item in items if item.is_attached]:
        these = "This report is" if len(attached) == 1 else f"These {len(attached)} reports are"
        paragraphs.append(f"{these} attached, for {named}:")
        paragraphs += [_entry(item, lab) for item in attached]
    if notices := [item for item in items if not item.is_attached]:
        these = "a report" if len(notices) == 1 else "reports"
        paragraphs.append(f"We have news of {these} that we sent you, for {named}:")
        paragraphs += [_entry(item, lab) for item in notices]
    signature = (mail.sender.name if mail.sender else "", lab.name, lab.address)
    paragraphs.append("\n".join(filter(None, signature)))
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def _entry(item: MailItem, lab: Lab) -> str:
    report = item.report
    lines = [f"{report}: {report.title}", report.subject]
    if item.is_attached and report.revision > 1:
        lines.append(f"It replaces all earlier revisions of {report.number}, which must not be used.")
    if item.news != News.CURRENT or not item.is_attached:
        lines.append(NOTICES[item.news])
    if lab.site() and report.issued_at:
        lines.append(f"How it stands today: {lab.site()}{reverse('verify-report', args=[report.code])}")
    return "\n  ".join(filter(None, lines))
