from collections.abc import Sequence
from datetime import date
from functools import reduce
from operator import or_
from typing import Any, ClassVar

from django.db import models

from core import __version__
from core.models.attachment import Attachment
from core.models.record import Record, page_of
from core.models.user import User
from core.records import clock
from core.records.digests import digest, row_content
from core.worksheets.source_kinds import kinds_for, kinds_of_model
from core.worksheets.sources import Doubt, Evaluation, Options, Particular, Source, Stored
from standards import parsing
from standards.answer import Answer
from standards.declaration import Method
from standards.registry import METHODS
from standards.sheet import Sheet
from standards.units import Units


class Status(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    APPROVED = "approved"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"
    CANCELLED = "cancelled"


# Pages say "Signed". What is stored, exported or sent to a program says "approved".
STATUS_WORDS = {**dict(Status.choices), Status.APPROVED.value: "Signed"}
OUTDATED = (Status.SUPERSEDED, Status.WITHDRAWN)
SIGNED = (Status.APPROVED, *OUTDATED)
LIVE = (Status.DRAFT, Status.SUBMITTED, Status.APPROVED)
# What a row of a list does without.
BULKY = ("units", "readings", "answer", "sources", "particulars", "analysis")


class Worksheet(Record):
    """One revision of a test or a calibration. From submission on, nothing recomputes it."""

    number_prefix: ClassVar[str]
    subject_fields: ClassVar[tuple[str, ...]]  # what the subclass adds, which an amendment copies
    signed_fields: ClassVar[tuple[str, ...]]  # what a signature covers of that

    kind = models.CharField(max_length=12)
    method = models.CharField(max_length=40)
    number = models.CharField(max_length=20)
    revision = models.PositiveSmallIntegerField(default=1)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")
    amendment_reason = models.TextField(blank=True)
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    status_reason = models.TextField(blank=True, help_text="Why it was last returned, recalled, cancelled or withdrawn")

    units = models.JSONField(default=dict)
    readings = models.JSONField(default=dict)
    answer = models.JSONField(default=dict)
    sources = models.JSONField(default=list)
    particulars = models.JSONField(default=list)
    software_version = models.CharField(max_length=20, blank=True)
    deviation_reason = models.TextField(blank=True)
    analysis = models.JSONField(null=True)
    # These two are frozen on submission. They are null before that, and if version 0.1.0 submitted it.
    printed_findings = models.JSONField(null=True)
    suspects = models.JSONField(null=True)
    # A copy of a signed record's undecided cases, or null if it has none. It is no part of what was signed.
    doubts = models.JSONField(null=True)

    # Copied out of the readings and the answer, for lists.
    performed_on = models.DateField(null=True)
    due_on = models.DateField(null=True, help_text="When a draft must next be worked on, such as its break date")
    headline = models.CharField(max_length=200, blank=True)

    author = models.ForeignKey(
        User, models.PROTECT, related_name="+", help_text="Who started it, then who submitted it"
    )
    entered_by = models.ManyToManyField(User, related_name="worksheets")
    performed_by = models.TextField(blank=True, help_text="The names of those who entered readings, on submission")
    updated_at = models.DateTimeField(default=clock.now)
    submitted_at = models.DateTimeField(null=True)
    approved_at = models.DateTimeField(null=True)

    # What this instance came to when it was last worked out, so that the reply to a save need not work it out again.
    evaluation: Evaluation | None = None

    class Meta:
        indexes = [
            # Nearly all are approved, and SQLite would read them all through an index that had them.
            models.Index(
                fields=["status"],
                condition=reduce(or_, (models.Q(status=each) for each in Status.values if each != Status.APPROVED)),
                name="worksheets_not_approved",
            ),
            models.Index(fields=["number"]),
            models.Index(fields=["due_on"], condition=models.Q(due_on__isnull=False), name="worksheets_due"),
            models.Index(fields=["method"]),
            models.Index(fields=["created_at"]),
            models.Index(fields=["updated_at"]),
            models.Index(fields=["performed_on"], name="worksheets_by_day"),
            # With these beside the time, a tally need not read the rows themselves, which are bulky.
            models.Index(fields=["approved_at", "status", "method", "revision"], name="worksheets_signed"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["number", "revision"], condition=~models.Q(status="cancelled"), name="one_of_each_revision"
            )
        ]

    def __str__(self) -> str:
        if self.revision == 1:
            return self.number
        return f"{self.number} rev {self.revision}"

    def get_absolute_url(self) -> str:
        return page_of(self.kind, self.pk)

    @property
    def record(self) -> "Worksheet":
        """The test or calibration that this row is part of."""
        if type(self) is not Worksheet:
            return self
        record: Worksheet = getattr(self, self.kind)
        return record

    @property
    def declaration(self) -> Method:
        return METHODS[self.method]

    @property
    def typed_in(self) -> Units:
        return Units.model_validate(self.units)

    @property
    def successor(self) -> "Worksheet | None":
        if self.status not in SIGNED:
            return None
        return next((later for later in self.amendments.all() if later.status != Status.CANCELLED), None)

    @property
    def outdated_sources(self) -> list["Worksheet"]:
        """The revisions that it pinned which have since been superseded or withdrawn."""
        return [pin.source for pin in self.pins.all() if pin.source.status in OUTDATED]

    @property
    def under_review(self) -> bool:
        """Whether it is signed, and has a case that a supervisor has yet to settle."""
        return bool(self.doubts)

    @property
    def open_doubts(self) -> list[Doubt]:
        return [Doubt.model_validate(doubt) for doubt in self.doubts or ()]

    @property
    def doubt_about_values(self) -> str:
        """Say why other work cannot simply take its values. This is empty when it can."""
        doubts = [doubt for doubt in self.open_doubts if doubt.concerns_values]
        if not doubts:
            return ""
        reviews = " and ".join(dict.fromkeys(doubt.review_number for doubt in doubts))
        causes = " ".join(dict.fromkeys(doubt.cause for doubt in doubts))
        return f"{self} is under impact review {reviews}, so its values may change. {causes}"

    def names_of_performers(self) -> str:
        """Someone who came to it only in an amendment is named apart."""
        names = self.entered_by.order_by("name").values_list("name", flat=True)
        if self.replaces_id is None:
            return ", ".join(names) or self.author.name
        first = Worksheet.objects.only("performed_by").get(number=self.number, revision=1, status__in=SIGNED)
        later = ", ".join(names.exclude(pk__in=first.entered_by.all()))
        if later:
            return f"{first.performed_by}; amended by {later}"
        return first.performed_by

    def day(self, name: str) -> date | None:
        try:
            return parsing.day(self.readings.get(name, "").strip())
        except parsing.Unreadable:
            return None

    def take(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.answer = evaluation.answer.model_dump(mode="json")
        self.sources = [source.model_dump(mode="json") for source in evaluation.sources]
        self.performed_on = self.day(self.declaration.date_reading)
        due = self.declaration.due
        self.due_on = due(evaluation.sheet) if due and evaluation.sheet else None
        self.headline = self.declaration.headline(evaluation.answer)
        self.software_version = __version__

    @property
    def stored_sources(self) -> list[Source]:
        return [Source.model_validate(source) for source in self.sources]

    def as_stored(self) -> Evaluation:
        return Evaluation(Answer.model_validate(self.answer), self.stored_sources, [])

    def signed_content(self) -> dict[str, Any]:
        """Everything that a signature vouches for."""
        names = ("number", "revision", "method", "units", "readings", "answer", "sources", "particulars")
        reasons = ("amendment_reason", "deviation_reason", "performed_by")
        content = {name: getattr(self, name) for name in (*names, *reasons, "software_version")}
        content |= {
            "replaces": self.replaces_id,
            **{name: getattr(self.record, name) for name in self.record.signed_fields},
        }
        if self.suspects is not None:
            content |= self._findings_as_signed()
        return content | {"attachments": sorted(attachment.sha256 for attachment in Attachment.of(self.record))}

    def _findings_as_signed(self) -> dict[str, Any]:
        """The signed content goes to the client inside the PDF, so what is only for the lab is in it as a hash."""
        return {
            "answer": self.answer | {"findings": self.printed_findings},
            "lab_only": digest({"findings": self.answer["findings"], "suspects": self.suspects}),
        }

    @property
    def content_hash(self) -> str:
        return digest(self.signed_content())

    # What it relies on, which is asked of each kind of source in turn.

    def find_sources(self) -> list[Source]:
        """Look up the equipment and the records that the readings name."""
        return [source for kind in kinds_for(self) for source in kind.find(self)]

    def judge(self, evaluation: Evaluation, sheet: Sheet) -> None:
        """Add the findings that need the lab's records. An error among them stops submission and approval."""
        for kind in kinds_for(self):
            kind.judge(self, evaluation, sheet)

    def read_ahead(self) -> None:
        """Call this when it is about to be worked out and asked for its options, with nothing written in between."""
        for kind in kinds_for(self):
            kind.read_ahead(self)

    def options(self, evaluation: Evaluation) -> Options:
        """List what its pickers offer."""
        offered: Options = {}
        for kind in kinds_for(self):
            offered |= kind.offer(self, evaluation)
        return offered

    def own_options(self, evaluation: Evaluation) -> Options:
        """List the options that come from the sheet itself, which typing can add to."""
        offered: Options = {}
        for kind in kinds_for(self):
            offered |= kind.offer_from_sheet(self, evaluation)
        return offered

    @classmethod
    def after_store(cls, stored: Sequence[Stored]) -> None:
        """Keep other tables in step with drafts that were just written."""
        for kind in kinds_of_model(cls):
            kind.after_store([each for each in stored if kind.applies_to(each.record)])

    # What a test and a calibration each add.

    def describe_subject(self) -> list[Particular]:
        raise NotImplementedError

    def trail(self) -> list[tuple[str, str]]:
        """Give the breadcrumbs of its page, each as text and address."""
        raise NotImplementedError

    def check_signable(self) -> None:
        """Raise `WrongState` if something outside the sheet must be settled first."""


class Signature(models.Model):
    append_only = True

    worksheet = models.OneToOneField(Worksheet, models.PROTECT, related_name="signature")
    signer = models.ForeignKey(User, models.PROTECT, related_name="+")
    signer_name = models.CharField(max_length=120)
    meaning = models.CharField(max_length=200)
    content_hash = models.CharField(max_length=64)
    signed_at = models.DateTimeField()
    is_own_work = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.meaning}: {self.signer_name}"

    @property
    def evidence(self) -> str:
        covered = ("worksheet_id", "signer_id", "signer_name", "meaning", "content_hash", "signed_at", "is_own_work")
        return digest(row_content(self, covered))


class Pin(models.Model):
    """A worksheet relies on this revision of another. It indexes `Worksheet.sources` the other way round."""

    worksheet = models.ForeignKey(Worksheet, models.PROTECT, related_name="pins")
    source = models.ForeignKey(Worksheet, models.PROTECT, related_name="dependants")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["worksheet", "source"], name="pinned_once")]

    def __str__(self) -> str:
        return f"{self.worksheet} uses {self.source}"


def bulk_of(relation: str) -> list[str]:
    """The `BULKY` fields of a related worksheet, to defer."""
    return [f"{relation}__{name}" for name in BULKY]


def with_pins() -> "models.Prefetch[Any]":
    """All that `Worksheet.outdated_sources` needs, in one query."""
    named = (f"source__{name}" for name in ("kind", "number", "revision", "status"))
    return models.Prefetch("pins", Pin.objects.select_related("source").only("worksheet", *named))


def uses_outdated_source() -> models.Subquery:
    """One of `Worksheet.outdated_sources`, for lists. PostgreSQL may work an EXISTS out for the whole table."""
    pins = Pin.objects.filter(worksheet=models.OuterRef("pk"), source__status__in=OUTDATED)
    return models.Subquery(pins.values("source")[:1])
