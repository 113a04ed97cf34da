"""Turnaround and workload, month by month."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from statistics import median

from django.db.models import Count, Q, Sum
from django.db.models.functions import TruncMonth

from core.models import Lab
from samples.models import Sample
from standards.rounding import WHOLE
from tests_app.models import LabTest
from tests_app.tally.counting import entries, holds_many_tests
from tests_app.tally.periods import Period, recent_months

MONTHS_SHOWN = 12


@dataclass
class Month:
    first: date
    samples_received: int = 0
    lab_tests: int = 0
    field_shots: int = 0
    # For each test on a sample that was first signed in the month, the calendar days since the sample's receipt.
    turnarounds: list[int] = field(default_factory=list)
    # Of the tests first signed in the month, those that had a promised date and those that met it.
    promised: int = 0
    on_time: int = 0

    @property
    def period(self) -> Period:
        return Period.month_of(self.first)

    @property
    def timed_tests(self) -> int:
        return len(self.turnarounds)

    @property
    def median_days(self) -> float | None:
        return median(self.turnarounds) if self.turnarounds else None

    @property
    def on_time_percent(self) -> int | None:
        if not self.promised:
            return None
        return int(WHOLE(Decimal(100 * self.on_time) / self.promised))


def last_months() -> list[Month]:
    """Give the last twelve months, oldest first. The last is this one, so far."""
    months = {first: Month(first) for first in recent_months(MONTHS_SHOWN)}
    whole = Period(min(months), months[max(months)].period.last)
    _add_samples(months, whole)
    _add_tests(months, whole)
    _add_turnarounds(months, whole)
    return list(months.values())


def _add_samples(months: dict[date, Month], whole: Period) -> None:
    """A subsample is not a second receipt."""
    received = Sample.objects.filter(received_at__gte=whole.start, received_at__lt=whole.end)
    by_month = received.values(month=TruncMonth("received_at", tzinfo=Lab.get().zone))
    for row in by_month.annotate(count=Count("pk", filter=Q(parent=None))):
        months[row["month"].date()].samples_received = row["count"]


def _add_tests(months: dict[date, Month], whole: Period) -> None:
    counted = entries(whole).filter(is_withdrawn=False)
    by_month = counted.values(month=TruncMonth("counted_at", tzinfo=Lab.get().zone))
    sums = by_month.annotate(
        lab_tests=Count("pk", filter=~holds_many_tests()),
        field_shots=Sum("quantity", filter=holds_many_tests(), default=0),
    )
    for row in sums:
        month = months[row["month"].date()]
        month.lab_tests = row["lab_tests"]
        month.field_shots = row["field_shots"]


def _add_turnarounds(months: dict[date, Month], whole: Period) -> None:
    zone = Lab.get().zone
    first_signed = LabTest.objects.filter(revision=1, approved_at__gte=whole.start, approved_at__lt=whole.end)
    for signed_at, promised_on, received_at in first_signed.values_list(
        "approved_at", "promised_on", "sample__received_at"
    ):
        assert signed_at
        signed_on = signed_at.astimezone(zone).date()
        month = months[signed_on.replace(day=1)]
        if received_at:
            days = (signed_on - received_at.astimezone(zone).date()).days
            # A receipt can be corrected to a time after the signature.
            month.turnarounds.append(max(days, 0))
        if promised_on:
            month.promised += 1
            if signed_on <= promised_on:
                month.on_time += 1
