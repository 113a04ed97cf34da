"""What is to be broken, and when."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import QuerySet

from core.models import Status
from core.records import clock
from tests_app.models import LabTest


class Schedule(NamedTuple):
    overdue: list[LabTest]
    today: list[LabTest]
    this_week: list[LabTest]  # the six days after today
    later: list[LabTest]

    @property
    def pressing(self) -> list[LabTest]:
        return [*self.overdue, *self.today, *self.this_week]


def curing() -> QuerySet[LabTest]:
    waiting = LabTest.objects.filter(status=Status.DRAFT, due_on__isnull=False)
    return (
        waiting.select_related("sample", "study")
        .defer("answer", "sources", "study__plan", "study__batch")
        .order_by("due_on", "number")
    )


def schedule() -> Schedule:
    today = clock.today()
    found = Schedule([], [], [], [])
    for test in curing():
        assert test.due_on is not None
        if test.due_on < today:
            found.overdue.append(test)
        elif test.due_on == today:
            found.today.append(test)
        elif test.due_on < today + timedelta(days=7):
            found.this_week.append(test)
        else:
            found.later.append(test)
    return found
