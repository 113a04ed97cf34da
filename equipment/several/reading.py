"""Reading a list of equipment from a file, or from what was pasted. Nothing is stored here.

A value that cannot be read is passed on as it is, so that it is refused in its own box when the rows are entered.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from core.documents.heavy_work import Turns
from core.records.refusals import Refused
from core.spreadsheets.columns import folded
from core.spreadsheets.dates import read_dates
from core.spreadsheets.numbers import MISSING
from core.spreadsheets.outcome import Outcome, Reader, Unusable
from core.spreadsheets.table import Table
from equipment.models import Item
from equipment.several.asked import paper_readings, values_of
from equipment.several.columns import ITEM_COLUMNS, REASON, all_columns, reading_columns, unit_columns
from equipment.several.measures import put_number, unit_key
from equipment.several.services import MOST_ITEMS, Row
from standards.calibrations.rammer_limits import RAMMER_TYPES
from standards.declaration import Choice, Day, Flag, Number, Reading
from standards.equipment_kinds import EQUIPMENT_KINDS, kind_choices

# Other words for an option, by the option.
OTHER_WORDS = {
    "mold": ("mould", "proctor mold", "compaction mold"),
    "rammer": ("hammer", "proctor hammer"),
    "balance": ("scale", "scales"),
    "caliper": ("calipers", "calliper", "callipers"),
    "conforming": ("pass", "passed", "ok", "conforms", "within tolerance"),
    "failed": ("fail", "nonconforming"),
    "passed": ("pass",),
    "4in": ("4", "4 inch"),
    "6in": ("6", "6 inch"),
    "true": ("x", "y", "1"),
    "false": ("n", "0"),
}
TICKS = {"true": "Yes", "false": "No"}

_reading = Turns()


class Listed(NamedTuple):
    rows: list[Row]
    outcome: Outcome  # its notes, problems and choices


def read_list(content: bytes, answers: Mapping[str, str]) -> Listed:
    """`answers` settles the choices of an earlier reading, such as whether the day or the month comes first."""
    reader = Reader(answers)
    try:
        with _reading.take():
            rows = _rows(Table(reader, content, all_columns(), MOST_ITEMS))
    except Unusable as fault:
        raise Refused.at("file", str(fault)) from None
    outcome = reader.finish()
    return Listed([] if outcome.problem_count else rows, outcome)


def _rows(table: Table) -> list[Row]:
    if not {"kind", "number"} & set(table.places):
        raise Unusable("No column is headed “Kind” or “Number”. Include the row of headings, as in the template.")
    cells = {name: table.texts(name) for name in table.places}
    for name, reading in paper_readings().items():
        if isinstance(reading, Day) and name in cells:
            cells[name] = [day.isoformat() if day else "" for day in read_dates(table, name)]
    kinds = {number.casefold(): kind for number, kind in Item.objects.values_list("number", "kind")}
    rows = []
    for index in range(len(table.lines)):
        line = {name: texts[index] for name, texts in cells.items() if texts[index].casefold() not in MISSING}
        row = _item_on(line, kinds)
        _read_certificate(table, index, line, row)
        rows.append(row)
    return rows


def _item_on(line: Mapping[str, str], kinds: Mapping[str, str]) -> Row:
    """`kinds` has the kind of each item in the register, for a row that gives only its number."""
    item = {column.name: str(line[column.name]) for column in ITEM_COLUMNS if column.name in line}
    kind = item.get("kind") or kinds.get(item.get("number", "").casefold(), "")
    item["kind"] = _option(kind, dict(kind_choices()))
    if "rammer_type" in item:
        item["rammer_type"] = _option(item["rammer_type"], dict(RAMMER_TYPES))
    return Row(item=item, reason=line.get(REASON.name, ""))


def _read_certificate(table: Table, index: int, line: Mapping[str, str], row: Row) -> None:
    kind = row.item["kind"]
    given = [column.name for column in reading_columns() if column.name in line]
    if kind not in EQUIPMENT_KINDS:
        message = f"Give the item's kind, as one of: {', '.join(label for _, label in kind_choices())}."
        table.fault("kind" if "kind" in table.places else "number", index, message)
        return
    asked = paper_readings() | values_of(kind)
    measured = {reading.unit for reading in asked.values() if isinstance(reading, Number)}
    for quantity, column in unit_columns().items():
        if column.name not in line or quantity not in measured:
            continue
        if key := unit_key(quantity, line[column.name]):
            row.units[quantity.value] = key
        else:
            table.fault(column.name, index, f"“{line[column.name][:30]}” is not a unit of {quantity} that is known.")
    # Numbers come last, since some are in a unit that another cell names.
    for name in sorted(given, key=lambda name: isinstance(asked.get(name), Number)):
        reading = asked.get(name)
        if reading is None:
            table.fault(name, index, f"This is not asked of the kind “{EQUIPMENT_KINDS[kind].label}”. Clear the cell.")
        elif isinstance(reading, Number):
            put_number(row, reading, line[name], _unit_over(table, name), asked)
        else:
            row.certificate[name] = _text_for(reading, line[name])


def _unit_over(table: Table, name: str) -> str:
    """Give the unit that the column's heading states, or the row of units under it."""
    place = table.places[name]
    _, in_heading = table.columns[name].match(table.header.at(place)) or (0, "")
    return re.sub(r"^[\s(\[–-]+|[\s)\]]+$", "", in_heading or table.units_row.at(place)[:40])


def _text_for(reading: Reading, text: str) -> str:
    if isinstance(reading, Choice):
        return _option(text, reading.options)
    if isinstance(reading, Flag):
        return _option(text, TICKS)
    return str(text)


def _option(text: str, options: Mapping[str, str]) -> str:
    """Give the option that the text names, or else the text."""
    for key, label in options.items():
        if folded(text) in map(folded, (key, label, *OTHER_WORDS.get(key, ()))):
            return key
    return str(text)
