from django.db import models

from core.models import Searchable, Status, User, Worksheet
from core.records import clock
from core.records.refusals import WrongState
from core.worksheets.sources import Evaluation, Particular
from equipment.standing import Register
from samples.models import Project, Sample
from samples.promises import assignee_fault
from standards.sheet import Sheet
from standards.tin_places import tin_keys, tins_on
from tests_app import precision
from tests_app.field.models import FieldPoint as FieldPoint
from tests_app.impact.models import ImpactCase
from tests_app.imports.models import Import as Import
from tests_app.lime.models import LimeStudy
from tests_app.sample_notes import sample_notes
from tests_app.tally.models import PriceList as PriceList
from tests_app.trays.models import Tray as Tray
from tests_app.work.models import ScheduledName as ScheduledName
from tests_app.work.stages import OPEN, Stage


class LabTest(Worksheet, Searchable):
    noun = "test"
    number_prefix = "T"
    subject_fields = ("project", "sample", "study", "waivers", "later_calibrations", "promised_on", "assigned_to_id")
    signed_fields = ("project_id", "sample_id", "study_id", "performed_on", "headline")

    worksheet = models.OneToOneField(Worksheet, models.PROTECT, parent_link=True, primary_key=True, related_name="test")
    project = models.ForeignKey(Project, models.PROTECT, related_name="tests")
    # A test made on site has no sample.
    sample = models.ForeignKey(Sample, models.PROTECT, null=True, related_name="tests")
    study = models.ForeignKey(LimeStudy, models.PROTECT, null=True, related_name="tests")
    waivers = models.JSONField(default=list, help_text="Unfit equipment that a supervisor has let pass, and why")
    later_calibrations = models.JSONField(
        default=dict, help_text="By item, a calibration that an impact review applied"
    )
    # These two are for running the lab. Neither is signed, and changing them does not change `version`.
    promised_on = models.DateField(null=True, blank=True, help_text="When the client should have its report")
    assigned_to = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    scheduled_as = models.CharField(
        max_length=64, blank=True, default="", help_text="The key of the scheduled name that it was started for"
    )
    # Copied out of the readings, so that a tin's number finds its draft. `tin_keys` gives the form of both.
    tins_held = models.TextField(blank=True, default="")
    tins_in_oven = models.TextField(blank=True, default="")

    # Set where one reading of the register serves several ends: a page and its pickers, or tests started together.
    register: Register | None = None

    class Meta:
        verbose_name = "test"
        indexes = [models.Index(fields=["project", "worksheet"])]

    def found_by(self) -> tuple[str, ...]:
        if self.sample:
            return self.number, *self.sample.found_by()
        return self.number, self.project.name

    @property
    def stage(self) -> Stage | None:
        """Where in the lab it is, while it is open. `AT_STAGE` says the same to the database."""
        if self.status == Status.SUBMITTED:
            return Stage.REVIEW
        if self.status != Status.DRAFT:
            return None
        if self.tins_in_oven:
            return Stage.OVEN
        return Stage.CURING if self.due_on else Stage.BENCH

    @property
    def awaits_first_signature(self) -> bool:
        return self.status in OPEN and self.revision == 1

    @property
    def days_late(self) -> int:
        if not (self.promised_on and self.awaits_first_signature):
            return 0
        return max((clock.today() - self.promised_on).days, 0)

    @property
    def is_late(self) -> bool:
        return self.days_late > 0

    @property
    def is_due_today(self) -> bool:
        return self.awaits_first_signature and self.promised_on == clock.today()

    @property
    def needs_another_person(self) -> bool:
        return bool(assignee_fault(self.assigned_to))

    def take(self, evaluation: Evaluation) -> None:
        super().take(evaluation)
        tins = list(tins_on(self.declaration, self.readings))
        self.tins_held = tin_keys(tin for tin in tins if tin.number)
        self.tins_in_oven = tin_keys(tin for tin in tins if tin.awaits_dry_mass)

    def judge(self, evaluation: Evaluation, sheet: Sheet) -> None:
        super().judge(evaluation, sheet)
        if self.sample:
            evaluation.answer.findings += sample_notes(self.sample, self)

    def check_signable(self) -> None:
        """Only a test that used the item itself must wait. Work further on says that its source is in doubt."""
        if case := self.open_impact_cases.filter(through=None).exclude(review__item=None).first():
            raise WrongState(
                f"{self} used {case.review.item}, which is in doubt. Decide its case in {case.review} first."
            )

    def comparisons(self) -> list[precision.Comparison]:
        if not self.sample_id:
            return []
        alike = LabTest.objects.filter(sample=self.sample_id, method=self.method)
        return [pair for pair in precision.comparisons_on(alike) if self.pk in pair.tests]

    @property
    def open_impact_cases(self) -> models.QuerySet[ImpactCase]:
        return ImpactCase.objects.filter(test__number=self.number, outcome=ImpactCase.Outcome.OPEN)

    def describe_subject(self) -> list[Particular]:
        project = self.project
        client = self.project.client
        facts = [
            Particular(label="Client", text=", ".join(filter(None, (client.name, client.address)))),
            Particular(label="Project", text=", ".join(filter(None, (project.name, project.reference, project.site)))),
        ]
        if sample := self.sample:
            sampled = clock.written(sample.sampled_on) if sample.sampled_on else ""
            received = clock.written(clock.date_of(sample.received_at))
            facts += [
                Particular(label="Sample", text=sample.number),
                Particular(label="Client's reference", text=sample.client_reference, from_client=True),
                Particular(label="Material", text=sample.description),
                Particular(label="Location, depth", text=sample.origin, from_client=True),
                Particular(label="Sampled", text=sampled, from_client=True),
                Particular(label="Received", text=", ".join(filter(None, (received, sample.condition)))),
            ]
        return [fact for fact in facts if fact.text]

    def trail(self) -> list[tuple[str, str]]:
        trail = [(self.project.name, self.project.get_absolute_url())]
        if sample := self.sample:
            name = " · ".join(filter(None, (sample.number, sample.origin, sample.description)))
            trail.append((name, sample.get_absolute_url()))
        if self.study:
            trail.append((f"Lime study {self.study}", self.study.get_absolute_url()))
        return trail
