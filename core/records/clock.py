"""The time. Instants are UTC; a date is the date in the lab's time zone."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime

from django.utils import timezone

_pretended: ContextVar[datetime | None] = ContextVar("pretended", default=None)


def now() -> datetime:
    return _pretended.get() or timezone.now()


def today() -> date:
    return date_of(now())


def date_of(moment: datetime) -> date:
    from core.models import Lab

    return moment.astimezone(Lab.get().zone).date()


def written(day: date) -> str:
    """As people read it anywhere: 3 Aug 2027."""
    return f"{day.day} {day:%b %Y}"


@contextmanager
def pretend(moment: datetime) -> Iterator[None]:
    """For building the demo lab's past. Nothing that a request can reach calls this."""
    token = _pretended.set(moment)
    try:
        yield
    finally:
        _pretended.reset(token)
