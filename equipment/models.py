from datetime import date
from functools import cached_property
from typing import Any

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.models import Event, Record, Searchable, User, Worksheet
from core.records import clock
from core.worksheets.sources import Evaluation, Particular
from equipment.containers.models import Container as Container
from standards.calibrations.rammer_limits import RAMMER_TYPES
from standards.calibrations.verdicts import Verdict, verdict_on
from standards.equipment_kinds import kind_choices

# The kinds as an enumeration, such as `Kind.LOAD_FRAME`.
Kind: Any = models.TextChoices(  # type: ignore[call-overload]
    "Kind", [(name.upper().replace("-", "_"), (name, label)) for name, label in kind_choices()]
)


class Service(models.TextChoices):
    IN_SERVICE = "in-service", "In service"
    OUT_OF_SERVICE = "out-of-service", "Out of service"
    RETIRED = "retired"


class Item(Record, Searchable):
    noun = "equipment"

    kind = models.CharField(max_length=20, choices=kind_choices)
    number = models.CharField(
        max_length=30, unique=True, blank=True, help_text="As marked on the item, or blank for the next free one"
    )
    name = models.CharField("description", max_length=120, blank=True)
    rammer_type = models.CharField(max_length=12, choices=RAMMER_TYPES, blank=True)
    maker = models.CharField(max_length=120, blank=True)
    serial_number = models.CharField(max_length=60, blank=True)
    place = models.CharField(max_length=120, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        "months between calibrations", default=12, validators=[MinValueValidator(1), MaxValueValidator(12)]
    )
    status = models.CharField(max_length=20, choices=Service, default=Service.IN_SERVICE, editable=False)
    # Each `IntervalChange` since its first calibration, oldest first. They are on this row to spare the gate a query.
    interval_changes = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        verbose_name = "item"

    def __str__(self) -> str:
        return self.number

    def found_by(self) -> tuple[str, ...]:
        return self.number, self.name, self.maker, self.serial_number, self.place

    def clean(self) -> None:
        if self.kind != Kind.RAMMER:
            self.rammer_type = ""
        elif not self.rammer_type:
            raise ValidationError({"rammer_type": "Say whether the rammer is manual or mechanical."})


class Upkeep(models.Model):
    """A repair, or a change of status, with the day from which it holds."""

    REPAIR = "repair"

    item = models.ForeignKey(Item, models.PROTECT, related_name="upkeep")
    what = models.CharField(max_length=20, choices=[(REPAIR, "Repaired or adjusted"), *Service.choices])
    on = models.DateField("date")
    note = models.TextField(max_length=2000)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)
    by_technician = models.BooleanField(default=False, help_text="Whoever recorded it was a technician at the time")
    endorsed_by = models.CharField(max_length=120, blank=True, help_text="The name of the supervisor who endorsed it")

    class Meta:
        ordering = ["on", "id"]

    def __str__(self) -> str:
        return f"{self.item}: {self.get_what_display()}"

    @cached_property
    def recorded_on(self) -> date:
        return clock.date_of(self.recorded_at)

    @property
    def needs_endorsing(self) -> bool:
        return self.by_technician and not self.endorsed_by


