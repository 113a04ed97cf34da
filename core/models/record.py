from typing import ClassVar

from django.db import models
from django.urls import reverse

from core import clock


class Record(models.Model):
    """Anything that has a history. Records are never deleted."""

    noun: ClassVar[str]  # names it in events and in its pages' addresses

    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(default=clock.now, editable=False)

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(f"{self.noun}-page", args=[self.pk])

    @property
    def label(self) -> str:
        return str(self)
