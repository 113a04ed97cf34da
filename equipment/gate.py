"""The equipment that a worksheet names, judged as of the day on which each item was used."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.models import Status, Worksheet
from core.records import clock
from core.worksheets.source_kinds import links_filled_in
from core.worksheets.sources import WAIVED, Evaluation, Options, Source, Tone
from equipment.models import Calibration, Item, Service
from equipment.standing import Register, Standing
from equipment.waivers import cause_of, covers
from standards.answer import Finding, Level
from standards.calibrations.instrument_limits import requirement_of
from standards.declaration import EquipmentLink
from standards.faults import Departure, refusals
from standards.parsing import quoted
from standards.shape import beside, rows_in_use
from standards.sheet import Sheet
from standards.units import BASE_UNITS, Quantity, Units


class UsedItem(Source):
    """This source also carries what the gate needs to judge it once the readings are understood. That is not stored."""

    _link: EquipmentLink
    _standing: Standing | None = None
    _unmet: Sequence[str] = ()


def equipment_named_in(
    record: Worksheet, later: Mapping[str, int] | None = None, register: Register | None = None
) -> list[Source]:
    """`later` names, by item, a calibration that an impact review put in place of the one that stood on the day."""
    links = list(links_filled_in(record.declaration, record.readings, EquipmentLink))
    today = clock.today()
    register = register or Register(Item.objects.filter(number__in=[number for *_, number in links]), record.number)
    sources: list[Source] = []
    for path, link, number in links:
        day = record.day(link.used_on) or today
        source = UsedItem(field=path, role=record.declaration.label_of(path), number=number, used_on=day)
        source._link = link
        sources.append(source)
        standing = register.on(day).get(number)
        if standing is None or standing.item.kind != link.kind:
            continue
        if later and number in later:
            # That calibration may have been amended since.
            applied = Calibration.objects.filter(pk=later[number]).values("number")
            instead = Calibration.objects.filter(number__in=applied, status=Status.APPROVED).first()
            standing = replace(standing, calibration=instead or standing.calibration)
        source._standing = standing
        source.item = standing.item.pk
        source.doubt = standing.doubt
        source.supplied = supplied_by(standing.item, standing.calibration, link, path)
        if standing.calibration:
            source.record = standing.calibration.pk
            source.record_label = standing.calibration.label
        if link.counts:
            source.specimens = _specimens_made(record, link, number)
            source.most_specimens = link.most_specimens
    return sources


def _specimens_made(record: Worksheet, link: EquipmentLink, number: str) -> int:
    """Count the rows that wore this item. A row may name an item of its own, in place of the sheet's."""
    rows = rows_in_use(record.declaration.tables[link.counts], record.readings.get(link.counts, []))
    usual = record.readings.get(link.name, "").strip()
    return sum((row.get(link.name, "").strip() or usual) == number for _, row in rows)


def supplied_by(item: Item, calibration: Calibration | None, link: EquipmentLink, path: str) -> dict[str, str]:
    """An item that is out of tolerance still has true values. A calibration whose own trials are no good has none."""
    if calibration and not calibration.verdict.is_sound:
        return {beside(path, reading): "" for reading in link.supplies}
    return values_for(item, calibration, link, path)


def values_for(item: Item, calibration: Calibration | None, link: EquipmentLink, path: str) -> dict[str, str]:
    """A value that the calibration reports is taken as reported. A name may stand for a whole table of them."""
    values = {"type": item.rammer_type} if item.rammer_type else {}
    if calibration:
        values |= calibration.measured | {name: result["value"] for name, result in calibration.reported.items()}
    # What a calibration lacks stays blank: nothing typed may stand in for it.
    blanks = {beside(path, reading): "" for reading in link.supplies if calibration}
    return blanks | {
        beside(path, reading) + name.removeprefix(wanted): value
        for reading, wanted in link.supplies.items()
        for name, value in values.items()
        if name.partition(".")[0] == wanted
    }


class Assessment(NamedTuple):
    faults: dict[str, str]
    state: Tone
    summary: str
    unmet: Sequence[str] = ()  # the requirement's own faults, which `faults` has as one sentence
    departures: Sequence[Departure] = ()  # from limits that we have at second hand, which rule nothing out


