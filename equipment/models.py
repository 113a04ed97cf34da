from django.core.exceptions import ValidationError
from django.db import models

from core.models import Record, Worksheet
from core.sources import Evaluation, Particular, Source
from standards.compaction.readings import RAMMER_TYPES
from standards.declaration import Reading


class Kind(models.TextChoices):
    MOLD = "mold"
    RAMMER = "rammer"
    BALANCE = "balance"


class Item(Record):
    noun = "equipment"

    kind = models.CharField(max_length=20, choices=Kind)
    number = models.CharField(
        max_length=30, unique=True, blank=True, help_text="As marked on the item, or blank for the next free one"
    )
    name = models.CharField("description", max_length=120, blank=True)
    rammer_type = models.CharField(max_length=12, choices=RAMMER_TYPES, blank=True)
    maker = models.CharField(max_length=120, blank=True)
    serial_number = models.CharField(max_length=60, blank=True)

    class Meta:
        verbose_name = "item"

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        if self.kind != Kind.RAMMER:
            self.rammer_type = ""
        elif not self.rammer_type:
            raise ValidationError({"rammer_type": "Say whether the rammer is manual or mechanical."})


class Calibration(Worksheet):
    noun = "calibration"
    number_prefix = "C"
    subject_fields = ("item",)

    worksheet = models.OneToOneField(
        Worksheet, models.PROTECT, parent_link=True, primary_key=True, related_name="calibration"
    )
    item = models.ForeignKey(Item, models.PROTECT, related_name="calibrations")

    def find_sources(self) -> list[Source]:
        from equipment import links

        return links.equipment_named_in(self)

    def judge(self, evaluation: Evaluation) -> None:
        from equipment import links

        evaluation.answer.findings += links.unknown_items(evaluation.sources)

    def options(self, link: Reading) -> list[tuple[str, str]]:
        from equipment import links

        return links.options(self, link)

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
