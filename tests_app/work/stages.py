"""Which tests are open, late or due, and where in the lab each of them is."""

from datetime import date, timedelta

from django.db import models
from django.db.models import Q

from core.models import Status, Worksheet

OPEN = (Status.DRAFT, Status.SUBMITTED)
DUE_WITHIN = timedelta(days=7)  # today and the six days after it


class Stage(models.TextChoices):
    BENCH = "bench", "On the bench"
    OVEN = "oven", "In the oven"
    CURING = "curing", "Curing"
    REVIEW = "review", "In review"


AT_STAGE = {
    Stage.BENCH: Q(status=Status.DRAFT, tins_in_oven="", due_on=None),
    Stage.OVEN: Q(status=Status.DRAFT, tins_in_oven__gt=""),
    Stage.CURING: Q(status=Status.DRAFT, tins_in_oven="", due_on__isnull=False),
    Stage.REVIEW: Q(status=Status.SUBMITTED),
}
# Only a signed test can be amended, so an amendment's promise has been met.
NEVER_SIGNED = Q(status__in=OPEN, revision=1)


def is_open() -> Q:
    """Each status is asked for alone, since only then does SQLite use the index of what is not approved."""
    drafts, submitted = (Worksheet.objects.filter(status=status).values("pk") for status in OPEN)
    return Q(pk__in=drafts.union(submitted, all=True))


def late_on(today: date) -> Q:
    return NEVER_SIGNED & Q(promised_on__lt=today)


def due_from(today: date) -> Q:
    return NEVER_SIGNED & Q(promised_on__gte=today, promised_on__lt=today + DUE_WITHIN)
