"""The test message that a manager sends from the lab's settings."""

from django.conf import settings

from core import audit
from core.accounts.permissions import MANAGE
from core.mail import headers, transport
from core.models import Lab, User

BODY = "{name} sent this from Subgrade to test the lab's mail. It works, and there is nothing to do.\n"


def send_test_message(actor: User, email: str) -> str:
    """Give the server's answer. The manager waits for it, outside the write lock."""
    MANAGE.require(actor)
    transport.require_mail()
    address = headers.checked_address(email)
    lab = Lab.get()
    message = headers.message_to("", address, f"{lab.name}: a test message", BODY.format(name=actor.name))
    answer = transport.hand_over(message, settings.EMAIL_TIMEOUT)
    audit.log(actor, "mail-tested", lab, reason=f"To {address}")
    return answer
