"""Reading a log, which may be a machine's record of thousands of rows."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from standards import parsing
from standards.declaration import Log, Number
from standards.shape import Readings
from standards.units import Quantity, Units

MOST_FAULTS = 3
# Up to this many rows are shown and edited one by one. More are stored apart, and thinned for show.
SHORT = 60
_ROWS = re.compile(r"([0-9]{1,5})(?:-([0-9]{1,5}))?")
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


def places_named(text: str) -> frozenset[int]:
    """Give the places, from 0, of rows that are named from 1, as in `5, 12-14`. Other text raises ValueError."""
    spans = []
    for part in re.split(r"[,;\s]+", re.sub(r"\s*(?:-|–|to)\s*", "-", text.strip(",; "))):
        match = _ROWS.fullmatch(part)
        if match is None:
            raise ValueError(part)
        first = int(match[1])
        last = int(match[2] or first)
        if not 1 <= first <= last:
            raise ValueError(part)
        spans.append((first - 1, last))
    places: list[int] = []
    reached = 0
    for start, end in sorted(spans):
        places += range(max(start, reached), end)
        reached = max(reached, end)
    return frozenset(places)


def rows_in_words(places: Iterable[int]) -> str:
    """Name places as people count them: `row 5`, or `rows 5, 12 to 14`."""
    numbers = {place + 1 for place in places}
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    runs = [str(first) if first == last else f"{first} to {last}" for first, last in zip(firsts, lasts, strict=True)]
    noun = "row" if len(numbers) == 1 else "rows"
    return f"{noun} {', '.join(runs)}"
