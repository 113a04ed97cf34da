from functools import cache
from typing import ClassVar

from django.db import models
from django.urls import reverse

from core.records import clock


@cache
def _address(noun: str) -> str:
    return reverse(f"{noun}-page", args=[0]).removesuffix("0/")


def page_of(noun: str, pk: int) -> str:
    """Without the cost of `reverse` for each row of a list."""
    return f"{_address(noun)}{pk}/"


class Record(models.Model):
    """Anything that has a history. Records are never deleted."""

    noun: ClassVar[str]  # names it in events and in its pages' addresses

    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(default=clock.now, editable=False)

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return page_of(self.noun, self.pk)

    @property
    def label(self) -> str:
        return str(self)