class Calibration(Worksheet):
    noun = "calibration"
    number_prefix = "C"
    subject_fields = ("item", "begun_at")
    signed_fields = ("item_id", "performed_on", "measured", "reported")

    worksheet = models.OneToOneField(
        Worksheet, models.PROTECT, parent_link=True, primary_key=True, related_name="calibration"
    )
    item = models.ForeignKey(Item, models.PROTECT, related_name="calibrations")
    # When its first revision was started, which orders it among the same day's repairs and calibrations.
    begun_at = models.DateTimeField(default=clock.now)
    # Copied out of the answer, for the gate: values before rounding, and results as reported.
    measured = models.JSONField(default=dict)
    reported = models.JSONField(default=dict)

    @property
    def fit_for(self) -> list[str]:
        return [name for name in self.measured.get("fit_for", "").split(", ") if name]

    @property
    def has_failed(self) -> bool:
        """This is what the record itself says. The gate goes by `verdict`."""
        return bool(self.measured) and not self.fit_for

    @cached_property
    def verdict(self) -> Verdict:
        """What a signed calibration is good for by today's rules, which an earlier version may not have had."""
        # `approved_calibrations` reads only these parts of the answer.
        if hasattr(self, "stored_findings") and hasattr(self, "stored_fillings"):
            findings = self.stored_findings
            fillings = self.stored_fillings
        else:
            findings = self.answer.get("findings")
            fillings = self.answer.get("tables", {}).get("fillings")
        return verdict_on(
            self.item.kind,
            measured=self.measured,
            reported=self.reported,
            codes=[finding["code"] for finding in findings or ()],
            fillings=fillings or (),
        )

    @property
    def still_fit_for(self) -> list[str]:
        """What the record says it is fit for, unless today's rules fail it."""
        if self.verdict.has_failed:
            return []
        return self.fit_for

    def last_day_for(self, item: Item) -> date | None:
        """Give the last day on which the item may be used. It is passed in, since a register has read it already."""
        if self.performed_on is None:
            return None
        by_interval = self.performed_on + relativedelta(months=item.interval_months)
        return min(by_interval, date.fromisoformat(self.measured.get("expires_on", "9999-12-31")))

    def take(self, evaluation: Evaluation) -> None:
        super().take(evaluation)
        self.measured = evaluation.answer.measured
        self.reported = {name: result.model_dump() for name, result in evaluation.answer.results.items()}

    def describe_subject(self) -> list[Particular]:
        item = self.item
        facts = {
            "Item": ", ".join(filter(None, (f"{item.get_kind_display()} {item.number}", item.name))),
            "Maker": item.maker,
            "Serial number": item.serial_number,
        }
        return [Particular(label=label, text=text) for label, text in facts.items() if text]

    def trail(self) -> list[tuple[str, str]]:
        name = " · ".join(filter(None, (f"{self.item.get_kind_display()} {self.item}", self.item.name)))
        return [(name, self.item.get_absolute_url())]


class Use(models.Model):
    """The ledger: one revision of a test used an item on a day."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="uses", db_index=False)
    worksheet = models.ForeignKey(Worksheet, models.PROTECT, related_name="uses")
    used_on = models.DateField()
    specimens = models.PositiveIntegerField()
    most_specimens = models.PositiveIntegerField(null=True)
    # Copied from the worksheet, since every keystroke on a Proctor counts these rows.
    number = models.CharField(max_length=20, help_text="Shared by a test's revisions, so its specimens count once")
    is_signed = models.BooleanField(default=False)
    is_void = models.BooleanField(default=False, help_text="Its revision was corrected, or dropped")

    class Meta:
        indexes = [
            models.Index(fields=["item", "used_on"], condition=models.Q(specimens__gt=0), name="uses_that_count"),
            models.Index(fields=["item", "worksheet"]),
        ]

    def __str__(self) -> str:
        return f"{self.number} used {self.item}"


class Notice(models.Model):
    """An item has crossed a threshold. `cause` tells one spell between calibrations from the next."""

    class Threshold(models.TextChoices):
        MONTH = "30-days"
        WEEK = "7-days"
        COUNT = "count"
        OVERDUE = "overdue"

    item = models.ForeignKey(Item, models.PROTECT, related_name="notices")
    threshold = models.CharField(max_length=10, choices=Threshold)
    cause = models.CharField(max_length=80)
    message = models.CharField(max_length=300)
    raised_at = models.DateTimeField(default=clock.now)
    mailed_at = models.DateTimeField(null=True)
    is_open = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["item", "threshold", "cause"], name="one_notice_each")]

    def __str__(self) -> str:
        return self.message


def item_of(event: Event) -> Item:
    """Find the item of an event that happened to it, or to one of its calibrations."""
    if event.subject_type == Item.noun:
        return Item.objects.get(pk=event.subject_id)
    return Item.objects.get(calibrations=event.subject_id)
