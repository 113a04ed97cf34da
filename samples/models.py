from datetime import datetime
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

from core.models import Lab, Record, Searchable, User
from core.models.lab import REPORT_UNITS
from core.records import clock
from core.records.digests import digest, row_content
from core.records.natural_order import LONGEST_KEY
from samples import sort_keys
from samples.limits import CLOCK_SLACK as CLOCK_SLACK
from samples.limits import DEEPEST, EARLIEST_YEAR, HEAVIEST, LONGEST
from samples.progress import Progress, with_progress
from samples.promises import assignee_fault, promise_fault
from standards import parsing
from standards.balance_lines import converted
from standards.typed import meanings


class Client(Record, Searchable):
    noun = "client"

    number = models.CharField(max_length=20, unique=True, editable=False)
    name = models.CharField(max_length=200)
    contact = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    address = models.CharField(max_length=300, blank=True)

    class Meta:
        indexes = [models.Index(fields=["name"])]

    def __str__(self) -> str:
        return self.name

    def found_by(self) -> tuple[str, ...]:
        return self.number, self.name, self.contact


class Project(Record, Searchable):
    noun = "project"

    number = models.CharField(max_length=20, unique=True, editable=False)
    client = models.ForeignKey(Client, models.PROTECT, related_name="projects")
    name = models.CharField(max_length=200)
    reference = models.CharField("client's reference", max_length=100, blank=True)
    site = models.CharField(max_length=200, blank=True)
    editions = models.JSONField(default=list, blank=True, help_text="The ids of the methods that it prefers")
    report_units = models.CharField(
        "units", max_length=12, choices=[("", "The lab's usual"), *REPORT_UNITS], blank=True
    )
    target_strength = models.CharField("soil-lime target strength", max_length=20, blank=True)
    target_unit = models.CharField(
        "unit of the target", max_length=10, choices=[(unit, unit) for unit in ("lbf/in.²", "kPa")], default="kPa"
    )
    target_age = models.PositiveSmallIntegerField(
        "at an age of, days", default=28, validators=[MaxValueValidator(3650)]
    )
    turnaround_days = models.PositiveSmallIntegerField(
        "usual turnaround, working days",
        null=True,
        blank=True,
        validators=[MaxValueValidator(365)],
        help_text="A new test is promised this many days after its sample's receipt, counting Monday to Friday",
    )

    def clean(self) -> None:
        if self.target_strength:
            strengths = [value for value in meanings(self.target_strength) if 10 <= value <= 40_000]
            if len(strengths) != 1:
                raise ValidationError(
                    {"target_strength": "Give one number from 10 to 40000, with no comma for thousands."}
                )
            self.target_strength = f"{strengths[0]:f}"

    def __str__(self) -> str:
        return self.name

    def found_by(self) -> tuple[str, ...]:
        return self.number, self.name, self.reference, self.site, self.client.name

    @property
    def system(self) -> str:
        """Its own system of units, or else the lab's."""
        return self.report_units or Lab.get().report_units


