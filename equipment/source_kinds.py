"""Equipment as a kind of source, and the two kinds that a calibration has."""

from typing import TypeVar

from core.models import Worksheet
from core.worksheets.source_kinds import Prompt, SourceKind, links_filled_in
from core.worksheets.sources import Evaluation, Options, Source
from equipment import gate
from equipment.models import Calibration
from standards.answer import Finding
from standards.calibrations.instruments import ITEM_KIND
from standards.declaration import EquipmentLink, Reading
from standards.shape import is_blank
from standards.sheet import Sheet

W = TypeVar("W", bound=Worksheet)


class Equipment(SourceKind[W]):
    """Tests and calibrations both name items of the register. They differ in how strictly those are judged."""

    def retake(self, record: W, pinned: Worksheet, instead: Worksheet) -> dict[str, str]:
        if not isinstance(instead, Calibration):
            return {}
        item = instead.item
        taken: dict[str, str] = {}
        for path, link, number in links_filled_in(record.declaration, record.readings, EquipmentLink):
            if (link.kind, number) == (item.kind, item.number):
                taken |= gate.values_for(item, instead, link, path)
        return taken

    def prompt_for(self, reading: Reading, chosen: object) -> Prompt | None:
        if not isinstance(reading, EquipmentLink):
            return None
        if is_blank(chosen):
            return Prompt(reading.supplies, "choose one")
        return Prompt(reading.supplies, "choose one whose signed calibration gives what is needed")


class CalibrationEquipment(Equipment[Calibration]):
    """An unfit item draws only advice here, or a new lab could never make its first calibration."""

    model = Calibration

    def find(self, record: Calibration) -> list[Source]:
        return gate.equipment_named_in(record)

    def judge(self, record: Calibration, evaluation: Evaluation, sheet: Sheet) -> None:
        gate.advise(evaluation, sheet)
        _note_unnamed_instruments(evaluation, sheet)

    def offer(self, record: Calibration, evaluation: Evaluation) -> Options:
        return gate.options(record, evaluation)


def _note_unnamed_instruments(evaluation: Evaluation, sheet: Sheet) -> None:
    """A calibration of our own can be traced only through the instruments that it names."""
    if "certificate_number" in sheet.method.entries:
        return
    links = sheet.method.readings_of(EquipmentLink)
    unnamed = [link for link in links if not link.needed and not sheet.given(link.name)]
    if unnamed:
        statement = (
            f"The calibration does not name the instruments used: {', '.join(link.label.lower() for link in unnamed)}."
        )
        advice = "Choose each, so that the values can be traced to a reference."
        evaluation.answer.findings.append(Finding.of("note", "no-reference-named", unnamed[0].name, statement, advice))


class CalibratedItem(SourceKind[Calibration]):
    """The item that is being calibrated tells the sheet what kind of item it is, or what type of rammer."""

    model = Calibration

    def find(self, record: Calibration) -> list[Source]:
        source = Source(field="", role="Item", number=record.item.number)
        if record.item.rammer_type:
            source.supplied = {"rammer_type": record.item.rammer_type}
        if ITEM_KIND.name in record.declaration.entries:
            source.supplied = {ITEM_KIND.name: record.item.kind}
        return [source]
