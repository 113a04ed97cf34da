"""Suspect readings, and the technician's word that each is what was written at the bench."""

from collections.abc import Collection, Iterator
from datetime import datetime

from pydantic import BaseModel

from core import audit
from core.models import Status, User, Worksheet
from core.records import clock
from core.records.digests import digest
from core.records.refusals import Refused
from standards.answer import SUSPECT, Finding
from standards.declaration import Log, Method, Number, Repeats
from standards.parsing import unpadded
from standards.shape import Readings, flatten, places

# A row's numbers are quoted beside its tick. More than this is a whole table or a log, which is read on the sheet.
MOST_QUOTED = 16
KEY_LENGTH = 16


class QuotedReading(BaseModel):
    field: str
    label: str
    text: str


class Confirmation(BaseModel):
    by: int
    by_name: str
    at: datetime


class Suspect(BaseModel):
    """A suspect reading as it is put to the technician. Its `key` changes with the finding, and with any reading."""

    key: str
    field: str
    label: str
    statement: str
    advice: str
    readings: list[QuotedReading]
    confirmation: Confirmation | None = None


def suspects_of(record: Worksheet) -> list[Suspect]:
    """Give those that were frozen on submission, or else those of the answer that the record last took."""
    if record.suspects is not None:
        return [Suspect.model_validate(each) for each in record.suspects]
    if record.status not in (Status.DRAFT, Status.CANCELLED):
        return []
    found = (each for each in record.answer.get("findings", ()) if each["code"] == SUSPECT)
    return [as_suspect(record, Finding.model_validate(each)) for each in found]


def as_suspect(record: Worksheet, finding: Finding) -> Suspect:
    seen = [record.pk, finding.field, finding.statement, record.units, record.readings]
    return Suspect(
        key=digest(seen)[:KEY_LENGTH],
        field=finding.field,
        label=record.declaration.label_of(finding.field) if finding.field else "The sheet",
        statement=finding.statement,
        advice=finding.advice,
        readings=_quoted(record, finding.field),
    )


def _quoted(record: Worksheet, field: str) -> list[QuotedReading]:
    """Give what was typed in the box, or the numbers that were typed in the row, in the order of the sheet."""
    typed = dict(flatten(record.readings))
    quoted = [
        QuotedReading(field=path, label=label, text=_with_unit(typed[path], number.symbol(record.typed_in)))
        for path, label, number in _numbers(record.declaration, record.readings, field)
        if path in typed and f"{path}.".startswith(f"{field}.")
    ]
    if len(quoted) > MOST_QUOTED:
        return []
    return quoted


def _with_unit(text: str, unit: str) -> str:
    """A balance's line has a unit of its own, and a word such as NP has none."""
    if any(character.isalpha() for character in text):
        return unpadded(text)
    return f"{text} {unit}".strip()


def _numbers(method: Method, readings: Readings, field: str) -> Iterator[tuple[str, str, Number]]:
    """Give the path, label and declaration of each number on the sheet, and of a log's row if `field` is in one."""
    for path, reading, _ in places(method, readings):
        if isinstance(reading, Number):
            yield path, reading.label, reading
        elif isinstance(reading, Log) and field.startswith(f"{path}."):
            row = field.removeprefix(f"{path}.").partition(".")[0]
            yield from ((f"{path}.{row}.{column.name}", column.label, column) for column in reading.columns)
    for name, entry in method.entries.items():
        if isinstance(entry, Repeats):
            for index in range(len(readings.get(name, ()))):
                yield f"{name}.{index}", method.label_of(f"{name}.{index}"), entry.reading


def freeze_suspects(actor: User, record: Worksheet, confirmed: Collection[str]) -> None:
    """Put a draft's suspect readings on it for its signer, confirming those whose keys are given."""
    suspects = suspects_of(record)
    if set(confirmed) - {suspect.key for suspect in suspects}:
        message = "A reading or a check has changed since that was confirmed. Look at the suspect readings again."
        raise Refused.at("confirmed", message)
    for suspect in suspects:
        if suspect.key in confirmed:
            suspect.confirmation = Confirmation(by=actor.pk, by_name=actor.name, at=clock.now())
            _log_confirmation(actor, record, suspect)
    record.suspects = [suspect.model_dump(mode="json") for suspect in suspects]


def _log_confirmation(actor: User, record: Worksheet, suspect: Suspect) -> None:
    readings = {reading.field: reading.text for reading in suspect.readings}
    seen = audit.differences({}, readings, record.declaration.label_of)
    audit.log(actor, "suspect-confirmed", record, seen, suspect.statement)


def clear_suspects(record: Worksheet) -> list[audit.Change]:
    """Take the confirmations off a sheet whose readings can be changed again, and say which for its history."""
    cleared = [
        audit.Change(
            field="suspects",
            label=suspect.label,
            before=f"confirmed by {suspect.confirmation.by_name}",
            after="not confirmed",
        )
        for suspect in suspects_of(record)
        if suspect.confirmation
    ]
    record.suspects = None
    return cleared
