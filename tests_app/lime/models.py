from decimal import Decimal

from django.db import models

from core.models import Record
from core.worksheets.sources import Particular
from samples.models import Sample
from standards.declaration import Output
from standards.lime.batch import BATCHES, LIME_BATCH
from standards.lime.d5102 import LIME_TYPE, PROCEDURE
from standards.units import Units
from standards.worksheet import open_sheet


class LimeStudy(Record):
    """A plan, as it was worked out, and the tests that it made. To change it, cancel those and plan again."""

    noun = "study"

    number = models.CharField(max_length=20, unique=True)
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="studies")
    proctor = models.ForeignKey("tests_app.LabTest", models.PROTECT, null=True, related_name="+")
    units = models.JSONField()
    plan = models.JSONField()
    batch = models.JSONField()

    def __str__(self) -> str:
        return self.number

    @property
    def facts(self) -> list[Particular]:
        sheet = open_sheet(LIME_BATCH, Units(**self.units), self.plan)
        weight = self.batch["results"]["dry_unit_weight"]
        source = f", from {self.proctor}" if self.proctor else ""
        facts = {
            "Study": self.number,
            "Procedure": PROCEDURE.options[sheet.text("procedure")],
            "Lime": f"{LIME_TYPE.options[sheet.text('lime_type')]}, {sheet.text('lime_source')}",
            "Molding target": f"{weight['value']} {weight['unit']} at {sheet.number('target_water_content')} %{source}",
        }
        return [Particular(label=label, text=text) for label, text in facts.items()]

    @property
    def shortfall(self) -> str:
        """A warning, if the sample is too small for the batches."""
        needed = Decimal(self.batch["results"]["soil"]["value"]) / 1000
        left = self.sample.mass_left
        if left is None or left >= needed:
            return ""
        return f"The sample has {left:f} kg, and these batches need {needed:f} kg of soil. Ask the client for more."

    @property
    def batch_lines(self) -> list[tuple[Output, list[dict[str, str]]]]:
        return [
            (output, [row[name] for row in self.batch["tables"]["batches"]]) for name, output in BATCHES.outputs.items()
        ]

    @property
    def totals(self) -> list[tuple[Output, dict[str, str]]]:
        return [(output, self.batch["results"][name]) for name, output in LIME_BATCH.outputs.items() if output.key]
