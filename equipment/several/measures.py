"""A number in a list of equipment, whose unit may stand in its cell, in its heading or in a column of its own."""

import re
from collections.abc import Mapping

from core.spreadsheets.columns import Column, folded
from equipment.several.services import Row
from standards.declaration import Choice, Number, Reading
from standards.typed import meanings
from standards.units import UNITS, Quantity

WITH_UNIT = re.compile(r"(.*?[0-9])\s*((?:[^\W\d_]|°)[^\d\s]{0,11}3?)")
# The readings that are always in one unit, by that unit.
FIXED = {"g": Quantity.MASS, "mL": Quantity.VOLUME}
SAME_AS = {"ml": "cm3", "cc": "cm3", "cuft": "ft3", "cf": "ft3", "lbm": "lb"}


def unit_key(quantity: Quantity, text: str) -> str:
    """Give the key of the unit that the text names, or nothing."""
    sizes = {key: unit.size for key, unit in UNITS[quantity].items()}
    return Column("", "", units=sizes).unit_named(SAME_AS.get(folded(text), text))


def put_number(row: Row, reading: Number, text: str, unit: str, asked: Mapping[str, Reading]) -> None:
    """Put the number on the row. A unit that cannot be honoured stays beside it, so that it is never misread."""
    number = str(text)
    if split := WITH_UNIT.fullmatch(number[:60]):
        number, unit = split.groups()
    if unit:
        number = _in_the_rows_unit(row, reading, number, unit, asked) or f"{number} {unit}"
    row.certificate[reading.name] = number


def _in_the_rows_unit(row: Row, reading: Number, number: str, unit: str, asked: Mapping[str, Reading]) -> str:
    if isinstance(reading.unit, Quantity):
        if key := unit_key(reading.unit, unit):
            return _converted(number, reading.unit, key, row.units.setdefault(reading.unit.value, key))
        return ""
    if quantity := FIXED.get(reading.unit):
        key = unit_key(quantity, unit)
        return key and _converted(number, quantity, key, unit_key(quantity, reading.unit))
    chooser = asked.get("unit")
    if not reading.unit and isinstance(chooser, Choice):
        named = next((option for option in chooser.options if folded(option) == folded(unit)), "")
        return number if named and row.certificate.setdefault(chooser.name, named) == named else ""
    return number if unit == reading.unit else ""


def _converted(number: str, quantity: Quantity, given: str, wanted: str) -> str:
    if given == wanted:
        return number
    values = meanings(number)
    if len(values) != 1:
        return ""
    value = values[0] * UNITS[quantity][given].size / UNITS[quantity][wanted].size
    return f"{round(value, 6).normalize():f}" if abs(value) < 10**9 else ""
