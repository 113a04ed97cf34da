"""Starting a worksheet and saving its readings."""

from collections.abc import Container, Sequence
from typing import Any, TypeVar

from core import audit
from core.accounts.permissions import RECORD
from core.lab.starting_units import remember_choice
from core.models import Event, Lab, Pin, User, Worksheet
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_numbers, this_year
from core.records.refusals import Refused
from core.records.transactions import writing
from core.worksheets import guards
from core.worksheets.evaluation import evaluate
from core.worksheets.long_logs import set_long_logs_apart
from core.worksheets.sources import Evaluation, Stored
from standards.declaration import EquipmentLink, Method
from standards.shape import Readings, as_stored, cleaned, flatten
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
            raise Refused.of(faults)
        record.readings = cleaned(stored)


def new_worksheet(actor: User, record: W, defaults: Readings, readings: object = None, units: object = None) -> W:
    """Fill a new worksheet in, without yet numbering or storing it."""
    RECORD.require(actor)
    record.kind = record.noun
    record.author = actor
    fill_in(record, defaults, {"report": Lab.get().report_units})
    fill_in(record, readings, units)
    set_long_logs_apart(record)
    return record


def start_worksheets(actor: User, records: Sequence[Worksheet]) -> None:
    """Number and store new worksheets of one kind. The calling service must hold the transaction."""
    numbers = next_numbers(this_year(records[0].number_prefix), len(records))
    for record, number in zip(records, numbers, strict=True):
        record.number = number
    _store_all(records)
    blank = dict(flatten(units_from({"report": Lab.get().report_units}).model_dump(), "units"))
    started = ((each, [audit.change("method", None, each.method), *_changes(each, blank)]) for each in records)
    audit.log_all([audit.event_for(actor, "started", record, changes) for record, changes in started])


def start_worksheet(actor: User, record: W, defaults: Readings, readings: object = None, units: object = None) -> W:
    start_worksheets(actor, [new_worksheet(actor, record, defaults, readings, units)])
    if isinstance(readings, dict) and readings:
        _credit(actor, record, readings)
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
        _credit(actor, record, [change["field"] for change in changes])
        _remember_units(actor, record, before)
        audit.log(actor, "saved", record, changes)
    return record


def _credit(actor: User, record: Worksheet, typed: Container[str]) -> None:
    """They have had a hand in it, and their next sheet of this method begins with the equipment that they chose."""
    record.entered_by.add(actor)
    links = (link.name for link in record.declaration.readings_of(EquipmentLink) if link.name in typed)
    if chosen := {name: record.readings[name] for name in links if record.readings.get(name)}:
        actor.refresh_from_db(fields=["last_used"])
        actor.last_used.setdefault(record.method, {}).update(chosen)
        actor.save(update_fields=["last_used"])


def _remember_units(actor: User, record: Worksheet, before: dict[str, Any]) -> None:
    """Their next sheet of this method starts in the units that they changed to. Its report follows its project."""
    changed = {name: unit for name, unit in record.units.items() if unit != before.get(f"units.{name}")}
    changed.pop("report", None)
    remember_choice(actor, record.method, record.typed_in.report, changed)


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
    return _store_all([record])[0]


def _store_all(records: Sequence[Worksheet]) -> list[Evaluation]:
    stored = []
    pins: list[Pin] = []
    for record in records:
        evaluation = evaluate(record)
        before = record.stored_sources
        record.take(evaluation)
        record.save()
        pinned_before = {source.record for source in before}
        pinned = {source.record for source in evaluation.sources}
        if gone := pinned_before - pinned - {None}:
            record.pins.filter(source__in=gone).delete()
        pins += (Pin(worksheet=record, source_id=new) for new in pinned - pinned_before if new)
        stored.append(Stored(record, evaluation, before))
    # An upgrade may have pinned a source that the draft did not yet name.
    Pin.objects.bulk_create(pins, ignore_conflicts=True)
    records[0].after_store(stored)
    return [each.evaluation for each in stored]


def _contents(record: Worksheet) -> dict[str, Any]:
    return dict(flatten(record.readings)) | dict(flatten(record.units, "units"))


def _changes(record: Worksheet, before: dict[str, Any]) -> list[audit.Change]:
    def label(path: str) -> str:
        if path.startswith("units."):
            return f"Units, {path.removeprefix('units.')}"
        return record.declaration.label_of(path)

    return audit.differences(before, _contents(record), label)
