"""A run of whole days in the lab's time zone."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from urllib.parse import urlencode

from core.models import Lab
from core.records import clock

# A day at either end of the calendar may have no instant in UTC, so dates beyond these are taken as these.
EARLIEST = date(1900, 1, 1)
LATEST = date(9000, 1, 1)


@dataclass(frozen=True)
class Period:
    """Both days are included. An end that is None is open."""

    first: date | None = None
    last: date | None = None

    @classmethod
    def month_of(cls, day: date) -> "Period":
        _, length = calendar.monthrange(day.year, day.month)
        return cls(day.replace(day=1), day.replace(day=length))

    @property
    def start(self) -> datetime:
        return _midnight(_within_reach(self.first or EARLIEST))

    @property
    def end(self) -> datetime:
        """The first instant after it, which is where the next period starts."""
        return _midnight(_within_reach(self.last or LATEST) + timedelta(days=1))

    @property
    def query(self) -> str:
        """What asks for it in an address."""
        return urlencode({"from": self.first or "", "to": self.last or ""})

    def __str__(self) -> str:
        if self.first and self == Period.month_of(self.first):
            return f"{self.first:%B %Y}"
        if self.first and self.last:
            return f"{clock.written(self.first)} to {clock.written(self.last)}"
        if self.first:
            return f"From {clock.written(self.first)}"
        if self.last:
            return f"Up to {clock.written(self.last)}"
        return "All time"


def recent_months(count: int) -> list[date]:
    """Give the first day of this month and of those before it, oldest first."""
    months = [clock.today().replace(day=1)]
    while len(months) < count:
        months.append((months[-1] - timedelta(days=1)).replace(day=1))
    return months[::-1]


def _within_reach(day: date) -> date:
    return min(max(day, EARLIEST), LATEST)


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time(), Lab.get().zone)
