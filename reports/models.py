import secrets
from collections.abc import Iterable, Mapping
from typing import Any

from django.db import models
from django.utils.functional import cached_property

from core.models import Job, Record, Searchable, Worksheet
from core.records.digests import digest, row_content
from reports.file_names import full_name
from reports.sending.models import Mail as Mail
from samples.models import Project
from tests_app.lime.models import LimeStudy


def new_code() -> str:
    """99 bits, without the letters that are mistaken for digits."""
    return "".join(secrets.choice("ABCDEFGHJKMNPQRSTUVWXYZ23456789") for _ in range(20))


def subject_of(particulars: Iterable[Mapping[str, Any]]) -> str:
    named = ("Sample", "Client's reference", "Location, depth", "Material", "Item")
    texts = {fact["label"]: fact["text"] for fact in particulars}
    return " · ".join(texts[label] for label in named if label in texts)


class Report(Record, Searchable):
    """A document and its file. Once issued, the file never changes; a correction is the next revision."""

    class Standing(models.TextChoices):
        CURRENT = "current"
        SUPERSEDED = "superseded"
        WITHDRAWN = "withdrawn"

    class Kind(models.TextChoices):
        TEST = "test", "Test report"
        CALIBRATION = "calibration", "Calibration record"
        MIX_DESIGN = "mix-design", "Design report"
        SUMMARY = "summary", "Summary report"

    noun = "report"

    kind = models.CharField(max_length=12, choices=Kind)
    number = models.CharField(max_length=20)
    revision = models.PositiveSmallIntegerField(default=1)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")
    status = models.CharField(max_length=12, choices=Standing, default=Standing.CURRENT)
    title = models.CharField(max_length=200)
    subject = models.TextField(blank=True, help_text="The sample or item, as the report names it")
    project = models.ForeignKey(Project, models.PROTECT, null=True, related_name="reports")
    worksheets = models.ManyToManyField(Worksheet, related_name="reports")
    # For a report that gathers signed tests: which, and all that it prints.
    study = models.ForeignKey(LimeStudy, models.PROTECT, null=True, related_name="reports")
    draws_on = models.ManyToManyField(Worksheet, related_name="cited_in")
    content = models.JSONField(default=dict)

    code = models.CharField(max_length=20, unique=True, default=new_code, help_text="Opens its public check")
    issued_at = models.DateTimeField(null=True, help_text="Null until the PDF has been made")
    sha256 = models.CharField(max_length=64, blank=True)
    pages = models.PositiveSmallIntegerField(null=True)
    missing_characters = models.TextField(blank=True, help_text="Characters that no font had, printed as boxes")
    awaits_seal = models.BooleanField(default=False, help_text="Not issued, because its PDF could not be sealed")
    # `reports/under_review.py` keeps the first of these. Neither is part of the evidence.
    under_review = models.BooleanField(default=False, help_text="It is current, but may yet be corrected or withdrawn")
    outdated_because = models.TextField(blank=True, help_text="What has changed a design's answer since it was issued")

    class Meta:
        indexes = [
            models.Index(fields=["created_at"]),
            models.Index(fields=["id"], condition=models.Q(awaits_seal=True), name="reports_awaiting_seal"),
            models.Index(fields=["id"], condition=models.Q(under_review=True), name="reports_under_review"),
        ]
        constraints = [models.UniqueConstraint(fields=["number", "revision"], name="one_of_each_report_revision")]

    def __str__(self) -> str:
        return self.number if self.revision == 1 else f"{self.number} rev {self.revision}"

    def found_by(self) -> tuple[str, ...]:
        """Only by what never changes in it, and by its project's name."""
        covered = self.worksheets.values_list("number", flat=True) if self.pk else ()
        return self.number, self.title, self.subject, self.project.name if self.project else "", *covered

    @cached_property
    def covered(self) -> list[Worksheet]:
        return list(self.worksheets.all())

    @property
    def file_name(self) -> str:
        return full_name(self)

    @property
    def short_file_name(self) -> str:
        """The name that the API gives unless it is asked for the full one."""
        return f"{self.number}-rev{self.revision}.pdf"

    @property
    def gathers_tests(self) -> bool:
        """Whether a supervisor issued it from tests that each have a report of their own."""
        return self.kind in (self.Kind.MIX_DESIGN, self.Kind.SUMMARY)

    @property
    def spaced_code(self) -> str:
        return "-".join(self.code[start : start + 5] for start in range(0, len(self.code), 5))

    @property
    def evidence(self) -> str:
        """All that may not change: with no file when it is created, and with its file when it is issued."""
        own = ("id", "kind", "number", "revision", "replaces_id", "title", "project_id", "study_id", "content", "code")
        covered = [sorted(related.values_list("pk", flat=True)) for related in (self.worksheets, self.draws_on)]
        return digest([row_content(self, (*own, "subject", "issued_at", "sha256")), covered])

    @property
    def job_key(self) -> str:
        return f"report:{self.pk}"

    @property
    def job(self) -> Job | None:
        return Job.objects.filter(key=self.job_key).first()
