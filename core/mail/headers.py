"""Users' text in a mail's headers, where it must stay text."""

from email.header import Header
from email.utils import formataddr, make_msgid, parseaddr

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.mail.message import sanitize_address
from django.core.validators import validate_email

from core.models import Lab
from core.records.refusals import Refused
from standards.control_characters import on_one_line

NOT_AN_ADDRESS = "Give one email address, such as name@example.org."
LONGEST_WORD = 64  # characters of encoded text, so that the first word fits beside the name of its header
LONGEST_ADDRESS = 254  # characters, by RFC 5321


def checked_address(text: str, field: str = "email") -> str:
    """Give the address without the space around it, or refuse one that mail could not be sent to."""
    address = text.strip()
    local_part = address.rpartition("@")[0]
    if len(address) > LONGEST_ADDRESS or not local_part.isascii() or '"' in local_part or "=?" in local_part:
        raise Refused.at(field, NOT_AN_ADDRESS)
    try:
        validate_email(address)
        sanitize_address(address, "utf-8")
    except (ValidationError, ValueError):
        raise Refused.at(field, NOT_AN_ADDRESS) from None
    return address


def _is_plain(text: str) -> bool:
    """A mail program would decode text that only looks encoded, so that is not plain either."""
    return text.isascii() and "=?" not in text


def _encoded(text: str) -> str:
    return " ".join(Header(text, "utf-8", LONGEST_WORD).encode().split())


def mailbox(name: str, address: str) -> str:
    name = on_one_line(name)
    address = sanitize_address(address, "utf-8")
    if _is_plain(name):
        return formataddr((name, address))
    return f"{_encoded(name)} <{address}>"


def new_message_id() -> str:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return make_msgid(domain=domain if domain and domain.isascii() else "localhost")


def message_to(name: str, address: str, subject: str, body: str) -> EmailMessage:
    """Start a message to one person. It is from the lab by name, unless `SUBGRADE_MAIL_FROM` has a name of its own."""
    sender_name, sender = parseaddr(settings.DEFAULT_FROM_EMAIL)
    try:
        from_line = mailbox(sender_name or Lab.get().name, sender)
    except ValueError:
        raise Refused("SUBGRADE_MAIL_FROM is not an email address. An administrator can correct it.") from None
    subject = on_one_line(subject)
    if not _is_plain(subject):
        subject = _encoded(subject)
    headers = {"From": from_line, "To": mailbox(name, address), "Message-ID": new_message_id()}
    return EmailMessage(subject, body, sender, [address], headers=headers)
