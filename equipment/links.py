"""The equipment that a worksheet names, with the calibration that stood on the day of use."""

from datetime import date

from core import clock
from core.models import Status, Worksheet
from core.sources import Source
from equipment.models import Calibration, Item
from standards.answer import Finding
from standards.declaration import EquipmentLink, Reading
from standards.parsing import quoted
from standards.shape import beside, is_blank, places


def calibration_on(item: Item, day: date) -> Calibration | None:
    approved = item.calibrations.filter(status=Status.APPROVED, performed_on__lte=day)
    return approved.order_by("-performed_on", "-id").first()


def equipment_named_in(record: Worksheet) -> list[Source]:
    sources = []
    for path, link, number in places(record.declaration, record.readings):
        if not isinstance(link, EquipmentLink) or is_blank(number):
            continue
        day = record.day(link.used_on) or clock.today()
        source = Source(field=path, role=record.declaration.label_of(path), number=number.strip(), used_on=day)
        sources.append(source)
        item = Item.objects.filter(number=source.number, kind=link.kind).first()
        if item is None:
            source.state, source.summary = "bad", f"The register has no {link.kind} {quoted(source.number)}"
            continue
        source.item, values = item.pk, {"type": item.rammer_type}
        if calibration := calibration_on(item, day):
            source.record, source.record_label = calibration.pk, calibration.label
            source.summary = f"Calibrated {clock.written(calibration.performed_on or day)}"
            values |= calibration.answer["measured"]
            values |= {name: result["value"] for name, result in calibration.answer["results"].items()}
        source.supplied = {beside(path, name): values[key] for name, key in link.supplies.items() if values.get(key)}
        if link.kind == "mold" and not calibration:
            source.state, source.summary = "bad", f"{item} has no approved calibration by {clock.written(day)}"
    return sources


def unknown_items(sources: list[Source]) -> list[Finding]:
    return [
        Finding(code="equipment-unfit", level="error", field=source.field, message=f"{source.summary}.")
        for source in sources
        if source.state == "bad"
    ]


def options(record: Worksheet, link: Reading) -> list[tuple[str, str]]:
    assert isinstance(link, EquipmentLink)
    items = Item.objects.filter(kind=link.kind).order_by("number")
    return [(item.number, " · ".join(filter(None, (item.number, item.name)))) for item in items]
