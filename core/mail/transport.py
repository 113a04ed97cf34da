"""Handing one message to the mail server, within a time limit, and learning what the server said."""

import smtplib
import socket
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address

from core.records.refusals import WrongState
from core.webhooks.deadline import Deadline
from standards.control_characters import on_one_line

NOT_SET_UP = "No mail is set up on this server. An administrator can set EMAIL_URL and SUBGRADE_MAIL_FROM."
LONGEST_ANSWER = 300  # characters


class NoMail(WrongState):
    code = "no-mail"


class NotSent(WrongState):
    """The server did not take the message this time. It may later."""

    code = "not-sent"


class Rejected(NotSent):
    """The server will never take the message as it is."""


def require_mail(advice: str = "") -> None:
    if not settings.MAIL_IS_SET_UP:
        raise NoMail(f"{NOT_SET_UP} {advice}".strip())


class _WatchedBackend(EmailBackend):
    """Django's backend, which shows each socket to `watch` before anything is read from it."""

    watch: Callable[[socket.socket], None]

    @property
    def connection_class(self) -> Any:
        watch = self.watch

        class Plain(smtplib.SMTP):
            def _get_socket(self, host: str, port: int, timeout: float) -> socket.socket:
                connected = socket.create_connection((host, port), timeout)
                watch(connected)
                connected.settimeout(timeout)
                return connected

        class Secure(smtplib.SMTP_SSL, Plain):
            pass

        return Secure if self.use_ssl else Plain


def hand_over(message: EmailMessage, seconds: float) -> str:
    """Send a message that has one recipient, and give the server's answer. Never call this inside `writing()`."""
    require_mail()
    backend = get_connection()
    if not isinstance(backend, EmailBackend):
        backend.send_messages([message])
        return "EMAIL_URL names no mail server, so the message was only written out."
    answer = ""
    try:
        with ExitStack() as cleanup:
            server = _open(Deadline(seconds), cleanup)
            answer = _converse(server, message, seconds)
    except OSError as fault:
        # Once the server has taken the message, a fault in parting changes nothing.
        if not answer:
            raise _explained(fault) from None
    return answer


def _open(deadline: Deadline, cleanup: ExitStack) -> smtplib.SMTP:
    backend = _WatchedBackend()

    def close() -> None:
        with suppress(OSError):
            backend.close()

    def watch(connected: socket.socket) -> None:
        cleanup.enter_context(deadline.watching(connected))
        cleanup.callback(close)

    backend.watch = watch
    backend.open()
    assert backend.connection
    return backend.connection


def _converse(server: smtplib.SMTP, message: EmailMessage, seconds: float) -> str:
    server.ehlo_or_helo_if_needed()
    _accepted("the sender", *server.mail(sanitize_address(message.from_email, "utf-8")))
    _accepted("the address", *server.rcpt(sanitize_address(message.to[0], "utf-8")))
    if server.sock:
        # Giving up on a server that is still checking the files would send them twice.
        server.sock.settimeout(seconds)
    content = message.message().as_bytes(linesep="\r\n")  # type: ignore[call-arg]
    answer = _accepted("the message", *server.data(content))
    if server.sock:
        server.sock.settimeout(server.timeout)
    return answer


def _words(code: int, reply: bytes | str) -> str:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return on_one_line(f"{code} {text}")[:LONGEST_ANSWER]


def _accepted(what: str, code: int, reply: bytes) -> str:
    if not 200 <= code < 300:
        raise _refusal(what, code, reply)
    return _words(code, reply)


def _refusal(what: str, code: int, reply: bytes | str) -> NotSent:
    if 500 <= code < 600:
        return Rejected(f"The mail server refused {what}: {_words(code, reply)}")
    if 400 <= code < 500:
        return NotSent(f"The mail server put off {what}: {_words(code, reply)}")
    return NotSent("The answer was not that of a mail server. Check the host and port in EMAIL_URL.")


def _explained(fault: OSError) -> NotSent:
    if isinstance(fault, smtplib.SMTPAuthenticationError):
        return _refusal("the user name or password", fault.smtp_code, fault.smtp_error)
    if isinstance(fault, smtplib.SMTPDataError):
        return _refusal("the message", fault.smtp_code, fault.smtp_error)
    if isinstance(fault, smtplib.SMTPResponseException):
        return _refusal("the connection", fault.smtp_code, fault.smtp_error)
    if isinstance(fault, TimeoutError) or isinstance(fault.__context__, TimeoutError):
        return NotSent("The mail server did not answer in time.")
    if isinstance(fault, smtplib.SMTPServerDisconnected):
        return NotSent("The mail server dropped the connection.")
    cause = on_one_line(fault.strerror or str(fault))[:LONGEST_ANSWER].rstrip(".")
    return NotSent(f"The mail server could not be reached: {cause}.")
