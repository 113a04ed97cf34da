"""The rules for a promised date and an assigned person, which a sample and its tests share."""

from datetime import date, timedelta

from django.db.models import Q, QuerySet

from core.accounts.permissions import RECORD
from core.models import User
from samples.limits import EARLIEST_YEAR

PLAN_FIELDS = ("promised_on", "assigned_to")
SATURDAY = 5


def assignable(already: int | None = None) -> QuerySet[User]:
    """Give the people who can be assigned work. Someone who has it `already` stays on the list."""
    return User.objects.filter(Q(is_active=True, role__in=RECORD.roles) | Q(pk=already)).order_by("name", "pk")


def assignee_fault(person: User | None) -> str:
    """Say why work cannot be assigned to this person. This is empty when it can."""
    if person is None or RECORD.held_by(person):
        return ""
    if not person.is_active:
        return f"{person} can no longer log in. Choose someone else."
    return f"{person} is a {person.role}, and cannot record tests. Choose {RECORD.holders}."


def promise_fault(day: date | None) -> str:
    if day and day.year < EARLIEST_YEAR:
        return "Check the year."
    return ""


def working_days_after(day: date, count: int) -> date:
    """Count Monday to Friday. Holidays are not known."""
    for _ in range(count):
        day += timedelta(days=1)
        while day.weekday() >= SATURDAY:
            day += timedelta(days=1)
    return day
