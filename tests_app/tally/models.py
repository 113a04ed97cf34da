from django.db import models
from django.urls import reverse

from core.models import Record
from samples.models import Project

LONGEST_CURRENCY = 10


class PriceList(Record):
    """The lab's prices, or those in which one project differs. A list that was never saved has version 0."""

    noun = "price-list"

    # The lab's own list has no project.
    project = models.OneToOneField(Project, models.PROTECT, null=True, blank=True, related_name="+")
    # Only the lab's own list has a currency.
    currency = models.CharField(max_length=LONGEST_CURRENCY, blank=True)
    prices = models.JSONField(default=dict, blank=True, help_text="By method, the price of one test, as text")

    def __str__(self) -> str:
        if self.project:
            return f"Prices for {self.project.number}"
        return "The price list"

    def get_absolute_url(self) -> str:
        if self.project_id:
            return reverse("project-prices", args=[self.project_id])
        return reverse("prices")

    @classmethod
    def of(cls, project: Project | None) -> "PriceList":
        return cls.objects.filter(project=project).first() or cls(project=project, version=0)
