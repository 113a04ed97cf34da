from datetime import date
from typing import Any

from django.apps import apps
from django.db import models

from core.models import Event, Pin, Record, Status, User, Worksheet
from core.models.record import page_of
from core.models.worksheet import bulk_of
from core.records import clock
from equipment.models import Calibration, Item


class ImpactReview(Record):
    """One cause for doubt, and a case for each record that rests on it.

    The cause lies in an `item` of equipment, in a `source` test, or in an `edit` of details that were printed.
    """

    class Cause(models.TextChoices):
        FAILED = "failed"
        WITHDRAWN = "withdrawn"
        CORRECTED = "corrected"
        UPKEEP = "upkeep", "A repair or loss of service was recorded late"
        LATE = "late", "Signed late"
        TEST_AMENDED = "test-amended", "A test was amended"
        TEST_WITHDRAWN = "test-withdrawn", "A test was withdrawn"
        EDITED = "edited", "Printed details were edited"

    noun = "impact-review"

    number = models.CharField(max_length=20, unique=True)
    item = models.ForeignKey(Item, models.PROTECT, null=True, related_name="impact_reviews")
    calibration = models.ForeignKey(Calibration, models.PROTECT, null=True, related_name="+")
    source = models.ForeignKey(Worksheet, models.PROTECT, null=True, related_name="+")
    edit = models.ForeignKey(Event, models.PROTECT, null=True, related_name="+")
    cause = models.CharField(max_length=20, choices=Cause)
    since = models.DateField(null=True, help_text="The day of its last good calibration, if it has had one")
    closed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.number

    @property
    def statement(self) -> str:
        """Give the cause as one sentence, which a report may print."""
        if self.edit and self.cause == self.Cause.CORRECTED:
            return f"The mass of tin {self.edit.subject_label} was corrected in the register."
        if self.edit:
            return _statement_of_edit(self.edit)
        if self.source:
            what = "withdrawn" if self.cause == self.Cause.TEST_WITHDRAWN else "amended"
            return f"{self.source} was {what}."
        assert self.item is not None
        item = f"{self.item.get_kind_display().lower()} {self.item}"
        statements: dict[str, str] = {
            self.Cause.FAILED: f"Calibration {self.calibration} found {item} unfit.",
            self.Cause.WITHDRAWN: f"Calibration {self.calibration} of {item} was withdrawn.",
            self.Cause.CORRECTED: f"A calibration of {item} was corrected by {self.calibration}.",
            self.Cause.LATE: f"Calibration {self.calibration} of {item} was signed late, with other values.",
            self.Cause.UPKEEP: f"A repair or loss of service of {item} was recorded late.",
        }
        return statements[self.cause]

    @property
    def edited_address(self) -> str:
        """The page of the record whose details were edited."""
        assert self.edit is not None
        return page_of(self.edit.subject_type, self.edit.subject_id)

    @property
    def calibrations_in_doubt(self) -> models.QuerySet[Calibration]:
        """Those of other items that were made with this one."""
        if self.item_id is None:
            return Calibration.objects.none()
        with_it = Pin.objects.filter(worksheet=models.OuterRef("pk"), source__calibration__item=self.item_id)
        made = Calibration.objects.filter(models.Exists(with_it)).values("pk")
        days = (self.since or date.min, clock.date_of(self.created_at))
        return Calibration.objects.filter(pk__in=made, status=Status.APPROVED, performed_on__range=days)


def _statement_of_edit(edit: Event) -> str:
    """A client or a project goes by its name, and reports printed the one that it had before."""
    noun = edit.subject_type
    for change in edit.changes:
        if change["field"] == "name" and change["after"] == edit.subject_label:
            return f"The details of {noun} {change['before']} were edited, and it is now named {change['after']}."
    return f"The details of {noun} {edit.subject_label} were edited."


# What a review's `statement` reads.
CAUSES = ("item", "calibration", "source", "edit")


class ImpactCase(models.Model):
    """One test or calibration in a review, and what was decided about it."""

    class Outcome(models.TextChoices):
        OPEN = "open"
        UNAFFECTED = "unaffected"
        AMENDING = "amending", "Being amended"
        AMENDED = "amended"
        DROPPED = "dropped", "Withdrawn or cancelled"

    review = models.ForeignKey(ImpactReview, models.PROTECT, related_name="cases")
    worksheet = models.ForeignKey(Worksheet, models.PROTECT, related_name="cases")
    # The same row as `worksheet`, or null if that is a calibration.
    test = models.ForeignKey("tests_app.LabTest", models.PROTECT, null=True, related_name="impact_cases")
    through = models.ForeignKey(
        Worksheet,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The source through which the doubt reaches it. Null if it used the item, or printed the details",
    )
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.OPEN)
    reason = models.TextField(blank=True)
    # Null for a case that nobody had to decide, such as one whose source was found to be unaffected.
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)
    forecast = models.JSONField(null=True, help_text="What the new value made of the results when the case was closed")

    def __str__(self) -> str:
        return f"{self.review}: {self.worksheet}"

    def save(self, *arguments: Any, **options: Any) -> None:
        """Programs written for version 0.1.0 name only the test."""
        if self.test_id:
            self.worksheet_id = self.test_id
        super().save(*arguments, **options)

    @property
    def record(self) -> Worksheet:
        """The test or the calibration."""
        return self.test or self.worksheet.record

    @property
    def used_the_item(self) -> bool:
        return self.through_id is None and self.review.item_id is not None

    @property
    def forecast_as_kept(self) -> dict[str, Any] | None:
        """Give `forecast` with the parts that version 0.1.0 did not keep."""
        if self.forecast is None:
            return None
        shifts = [{"turns": False, **shift} for shift in self.forecast["shifts"]]
        return {"details": [], "remarks": [], **self.forecast, "shifts": shifts}

    @property
    def reports(self) -> list[Any]:
        """Its own report, and any current report that draws on it."""
        citing = [report for report in self.worksheet.cited_in.all() if report.status == "current"]
        return [*self.worksheet.reports.all(), *citing]


UNDECIDED = (ImpactCase.Outcome.OPEN, ImpactCase.Outcome.AMENDING)


def with_citing_reports() -> "models.Prefetch[Any]":
    """A summary is read once for each case that it draws on, so its large `content` is left behind."""
    return models.Prefetch("worksheet__cited_in", apps.get_model("reports", "Report").objects.defer("content"))


def counted_reviews() -> models.QuerySet[ImpactReview]:
    """Give the reviews with what a list says of each: its cause, and how many cases it has in each state."""
    reviews = ImpactReview.objects.select_related(*CAUSES).defer(*bulk_of("calibration"), *bulk_of("source"))
    return reviews.annotate(
        total=models.Count("cases"),
        undecided=models.Count("cases", models.Q(cases__outcome__in=UNDECIDED)),
        waiting=models.Count("cases", models.Q(cases__outcome=ImpactCase.Outcome.OPEN)),
    )
