"""Reading a log, which may be a machine's record of thousands of rows."""

import re
from decimal import Decimal
from typing import NamedTuple

from standards import parsing
from standards.declaration import Log, Number
from standards.shape import Readings
from standards.units import Quantity, Units

MOST_FAULTS = 3
# Up to this many rows are shown and edited one by one. More are stored apart, and thinned for show.
SHORT = 60
_SIMPLE = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,12})?")


class Fault(NamedTuple):
    place: int
    column: str
    code: str
    advice: str


class Entry(NamedTuple):
    place: int
    values: dict[str, Decimal]  # in base units
    texts: dict[str, str]


def read_log(
    log: Log, rows: list[Readings], units: Units, required: tuple[str, ...]
) -> tuple[list[Entry], list[Fault]]:
    """The complete rows, and the first few faults among the others."""
    columns = [(column, _size(column, units), Decimal(column.low), Decimal(column.high)) for column in log.columns]
    entries: list[Entry] = []
    faults: list[Fault] = []
    for index, row in enumerate(rows):
        values, texts, before = {}, {}, len(faults)
        for column, size, low, high in columns:
            if not (text := row.get(column.name, "").strip()):
                continue
            # Nearly every cell is a plain number in range, which needs none of the care that typing does.
            if not (_SIMPLE.fullmatch(text) and low <= (value := Decimal(text) * size) <= high):
                try:
                    measure = parsing.number(column, text, units)
                except parsing.Unreadable as fault:
                    faults.append(Fault(index, column.name, fault.code, fault.advice))
                    continue
                value, text = measure.in_base_unit, f"{measure.typed:f}"
            values[column.name], texts[column.name] = value, text
        if values and len(faults) == before:
            if missing := [name for name in required if name not in values]:
                faults.append(Fault(index, missing[0], "missing-reading", "fill this in."))
            else:
                entries.append(Entry(index, values, texts))
    return entries, faults[:MOST_FAULTS]


def _size(column: Number, units: Units) -> Decimal:
    return units.of(column.unit).size if isinstance(column.unit, Quantity) else Decimal(1)


def thinned(count: int, most: int, *keep: int) -> list[int]:
    """Evenly spread places among `count`, with the first, the last and those to keep."""
    if count <= most:
        return list(range(count))
    spread = most - len(keep)
    return sorted({round(step * (count - 1) / (spread - 1)) for step in range(spread)} | set(keep))
