"""Puts the values that events store into the words that pages use. Text that someone typed is left as it is."""

import re
from datetime import date, datetime
from functools import cache
from typing import Any

from django.apps import apps
from django.db import models
from django.utils import dateformat, timezone

from core.records import clock
from standards.declaration import Day, Log, Method, Photo
from standards.registry import METHODS
from standards.shape import in_words, reading_at

DIGITS_OF_A_HASH = 6
# Events name these apart from any field of their record.
_TIMES = ("date", "when")
_CODES = ("service", "threshold", "entry")
_CASE_OUTCOMES = {"amending": "being amended", "dropped": "withdrawn or cancelled"}


def stored_in_words(noun: str, method: Method | None, name: str, value: object) -> object:
    """Word the value of the field `name`, in an event about a record of this noun."""
    if not isinstance(value, str):
        return _plain(value)
    if name == "method":
        return _plain([value])
    if method and (name.startswith("units.") or reading_at(method, name)):
        return reading_in_words(method, name, value)
    if field := _fields_of(noun).get(name):
        return _field_in_words(field, value)
    if name in _TIMES:
        return _written(value)
    if name in _CODES:
        return value.replace("-", " ")
    if name == "fingerprint":
        return f"{value[:DIGITS_OF_A_HASH]}…"
    if re.fullmatch(r"[A-Z]+-[0-9]+-[0-9]+( rev [0-9]+)?", name):
        # An impact review's decision is stored under the number of the review, or of the record.
        return _CASE_OUTCOMES.get(value, value)
    return value


def reading_in_words(method: Method, path: str, value: object) -> object:
    if not isinstance(value, str):
        return _plain(value)
    reading = None if path.startswith("units.") else reading_at(method, path)
    if isinstance(reading, Day):
        return _written(value)
    if isinstance(reading, Photo):
        return f"picture {value[:DIGITS_OF_A_HASH]}"
    if isinstance(reading, Log):
        return f"long record {value.removeprefix('stored:')[:DIGITS_OF_A_HASH]}"
    return in_words(method, path, value)


def _plain(value: object) -> object:
    """Word what is not text. In a list, a method is known by its standard."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        parts = [f"{_method_or_text(name).replace('_', ' ')}: {_plain(part)}" for name, part in value.items()]
        return "; ".join(parts) or "none"
    if isinstance(value, list):
        return ", ".join(_method_or_text(_plain(part)) for part in value) or "none"
    return value


def _method_or_text(value: object) -> str:
    text = str(value)
    return METHODS[text].standard if text in METHODS else text


def _field_in_words(field: "models.Field[Any, Any]", value: str) -> str:
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(field, models.DateField):
        return _written(value)
    if field.name == "logo":
        return f"picture {value[:DIGITS_OF_A_HASH]}"
    return value


def _written(stored: str) -> str:
    """Write a day or a time as pages do. A mistyped one is shown as it was typed."""
    try:
        if "T" not in stored:
            return clock.written(date.fromisoformat(stored))
        return dateformat.format(timezone.localtime(datetime.fromisoformat(stored)), "j M Y H:i")
    except ValueError:
        return stored


@cache
def _fields_of(noun: str) -> "dict[str, models.Field[Any, Any]]":
    for model in apps.get_models():
        if getattr(model, "noun", None) == noun:
            return {field.name: field for field in model._meta.fields}
    return {}
