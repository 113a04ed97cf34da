"""Validating, saving and logging a plain record. Services call these inside `writing()`."""

import copy
from collections.abc import Container, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst

from core import audit
from core.models import Event, Record, User
from core.records.refusals import Refused, Stale
from standards.control_characters import on_one_line, without_controls

R = TypeVar("R", bound=Record)


def current(record: R, version: int | None) -> R:
    """The record as it is now, under the write lock, provided that it is still the version that was seen."""
    fresh = type(record)._default_manager.get(pk=record.pk)
    if version is not None and fresh.version != version:
        raise Stale(f"{fresh.label} was changed after you opened it. Look at it again before you go on.")
    return fresh


def _clean_text(record: models.Model, names: Container[str] | None = None) -> None:
    """Take control characters out of these fields, or out of all. A password is hashed before it gets here."""
    for field in record._meta.fields:
        if names is not None and field.name not in names:
            continue
        text = getattr(record, field.attname)
        if isinstance(text, str) and isinstance(field, models.TextField):
            setattr(record, field.attname, without_controls(text))
        elif isinstance(text, str):
            setattr(record, field.attname, on_one_line(text))


def validate(record: models.Model, unchecked: Iterable[str] = ()) -> None:
    # A stored record changes only in what `edit` is given, so that its history misses nothing.
    if record._state.adding:
        _clean_text(record)
    try:
        # The database checks references and constraints itself, and each would be a query here.
        linked = [field.name for field in record._meta.fields if field.is_relation and getattr(record, field.attname)]
        record.full_clean(exclude=[*linked, *unchecked], validate_constraints=False)
    except ValidationError as invalid:
        raise Refused(" ".join(invalid.messages), invalid.message_dict) from None


def create(actor: User | None, record: R, fields: Iterable[str], action: str = "created") -> R:
    validate(record)
    record.save()
    audit.log_all([creation(actor, record, fields, action)])
    return record


def creation(actor: User | None, record: Record, fields: Iterable[str], action: str) -> Event:
    return audit.event_for(actor, action, record, _changes(record, {}, _values(record, fields)))


def as_edited(record: R, values: Mapping[str, Any]) -> R:
    """Give a valid copy of the record with these values, and save nothing."""
    edited = copy.copy(record)
    for name, value in values.items():
        setattr(edited, name, value)
    _clean_text(edited, values)
    validate(edited)
    return edited


def edit(actor: User, record: R, version: int, values: Mapping[str, Any]) -> R:
    record = current(record, version)
    before = _values(record, values)
    record = as_edited(record, values)
    if changes := _changes(record, before, _values(record, values)):
        record.version += 1
        record.save()
        audit.log(actor, "edited", record, changes)
    return record


def _values(record: Record, fields: Iterable[str]) -> dict[str, Any]:
    values = {name: getattr(record, name) for name in fields}
    return {name: _as_json(value) for name, value in values.items() if value is not None and value != ""}


def _as_json(value: object) -> object:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return value.label if isinstance(value, Record) else value


def _changes(record: Record, before: Mapping[str, Any], after: Mapping[str, Any]) -> list[audit.Change]:
    return audit.differences(before, after, _labels(record._meta.fields).__getitem__)


@cache
def _labels(fields: "tuple[models.Field[Any, Any], ...]") -> dict[str, str]:
    return {field.name: str(capfirst(field.verbose_name)) for field in fields}