def _assess(standing: Standing, link: EquipmentLink, sheet: Sheet, specimens: int) -> Assessment:
    faults = standing.faults
    calibration = standing.calibration
    requirement = requirement_of(sheet.method, link)
    found: Sequence[str] = ()
    if calibration and not calibration.verdict.has_failed and requirement:
        found = requirement.faults(calibration.measured, sheet)
    unmet = refusals(found)
    departures = [fault for fault in found if isinstance(fault, Departure)]
    if unmet:
        faults["unsuitable"] = "; ".join(unmet)
    count = standing.specimens_before + specimens
    with_later = count + standing.signed_after
    if link.most_specimens and count > link.most_specimens:
        faults["count"] = (
            f"this makes {count:,} specimens since its calibration, where {link.most_specimens:,} are allowed"
        )
    elif link.most_specimens and with_later - specimens <= link.most_specimens < with_later:
        faults["count"] = f"this takes later tests, already signed, past {link.most_specimens:,} specimens"
    return Assessment(faults, *standing.verdict(faults, count, link.most_specimens), unmet, departures)


def _judged(evaluation: Evaluation, sheet: Sheet) -> Iterator[tuple[Source, str]]:
    """Fill in the state of each item that the register has, and give it with the clause that asks for it."""
    for source in evaluation.sources:
        if not isinstance(source, UsedItem):
            continue
        if source._standing is None:
            source.state = "bad"
            source.summary = f"The register has no {source._link.kind} {quoted(source.number)}"
            _find(evaluation, "error", "unknown-equipment", "", source, f"{source.summary}.", "Choose another.")
            continue
        found = _assess(source._standing, source._link, sheet, source.specimens)
        source.faults = found.faults
        source.state = found.state
        source.summary = found.summary
        source._unmet = found.unmet
        if found.departures:
            statement = f"{source.number} is outside the method's limits: {'; '.join(found.departures).rstrip('.')}."
            code = found.departures[0].code
            _find(evaluation, "deviation", code, source._link.clause, source, statement, "Use another if you can.")
        if (made := source._standing.calibrated_on) and made > source._standing.day:
            message = (
                f"{source.number} is taken as {source.record_label} found it after the test, on {clock.written(made)}."
            )
            _find(evaluation, "note", "later-calibration", "", source, message)
        yield source, source._link.clause


def _find(
    evaluation: Evaluation, level: Level, code: str, clause: str, source: Source, statement: str, advice: str = ""
) -> None:
    if all(statement != finding.statement for finding in evaluation.answer.findings):
        evaluation.answer.findings.append(Finding.of(level, code, source.field, statement, advice, clause))


def _report_leniencies(evaluation: Evaluation, source: Source, level: Level) -> None:
    """`level` is for a technician's change that no supervisor has endorsed. Any other is a note."""
    assert isinstance(source, UsedItem)
    assert source._standing is not None
    for leniency in source._standing.leniencies:
        if leniency.needs_endorsing:
            advice = f"A supervisor can endorse the change on the page of {source.number}."
            _find(evaluation, level, leniency.code, "", source, leniency.statement, advice)
        else:
            _find(evaluation, "note", leniency.code, "", source, leniency.statement)


def can_be_waived(source: Source) -> bool:
    """A waiver excuses an item. It cannot stand in for a value that the item's calibration failed to find."""
    if not isinstance(source, UsedItem) or not (source._standing and source._standing.calibration):
        return True
    return source._standing.calibration.verdict.is_sound or not source._link.supplies


def _unfit(source: Source) -> str:
    assert source.used_on is not None
    text = f"{source.number} was unfit on {clock.written(source.used_on)}: {'; '.join(source.faults.values())}"
    return text.rstrip(".") + "."


def _causes(source: Source) -> list[str]:
    """Each unmet requirement is a cause of its own."""
    unmet = source._unmet if isinstance(source, UsedItem) else ()
    return sorted({*source.faults, *map(cause_of, unmet)})


