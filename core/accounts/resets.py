"""Resetting a forgotten password with a link that works once: by mail, or from the server's command line."""

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.mail import send_mail
from django.urls import reverse

from core import jobs
from core.accounts.people import store_password, with_password
from core.models import Lab, User
from core.records import clock
from core.records.refusals import Forbidden
from core.records.transactions import writing


class _LinkTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        """A link works only while this stays the same."""
        value = super()._make_hash_value(user, timestamp)
        if not user.access_version:
            return value
        return f"{value}:{user.access_version}"


def reset_path(person: User) -> str:
    return reverse("password-reset", args=[person.pk, _LinkTokens().make_token(person)])


def ask_for_reset(email: str, site: str) -> None:
    """Says nothing of whether the address is known. Each person gets one mail in ten minutes at most."""
    for person in User.objects.filter(email__iexact=email, is_active=True) if settings.MAIL_IS_SET_UP else ():
        key = f"password-reset:{person.pk}:{int(clock.now().timestamp()) // 600}"
        jobs.enqueue(mail_reset_link, key, person_id=person.pk, site=site)


@jobs.job_task
def mail_reset_link(person_id: int, site: str) -> None:
    person = User.objects.get(pk=person_id)
    if not person.is_active:
        return
    body = (
        f"To set a new password for {person.username}, open this link within two hours:\n\n"
        f"{site}{reset_path(person)}\n\n"
        "If you did not ask for this, there is nothing to do.\n"
    )
    send_mail(f"{Lab.get().name_on_one_line}: your password", body, None, [person.email])


def person_for(pk: int, token: str) -> User:
    person = User.objects.filter(pk=pk, is_active=True).first()
    if person is None or not _LinkTokens().check_token(person, token):
        raise Forbidden("This link has been used, or is too old. Ask for another, or ask a manager.")
    return person


def reset_password(pk: int, token: str, password: str) -> None:
    hashed = with_password(person_for(pk, token), password).password
    with writing():
        person = person_for(pk, token)
        store_password(person, person, hashed)
