from datetime import date

from django.db import models

from core.models import Pin, Record, Status, User
from core.records import clock
from equipment.models import Calibration, Item


class ImpactReview(Record):
    """The tests that used an item while a calibration, since failed, withdrawn or corrected, left it in doubt."""

    class Cause(models.TextChoices):
        FAILED = "failed"
        WITHDRAWN = "withdrawn"
        CORRECTED = "corrected"
        UPKEEP = "upkeep", "A repair or loss of service was recorded late"

    noun = "impact-review"

    number = models.CharField(max_length=20, unique=True)
    item = models.ForeignKey(Item, models.PROTECT, related_name="impact_reviews")
    calibration = models.ForeignKey(Calibration, models.PROTECT, null=True, related_name="+")
    cause = models.CharField(max_length=12, choices=Cause)
    since = models.DateField(null=True, help_text="The day of its last good calibration, if it has had one")
    closed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.number

    @property
    def calibrations_in_doubt(self) -> models.QuerySet[Calibration]:
        """Those of other items that were made with this one."""
        with_it = Pin.objects.filter(worksheet=models.OuterRef("pk"), source__calibration__item=self.item_id)
        made = Calibration.objects.filter(models.Exists(with_it)).values("pk")
        days = (self.since or date.min, clock.date_of(self.created_at))
        return Calibration.objects.filter(pk__in=made, status=Status.APPROVED, performed_on__range=days)


class ImpactCase(models.Model):
    class Outcome(models.TextChoices):
        OPEN = "open"
        UNAFFECTED = "unaffected"
        AMENDING = "amending", "Being amended"
        AMENDED = "amended"
        DROPPED = "dropped", "Withdrawn or cancelled"

    review = models.ForeignKey(ImpactReview, models.PROTECT, related_name="cases")
    test = models.ForeignKey("tests_app.LabTest", models.PROTECT, related_name="impact_cases")
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.OPEN)
    reason = models.TextField(blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)
    forecast = models.JSONField(null=True, help_text="What the new value made of the results when the case was closed")

    def __str__(self) -> str:
        return f"{self.review}: {self.test}"


UNDECIDED = (ImpactCase.Outcome.OPEN, ImpactCase.Outcome.AMENDING)