def waiver_terms(source: Source) -> dict[str, Any]:
    """A waiver holds for this item in this role, on this day, for these causes and no others."""
    return {
        "field": source.field,
        "item": source.number,
        "used_on": str(source.used_on),
        "causes": _causes(source),
    }


def _is_left_out(sheet: Sheet, source: Source) -> bool:
    """An item that is named in a row which is left out has no part in the result."""
    rows = (row for name in sheet.method.tables for row in sheet.rows(name))
    return any(row.is_left_out and source.field.startswith(f"{row.path}.") for row in rows)


def enforce(evaluation: Evaluation, sheet: Sheet, waivers: Sequence[Mapping[str, Any]]) -> None:
    for source, clause in _judged(evaluation, sheet):
        _report_leniencies(evaluation, source, "deviation")
        if not source.faults:
            continue
        if _is_left_out(sheet, source):
            source.state = "warning"
            statement = f"{_unfit(source)} It made a specimen that is left out."
            _find(evaluation, "note", "equipment-not-calibrated", clause, source, statement)
            continue
        if not can_be_waived(source):
            advice = "It supplies no value, so this cannot be waived. Correct or repeat it, or choose another item."
            _find(evaluation, "error", "equipment-unfit", clause, source, _unfit(source), advice)
            continue
        terms = waiver_terms(source)
        waiver = next((each for each in reversed(waivers) if covers(each, terms)), None)
        if waiver:
            source.state = "warning"
            source.summary = f"Waived: {source.summary}"
            message = f"{_unfit(source)} Waived by {waiver['by']}: {waiver['reason']}"
            _find(evaluation, "deviation", WAIVED, clause, source, message)
        else:
            _find(evaluation, "error", "equipment-unfit", clause, source, _unfit(source))


def advise(evaluation: Evaluation, sheet: Sheet) -> None:
    for source, clause in _judged(evaluation, sheet):
        _report_leniencies(evaluation, source, "note")
        if source.faults:
            source.state = "warning"
            level: Level = "deviation" if "unsuitable" in source.faults else "note"
            _find(evaluation, level, "equipment-not-calibrated", clause, source, _unfit(source))


def register_for(record: Worksheet) -> Register:
    """Read every item that the worksheet could name."""
    kinds = {link.kind for link in record.declaration.readings_of(EquipmentLink)}
    return Register(Item.objects.filter(kind__in=kinds), record.number)


def options(record: Worksheet, evaluation: Evaluation, register: Register | None = None) -> Options:
    assert evaluation.sheet is not None
    links = {link.name: link for link in record.declaration.readings_of(EquipmentLink)}
    register = register or register_for(record)
    return {name: _on_offer(record, link, evaluation.sheet, register) for name, link in links.items()}


def _on_offer(record: Worksheet, link: EquipmentLink, sheet: Sheet, register: Register) -> list[tuple[str, str]]:
    """List each item of the kind with its state for this sheet. Those that are fit come first."""
    offered = []
    for standing in register.on(record.day(link.used_on) or clock.today()).values():
        if standing.item.kind != link.kind or standing.status == Service.RETIRED:
            continue
        found = _assess(standing, link, sheet, 1 if link.counts else 0)
        text = " · ".join(filter(None, (standing.item.number, _known_by(standing, sheet.units), _marked(found))))
        offered.append((bool(found.faults), standing.item.number, text))
    return [(number, text) for _, number, text in sorted(offered)]


def _marked(found: Assessment) -> str:
    if found.state == "bad":
        return f"✕ {found.summary[:60]}"
    if found.state == "warning":
        return f"▲ {found.summary}"
    return ""


def _known_by(standing: Standing, units: Units) -> str:
    if standing.calibration and standing.calibration.verdict.is_sound:
        reported = standing.calibration.reported
        if "volume" in reported and units.volume != BASE_UNITS.volume:
            unit = units.of(Quantity.VOLUME)
            return f"{unit.written(reported['volume']['value'])} {unit.symbol}"
        if value := reported.get("volume") or reported.get("readability"):
            return f"{value['value']} {value['unit']}"
    return standing.item.rammer_type or standing.item.name
