"""Starting a worksheet and saving its readings."""

from typing import Any, TypeVar

from core import audit, clock, guards
from core.editing import current
from core.evaluation import evaluate
from core.long_logs import set_long_logs_apart
from core.models import Event, Lab, Pin, User, Worksheet
from core.numbering import next_number_this_year
from core.permissions import RECORD
from core.refusals import Refused
from core.sources import Evaluation
from core.transactions import writing
from standards.declaration import Method
from standards.shape import Readings, as_stored, flatten
from standards.worksheet import NotAWorksheet, method_named, units_from

W = TypeVar("W", bound=Worksheet)


def known_method(name: str, kind: str) -> Method:
    try:
        method = method_named(name)
    except NotAWorksheet as fault:
        raise Refused.at(fault.field, fault.message) from None
    if method.kind != kind:
        raise Refused.at("method", f"{name} is a {method.kind}, not a {kind}.")
    return method


def fill_in(record: Worksheet, readings: object = None, units: object = None) -> None:
    """Put typed text on the record, without saving. Any text is taken; a name that the method lacks is refused."""
    if units is not None:
        try:
            record.units = units_from({**record.units, **units} if isinstance(units, dict) else units).model_dump()
        except NotAWorksheet as fault:
            raise Refused.at(fault.field, fault.message) from None
    if readings is not None:
        stored, faults = as_stored(record.declaration, readings)
        if faults:
            raise Refused.of(faults[:20])
        record.readings = stored


def start_worksheet(actor: User, record: W, defaults: Readings, readings: object = None, units: object = None) -> W:
    """For the services that start a test or a calibration, inside their transaction."""
    RECORD.require(actor)
    record.kind, record.author = record.noun, actor
    fill_in(record, {}, {"report": Lab.get().report_units})
    blank = _contents(record)
    fill_in(record, defaults)
    fill_in(record, readings, units)
    set_long_logs_apart(record)
    record.number = next_number_this_year(record.number_prefix)
    store(record)
    if readings:
        record.entered_by.add(actor)
    audit.log(actor, "started", record, [audit.change("method", None, record.method), *_changes(record, blank)])
    return record


@writing()
def save_readings(actor: User, record: W, version: int, readings: object = None, units: object = None) -> W:
    """`readings` replaces what was there. A save that changes nothing writes nothing."""
    record = current(record, version)
    guards.may_edit(actor, record)
    before = _contents(record)
    fill_in(record, readings, units)
    set_long_logs_apart(record)
    if changes := _changes(record, before):
        touch(record)
        store(record)
        record.entered_by.add(actor)
        audit.log(actor, "saved", record, changes)
    return record


def refresh_draft(record: Worksheet, cause: Event) -> None:
    """Work a draft out again after another record has changed. If it now takes other values, its history says so."""
    before = record.as_stored().supplied
    if changes := audit.differences(before, store(record).supplied, record.declaration.label_of):
        touch(record)
        record.save()
        audit.log(None, "recalculated", record, changes, f"{cause.subject_label} was {cause.action}.")


def touch(record: Worksheet) -> None:
    record.version += 1
    record.updated_at = clock.now()


def store(record: Worksheet) -> Evaluation:
    """Work the sheet out, and write it with its answer."""
    evaluation = evaluate(record)
    pinned_before = {source["record"] for source in record.sources}
    record.take(evaluation)
    record.save()
    pinned = {source.record for source in evaluation.sources}
    if gone := pinned_before - pinned - {None}:
        record.pins.filter(source__in=gone).delete()
    Pin.objects.bulk_create(Pin(worksheet=record, source_id=new) for new in pinned - pinned_before if new)
    record.after_store(evaluation)
    return evaluation


def _contents(record: Worksheet) -> dict[str, Any]:
    return dict(flatten(record.readings)) | dict(flatten(record.units, "units"))


def _changes(record: Worksheet, before: dict[str, Any]) -> list[audit.Change]:
    def label(path: str) -> str:
        return f"Units, {path[6:]}" if path.startswith("units.") else record.declaration.label_of(path)

    return audit.differences(before, _contents(record), label)