class Location(models.Model):
    """A borehole or pit, as the client's AGS4 file gives it."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="locations")
    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=100, blank=True)
    easting = models.CharField(max_length=100, blank=True)
    northing = models.CharField(max_length=100, blank=True)
    ground_level = models.CharField(max_length=100, blank=True)
    final_depth = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_of_each_location")]

    def __str__(self) -> str:
        return self.name


class Holding(models.TextChoices):
    HELD = "held", "In the lab"
    RETURNED = "returned"
    DISPOSED = "disposed", "Disposed of"


def typed_mass(text: str) -> str:
    """Give a mass in kg. It may come with a unit of its own, or as the line that a balance sends."""
    masses = [mass for mass in meanings(text) or _weighed_in_kg(text) if 0 < mass < HEAVIEST]
    if not masses:
        raise ValueError(f"Give a mass in kg as one number, above 0 and under {HEAVIEST:,}.")
    return f"{masses[0]:f}"


def _weighed_in_kg(text: str) -> list[Decimal]:
    try:
        weight = parsing.weight_in(text)
    except parsing.Unreadable as fault:
        raise ValueError(fault.advice) from None
    if weight is None:
        return []
    if len(weight.numbers) > 1:
        raise ValueError(f"{parsing.quoted(text)} could be read in two ways. Type it without the comma.")
    return [converted(weight.numbers[0], weight.unit, "kg")]


def receipt_time_fault(received_at: datetime) -> str:
    """Why no sample can have been received then, or nothing if one can."""
    if received_at > clock.now() + CLOCK_SLACK:
        return "That time has not come yet."
    if received_at.year < EARLIEST_YEAR:
        return "Check the year."
    return ""


class Sample(Record, Searchable):
    noun = "sample"

    number = models.CharField(max_length=20, unique=True, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="samples")
    description = models.CharField(max_length=LONGEST["description"], help_text="Such as: brown lean clay with sand")
    client_reference = models.CharField("client's reference", max_length=LONGEST["client_reference"], blank=True)
    location = models.CharField(max_length=LONGEST["location"], blank=True, help_text="Borehole, pit or station")
    # Text, so that 0.50 stays 0.50.
    depth = models.CharField(max_length=20, blank=True)
    depth_unit = models.CharField(max_length=2, choices=[("m", "m"), ("ft", "ft")], default="m")
    sample_type = models.CharField(max_length=100, blank=True, help_text="Such as: bulk disturbed")
    sampled_on = models.DateField("date sampled", null=True, blank=True)
    received_at = models.DateTimeField("received", default=clock.now)
    received_from = models.CharField(max_length=LONGEST["received_from"], blank=True)
    condition = models.CharField("condition on receipt", max_length=LONGEST["condition"], blank=True)
    mass = models.CharField("mass, kg", max_length=20, blank=True)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="subsamples")
    retain_until = models.DateField("keep until", null=True, blank=True)
    promised_on = models.DateField(null=True, blank=True, help_text="For its tests, in place of the usual turnaround")
    assigned_to = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", help_text="Who is to do its tests"
    )
    ags_keys = models.JSONField(default=dict, blank=True, help_text="Exactly as the client's AGS4 file gave them")
    schedule = models.JSONField(default=list, blank=True, help_text="The tests that the client's AGS4 file asks for")
    # Who it was in the file that it came from, so that the file is known again after the sample is edited.
    import_key = models.CharField(max_length=64, blank=True, editable=False)
    # Where the chain of custody ends.
    status = models.CharField(max_length=10, choices=Holding, default=Holding.HELD)
    held_by = models.CharField(max_length=200, blank=True)
    place = models.CharField("stored at", max_length=200, blank=True)
    is_tested = models.BooleanField(default=False, editable=False, help_text="A test has been started on it")
    # These follow the location and the depth, through `set_sort_keys`.
    location_key = models.CharField(max_length=LONGEST_KEY, null=True, blank=True, editable=False)  # noqa: DJ001
    depth_key = models.BigIntegerField(null=True, blank=True, editable=False)

    class Meta:
        indexes = [
            models.Index(fields=["status", "retain_until"]),
            models.Index(fields=["status"], condition=models.Q(is_tested=False), name="samples_untested"),
            models.Index(fields=["client_reference"]),
            models.Index(fields=["received_at"]),
            models.Index(fields=["created_at"]),
            models.Index(fields=["location_key", "depth_key"], name="samples_by_location"),
            models.Index(fields=["depth_key"], name="samples_by_depth"),
        ]

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.set_sort_keys()
        super().save(*args, **kwargs)

    def set_sort_keys(self) -> None:
        """Saving calls this. Whatever stores samples in bulk must call it too."""
        self.location_key = sort_keys.location_key(self.location)
        self.depth_key = sort_keys.depth_key(self.depth, self.depth_unit)

    def found_by(self) -> tuple[str, ...]:
        return self.number, self.client_reference, self.location, self.description, self.project.name

    @property
    def whereabouts(self) -> str:
        if self.status != Holding.HELD:
            return f"Returned to {self.held_by}" if self.status == Holding.RETURNED else "Disposed of"
        return ", ".join(filter(None, (f"With {self.held_by}", self.place)))

    @property
    def mass_left(self) -> Decimal | None:
        """In kg, after its subsamples."""
        if not self.mass:
            return None
        return Decimal(self.mass) - sum(Decimal(mass) for mass in self.subsamples.values_list("mass", flat=True))

    @property
    def origin(self) -> str:
        """Such as "TP-1, 0.50 m"."""
        return ", ".join(filter(None, (self.location, self.depth and f"{self.depth} {self.depth_unit}")))

    @property
    def progress(self) -> Progress:
        """This takes a query, unless the sample was read through `with_progress`."""
        if "test_counts" in vars(self):
            counts = vars(self)["test_counts"]
        else:
            counts = with_progress(Sample.objects.filter(pk=self.pk)).values_list("test_counts", flat=True).get()
        return Progress(**(counts or {}))

    def _plan_faults(self) -> dict[str, str]:
        faults = {}
        if fault := promise_fault(self.promised_on):
            faults["promised_on"] = fault
        # Someone who has left keeps what they had, so that the sample can still be edited.
        fault = assignee_fault(self.assigned_to)
        if fault and not Sample.objects.filter(pk=self.pk, assigned_to=self.assigned_to).exists():
            faults["assigned_to"] = fault
        return faults

    def _was_sampled_after_receipt(self) -> bool:
        # Only near the day itself does the lab's time zone, which costs a query, decide it.
        day = self.sampled_on
        return bool(day and (self.received_at.date() - day).days < 2 and day > clock.date_of(self.received_at))

    def clean(self) -> None:
        faults = self._plan_faults()
        if self.depth:
            depths = [depth for depth in meanings(self.depth) if 0 <= depth < DEEPEST]
            if depths:
                self.depth = f"{depths[0]:f}"
            else:
                faults["depth"] = f"Give the depth as one number, from 0 to under {DEEPEST:,}."
        try:
            self.mass = self.mass and typed_mass(self.mass)
        except ValueError as fault:
            faults["mass"] = str(fault)
        if time_fault := receipt_time_fault(self.received_at):
            faults["received_at"] = time_fault
        elif self._was_sampled_after_receipt():
            faults["sampled_on"] = "A sample cannot be taken after it was received."
        if self.sampled_on and self.sampled_on.year < EARLIEST_YEAR:
            faults["sampled_on"] = "Check the year."
        if faults:
            raise ValidationError(faults)


class CustodyEntry(models.Model):
    """One link of a sample's chain of custody."""

    class Kind(models.TextChoices):
        RECEIVED = "received"
        TRANSFERRED = "transferred"
        SPLIT = "split"
        SPLIT_OFF = "split-off", "Split off"
        RETURNED = "returned"
        DISPOSED = "disposed", "Disposed of"
        STRUCK_OUT = "struck-out", "Correction"

    append_only = True

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="custody")
    kind = models.CharField(max_length=12, choices=Kind)
    at = models.DateTimeField()
    released_by = models.CharField(max_length=200, blank=True)
    held_by = models.CharField(max_length=200, blank=True)
    place = models.CharField(max_length=200, blank=True)
    mass = models.CharField("mass, kg", max_length=30, blank=True)
    note = models.TextField(blank=True)
    corrects = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="correction")
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.sample} {self.kind}"

    @property
    def evidence(self) -> str:
        told = ("kind", "at", "released_by", "held_by", "place", "mass", "note")
        return digest(row_content(self, ("id", "sample_id", *told, "corrects_id", "recorded_by_id", "recorded_at")))


class ClientLogin(models.Model):
    person = models.OneToOneField(User, models.PROTECT, related_name="client_login")
    client = models.ForeignKey(Client, models.PROTECT, related_name="logins")

    def __str__(self) -> str:
        return f"{self.person} of {self.client}"
