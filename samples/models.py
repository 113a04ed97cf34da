from datetime import timedelta

from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator, MaxValueValidator
from django.db import models

from core import clock
from core.models import Record, User
from standards.typed import meanings

# A tablet's clock may run a little ahead of the server's.
CLOCK_SLACK = timedelta(minutes=5)
DEEPEST = 1000


class Client(Record):
    noun = "client"

    number = models.CharField(max_length=20, unique=True, editable=False)
    name = models.CharField(max_length=200)
    contact = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    address = models.CharField(max_length=300, blank=True)

    def __str__(self) -> str:
        return self.name


class Project(Record):
    noun = "project"

    number = models.CharField(max_length=20, unique=True, editable=False)
    client = models.ForeignKey(Client, models.PROTECT, related_name="projects")
    name = models.CharField(max_length=200)
    reference = models.CharField("client's reference", max_length=100, blank=True)
    site = models.CharField(max_length=200, blank=True)
    target_strength = models.CharField("soil-lime target strength", max_length=20, blank=True)
    target_unit = models.CharField(
        "in", max_length=10, choices=[(unit, unit) for unit in ("lbf/in.²", "kPa")], default="kPa"
    )
    target_age = models.PositiveSmallIntegerField(
        "at an age of, days", default=28, validators=[MaxValueValidator(3650)]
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


class Sample(Record):
    noun = "sample"

    number = models.CharField(max_length=20, unique=True, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="samples")
    description = models.CharField(max_length=300, help_text="Such as: brown lean clay with sand")
    client_reference = models.CharField("client's reference", max_length=100, blank=True)
    location = models.CharField(max_length=100, blank=True, help_text="Borehole, pit or station")
    # Text, so that 0.50 stays 0.50.
    depth = models.CharField(max_length=20, blank=True)
    depth_unit = models.CharField(max_length=2, choices=[("m", "m"), ("ft", "ft")], default="m")
    sampled_on = models.DateField("date sampled", null=True, blank=True)
    received_at = models.DateTimeField("received", default=clock.now)
    received_from = models.CharField(max_length=200, blank=True)
    condition = models.CharField("condition on receipt", max_length=300, blank=True)

    def __str__(self) -> str:
        return self.number

    @property
    def origin(self) -> str:
        """Such as "TP-1, 0.50 m"."""
        return ", ".join(filter(None, (self.location, self.depth and f"{self.depth} {self.depth_unit}")))

    def clean(self) -> None:
        faults = {}
        if self.depth:
            depths = [depth for depth in meanings(self.depth) if 0 <= depth < DEEPEST]
            if depths:
                self.depth = f"{depths[0]:f}"
            else:
                faults["depth"] = f"Give the depth as one number, from 0 to under {DEEPEST:,}."
        if self.received_at > clock.now() + CLOCK_SLACK:
            faults["received_at"] = "That time has not come yet."
        elif self.received_at.year < 1950:
            faults["received_at"] = "Check the year."
        elif self.sampled_on and self.sampled_on > clock.date_of(self.received_at):
            faults["sampled_on"] = "A sample cannot be taken after it was received."
        if self.sampled_on and self.sampled_on.year < 1950:
            faults["sampled_on"] = "Check the year."
        if faults:
            raise ValidationError(faults)


class CustodyEntry(models.Model):
    """One link of a sample's chain of custody."""

    class Kind(models.TextChoices):
        RECEIVED = "received"

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="custody")
    kind = models.CharField(max_length=12, choices=Kind)
    at = models.DateTimeField()
    released_by = models.CharField(max_length=200, blank=True)
    held_by = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True, validators=[MaxLengthValidator(2000)])
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.sample} {self.kind}"
