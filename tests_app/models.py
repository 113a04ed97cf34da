from django.db import models

from core import clock
from core.models import Worksheet
from core.sources import Evaluation, Particular, Source
from equipment import links
from samples.models import Project, Sample
from standards.answer import Finding
from standards.declaration import Reading


class LabTest(Worksheet):
    noun = "test"
    number_prefix = "T"
    subject_fields = ("project", "sample")

    worksheet = models.OneToOneField(Worksheet, models.PROTECT, parent_link=True, primary_key=True, related_name="test")
    project = models.ForeignKey(Project, models.PROTECT, related_name="tests")
    # A test made on site has no sample.
    sample = models.ForeignKey(Sample, models.PROTECT, null=True, related_name="tests")

    class Meta:
        verbose_name = "test"

    def find_sources(self) -> list[Source]:
        return links.equipment_named_in(self)

    def judge(self, evaluation: Evaluation) -> None:
        evaluation.answer.findings += links.unknown_items(evaluation.sources)
        name = self.declaration.date_reading
        if self.sample and (day := self.day(name)) and day < (received := clock.date_of(self.sample.received_at)):
            message = f"The test is dated before the sample was received, on {clock.written(received)}. Check the date."
            evaluation.answer.findings.append(
                Finding(code="tested-before-receipt", level="note", field=name, message=message)
            )

    def options(self, link: Reading) -> list[tuple[str, str]]:
        return links.options(self, link)

    def describe_subject(self) -> list[Particular]:
        project, client = self.project, self.project.client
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
        return trail
