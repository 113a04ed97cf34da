from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models

from core.models import Record
from samples.models import Project
from standards import parsing
from standards.field.judging import DRIEST, EFFORTS, LEAST, STEPS, VERDICT, WETTEST, rule
from standards.units import BASE_UNITS

TERMS = ("least_compaction", "effort", "step", "driest", "wettest")


class Specification(Record):
    """What a project's fill must reach. Worksheets name it, and keep the terms that they were submitted under."""

    noun = "specification"

    project = models.ForeignKey(Project, models.PROTECT, related_name="specifications")
    name = models.CharField(max_length=40, help_text="Such as: Embankment. It cannot be changed later")
    least_compaction = models.CharField("least compaction, %", max_length=20)
    effort = models.CharField(
        "effort of the curve",
        max_length=10,
        choices=EFFORTS,
        blank=True,
        help_text="A curve of another effort is then a deviation",
    )
    step = models.CharField("reported and judged to", max_length=3, choices=STEPS, default="1")
    driest = models.CharField("driest, % from optimum", max_length=20, blank=True, help_text="Such as -2")
    wettest = models.CharField("wettest, % from optimum", max_length=20, blank=True, help_text="Such as 2")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_of_each_specification")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        faults = {}
        for reading in (LEAST, DRIEST, WETTEST):
            try:
                if text := getattr(self, reading.name):
                    setattr(self, reading.name, f"{parsing.number(reading, text, BASE_UNITS).typed:f}")
            except parsing.Unreadable as fault:
                faults[reading.name] = fault.advice
        if not faults and self.driest and self.wettest and Decimal(self.driest) >= Decimal(self.wettest):
            faults["driest"] = "This must be below the wettest. Dry of optimum is negative."
        if (
            not faults
            and self.least_compaction
            and self.step in STEPS
            and Decimal(self.least_compaction) % Decimal(self.step)
        ):
            faults["step"] = f"A limit of {self.least_compaction} % cannot be judged to the nearest {self.step} %."
        if Specification.objects.filter(project=self.project_id, name__iexact=self.name).exclude(pk=self.pk).exists():
            faults["name"] = "The project has one of that name."
        if faults:
            raise ValidationError(faults)

    @property
    def terms(self) -> dict[str, str]:
        terms = {name: getattr(self, name) for name in TERMS}
        if not self.effort:
            # A sheet that version 0.1.0 submitted has no such term, and can be signed only if its terms are the same.
            del terms["effort"]
        return terms

    @property
    def rule(self) -> str:
        driest = Decimal(self.driest) if self.driest else None
        wettest = Decimal(self.wettest) if self.wettest else None
        return rule(Decimal(self.least_compaction), self.step, driest, wettest, self.effort)


class FieldPoint(models.Model):
    """A failure or a retest, copied out of its sheet so that a project's can be found."""

    test = models.ForeignKey("tests_app.LabTest", models.PROTECT, related_name="field_points")
    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    label = models.CharField(max_length=30, help_text="The sheet's number, a slash, and its place on the sheet")
    location = models.TextField()
    lift = models.TextField()
    compaction = models.CharField(max_length=20)
    from_optimum = models.CharField(max_length=20)
    verdict = models.CharField(max_length=30)
    specification = models.TextField()
    retest_of = models.TextField(blank=True)
    retested_place = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.label

    @property
    def has_failed(self) -> bool:
        return VERDICT.fails(self.verdict)

    @property
    def place(self) -> str:
        return f"{self.location}, lift {self.lift}"

    @property
    def summary(self) -> str:
        return f"{self.label} · {self.location[:40]}, lift {self.lift[:10]} · {self.compaction} %"
