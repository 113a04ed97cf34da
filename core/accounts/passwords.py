"""Checking a password. Wrong ones are counted together, whether at login, at signing or over the API."""

from datetime import timedelta
from math import ceil
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from core.models import PasswordAttempt, User
from core.records import clock
from core.records.refusals import Refused, Throttled
from core.records.transactions import writing

MOST_WRONG, WINDOW = 5, timedelta(minutes=15)


@writing()
def _attempt(username: str) -> None:
    """An attempt counts as wrong until it proves right, so guesses made all at once are limited too."""
    PasswordAttempt.objects.filter(at__lte=clock.now() - WINDOW).delete()
    recent = list(PasswordAttempt.objects.filter(username=username).order_by("at"))
    if len(recent) >= MOST_WRONG:
        minutes = ceil((recent[0].at + WINDOW - clock.now()).total_seconds() / 60)
        raise Throttled(f"Too many wrong passwords. Try again in {minutes} min, or have the password reset.")
    PasswordAttempt.objects.create(username=username, at=clock.now())


def forget_attempts(username: str) -> None:
    PasswordAttempt.objects.filter(username=username).delete()


def prove(person: User, password: str, field: str = "password") -> None:
    """Outside any transaction, or a refusal would roll the count back."""
    _attempt(person.username)
    if not person.check_password(password):
        raise Refused.at(field, "That is not your password, so nothing was done.")
    forget_attempts(person.username)


class ThrottledBackend(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> Any:
        name = (username or "").lower()[:60]
        _attempt(name)
        if person := super().authenticate(request, username, password, **more):
            forget_attempts(name)
        return person
