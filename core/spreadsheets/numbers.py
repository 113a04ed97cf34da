"""A column of numbers. `1,250` and `1.250` are settled by the file's other numbers, or else asked about."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from core.spreadsheets.table import Table
from core.spreadsheets.workbook import Exact
from standards.parsing import quoted

MARKS = {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"}
MISSING = ("", "-", "--", "–", "—", "n/a", "na", "null", "none", "?")

_WITH_UNIT = re.compile(r"(.*[0-9])\s*([^\W\d_]{1,12})\.?")
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+)(?:[{point}][0-9]*)?|[{point}][0-9]+)"
        r"(?:[eE][+-]?[0-9]{1,2}|[eE][+-]0[0-9]{2})?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
_AS_DECIMAL = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}


class Measured(NamedTuple):
    values: list[Decimal | None]
    unit: str


@lru_cache(maxsize=4096, typed=True)
def _meanings(text: str) -> dict[str, Decimal]:
    if isinstance(text, Exact):
        return dict.fromkeys(MARKS, Decimal(text))
    if len(text) > 30:
        return {}
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    return {mark: Decimal(text.translate(_AS_DECIMAL[mark])) for mark in MARKS if _FORMS[mark].fullmatch(text)}


def _sure_marks(cells: Sequence[dict[str, Decimal]]) -> set[str]:
    return {mark for cell in cells if len(cell) == 1 for mark in cell}


def read_numbers(table: Table, names: Sequence[str]) -> dict[str, Measured]:
    """The file's numeric columns together, since one may settle the decimal mark of another."""
    read = {name: _cells(table, name) for name in names if name in table.places}
    in_file = _sure_marks([cell for cells, _ in read.values() for cell in cells])
    found = {name: Measured([None] * len(table.lines), "") for name in names}
    for name, (cells, unit) in read.items():
        if any(cells):
            mark = _mark(table, name, cells, _sure_marks(cells) or in_file)
            values = [cell.get(mark, min(cell.values()) if len({*cell.values()}) == 1 else None) for cell in cells]
            found[name] = Measured(values, table.unit(name, unit))
    return found


def _cells(table: Table, name: str) -> tuple[list[dict[str, Decimal]], str]:
    column, cells, unit = table.columns[name], [], ""
    for index, text in enumerate(table.texts(name)):
        cell = _meanings(text)
        if not cell and (split := _WITH_UNIT.fullmatch(text[:50])) and (own := column.unit_named(split[2])):
            cell, unit = _meanings(split[1]), unit or own
            if own != unit:
                table.fault(name, index, f"This is in {own}, and an earlier row is in {unit}. Use one unit.")
        if not cell and text and (column.required or text.casefold() not in MISSING):
            table.fault(name, index, f"{quoted(text)} is not one number.")
        cells.append(cell)
    return cells, unit


def _mark(table: Table, name: str, cells: Sequence[dict[str, Decimal]], sure: set[str]) -> str:
    index = next((index for index, cell in enumerate(cells) if len(set(cell.values())) > 1), None)
    if index is None:
        return "point"
    text = table.lines[index].at(table.places[name])
    # Where commas part the cells, a point is a decimal point.
    settled = sure or ({"point"} if table.delimiter in (",", "") and "." in text else set())
    mark = table.reader.choose("decimal_mark", "Decimal mark", MARKS, "".join(settled) * (len(settled) == 1))
    if not mark:
        either = " or ".join(f"{value:f}" for value in cells[index].values())
        table.fault(name, index, f"{quoted(text)} could be {either}. Say which the decimal mark is.", "decimal_mark")
    return mark
