"""The shape of a worksheet's readings: known names, lists where lists belong, and text for every value."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from standards.answer import Finding
from standards.brevity import LONGEST_NAME, not_listed
from standards.control_characters import without_controls
from standards.declaration import Choice, Entry, Flag, Group, Log, Method, Reading, Repeats, Table
from standards.parsing import YES
from standards.units import Quantity, unit_names

Readings = dict[str, Any]

LONGEST_TEXT = 2000
MOST_FAULTS = 20
STORED_LOG = re.compile("stored:([0-9a-f]{64})")
ROW_ID = Reading("id", "Row id")


class _Faults:
    """The first faults of a worksheet's shape, and a count of them all."""

    def __init__(self) -> None:
        self.listed: list[Finding] = []
        self.count = 0

    def add(self, code: str, path: str, message: str) -> None:
        self.count += 1
        if self.count <= MOST_FAULTS:
            self.listed.append(Finding(code=code, level="error", field=path or "readings", message=message))

    def add_unknown(self, path: str, name: str, known: Iterable[str]) -> None:
        message = f"This method has no reading named “{name}”."
        # Looking for a near name is slow, so it is done only for a fault that will be listed.
        if self.count < MOST_FAULTS and (near := difflib.get_close_matches(name, known, n=1)):
            message += f" Did you mean “{near[0]}”?"
        self.add("unknown-reading", join(path, name), message)

    def findings(self) -> list[Finding]:
        if self.count <= MOST_FAULTS:
            return self.listed
        return [*self.listed, more_errors(self.count - MOST_FAULTS)]


def more_errors(count: int) -> Finding:
    """The finding that stands for those which are left out of a long list."""
    return Finding(code="more-errors", level="error", field="readings", message=not_listed(count))


def as_stored(method: Method, readings: object) -> tuple[Readings, list[Finding]]:
    """The readings as text, exactly as typed, and an error for each part that has no place on the worksheet."""
    faults = _Faults()
    stored = _mapping(method.typed_entries, readings, "", faults)
    return stored, faults.findings()


def cleaned(readings: Any) -> Any:
    """Give a copy of the readings without their control characters. What is stored already is never rewritten."""
    if isinstance(readings, dict):
        return {name: cleaned(value) for name, value in readings.items()}
    if isinstance(readings, list):
        return [cleaned(value) for value in readings]
    if isinstance(readings, str):
        return without_controls(readings)
    return readings


def is_blank(value: object) -> bool:
    if isinstance(value, dict):
        return all(is_blank(inner) for name, inner in value.items() if name != ROW_ID.name)
    if isinstance(value, list):
        return all(is_blank(inner) for inner in value)
    return value is None or value is False or (isinstance(value, str) and not value.strip())


def rows_in_use(table: Table, rows: Iterable[Readings]) -> list[tuple[int, Readings]]:
    """Each row with its index, but for those that are blank or hold only a preset."""
    return [(index, row) for index, row in enumerate(rows) if not _is_unused(table, row)]


def _is_unused(table: Table, row: Readings) -> bool:
    if is_blank(row):
        return True
    return any(_is_within(row, preset) for preset in table.presets)


def _is_within(row: Readings, preset: Mapping[str, str]) -> bool:
    typed = (name for name, value in row.items() if name != ROW_ID.name and not is_blank(value))
    return all(str(row[name]).strip() == preset.get(name) for name in typed)


def _with_preset(table: Table, index: int, row: Readings) -> Readings:
    """A row in use is stored with its preset, so that it keeps its meaning if a later version has other presets.

    A row that has replaced any part of its preset is some other row, and takes none of it.
    """
    preset = table.preset(index)
    if _is_unused(table, row) or not _is_within({name: row.get(name) for name in preset}, preset):
        return row
    return {**row, **preset}


def is_left_out(table: Table, row: Readings) -> bool:
    return str(row.get(table.name_of("left-out"), "")).strip().casefold() in YES


def flatten(value: object, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each value that is not blank, by its path: `("points.0.tare", "112.4")`."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flatten(inner, join(path, key))
    elif not is_blank(value):
        yield path, value


def places(method: Method, readings: Readings) -> Iterator[tuple[str, Reading, Any]]:
    """Each single reading of the sheet and of its rows in use: path, declaration and what is stored there."""
    for name, entry in method.entries.items():
        if isinstance(entry, Reading):
            yield name, entry, readings.get(name, "")
        elif isinstance(entry, Group):
            for reading in entry.lines:
                yield join(name, reading.name), reading, readings.get(name, {}).get(reading.name, "")
        elif isinstance(entry, Table):
            for index, row in rows_in_use(entry, readings.get(name, [])):
                for reading in entry.readings.values():
                    yield f"{name}.{index}.{reading.name}", reading, row.get(reading.name, "")


def join(path: str, key: object) -> str:
    return f"{path}.{key}" if path else str(key)


def beside(path: str, name: str) -> str:
    """The path of another reading in the same row."""
    return join(path.rpartition(".")[0], name)


def _mapping(entries: Mapping[str, Entry], given: object, path: str, faults: _Faults) -> Readings:
    if given is None:
        return {}
    if not isinstance(given, dict):
        faults.add("wrong-shape", path, f"Give {path or 'readings'} as an object of names and values.")
        return {}
    stored: Readings = {}
    for name, value in given.items():
        if name in entries:
            stored[name] = _entry(entries[name], value, join(path, name), faults)
        else:
            faults.add_unknown(path, str(name)[:LONGEST_NAME], entries)
    return stored


def _entry(entry: Entry, given: object, path: str, faults: _Faults) -> object:
    if isinstance(entry, Log) and isinstance(given, str) and STORED_LOG.fullmatch(given):
        return given
    if isinstance(entry, Reading) and not isinstance(entry, Log):
        return _single(entry, given, path, faults)
    if isinstance(entry, Group):
        return _mapping(entry.readings, given, path, faults)
    if given is None:
        return []
    if not isinstance(given, list):
        faults.add("wrong-shape", path, f"Give {path} as a list.")
        return []
    if len(given) > entry.most:
        faults.add("too-many-rows", path, f"{entry.label} can hold {entry.most:,} entries, not {len(given):,}.")
        return []
    if isinstance(entry, Repeats):
        return [_single(entry.reading, value, join(path, index), faults) for index, value in enumerate(given)]
    if isinstance(entry, Log):
        return _log(entry, given, path, faults)
    columns = {**entry.readings, ROW_ID.name: ROW_ID}
    rows = [_mapping(columns, row, join(path, index), faults) for index, row in enumerate(given)]
    return [_with_preset(entry, index, row) for index, row in enumerate(rows)]


def _log(log: Log, given: list[Any], path: str, faults: _Faults) -> list[Readings]:
    """One wrong name would otherwise be reported for each of thousands of rows."""
    columns = {column.name: column for column in log.columns}
    rows = []
    before = faults.count
    for index, row in enumerate(given):
        rows.append(_mapping(columns, row, join(path, index), faults))
        if faults.count > before:
            return []
    return rows


def _single(reading: Reading, given: object, path: str, faults: _Faults) -> str | bool:
    if given is None:
        return ""
    if isinstance(given, bool):
        return given if isinstance(reading, Flag) else str(given).lower()
    if not isinstance(given, str | int | float | Decimal):
        faults.add("wrong-shape", path, f"Give {path} as a single value.")
        return ""
    text = str(given)
    if len(text) > LONGEST_TEXT:
        faults.add("text-too-long", path, f"Keep {path} to {LONGEST_TEXT:,} characters.")
        return ""
    return text


def put(readings: Readings, path: str, value: object) -> None:
    """Set one reading, adding the rows that lead to it."""
    *keys, last = path.split(".")
    holder: Any = readings
    for key, following in zip(keys, [*keys, last][1:], strict=True):
        if key.isdecimal():
            holder.extend({} for _ in range(int(key) + 1 - len(holder)))
            holder = holder[int(key)]
        else:
            holder = holder.setdefault(key, [] if following.isdecimal() else {})
    holder[int(last) if last.isdecimal() else last] = value


def reading_at(method: Method, path: str) -> Reading | None:
    """The declaration of a single reading, or of one in a row that the table could have."""
    name, *rest = path.split(".")
    entry = method.entries.get(name)
    if isinstance(entry, Table) and len(rest) == 2 and rest[0] in map(str, range(entry.most)):
        return entry.readings.get(rest[1])
    return entry if isinstance(entry, Reading) and not rest else None


def in_words(method: Method, path: str, stored: object) -> object:
    """A choice, or a unit such as `units.mass`, as its picker shows it. Anything else is as it was typed."""
    if path.startswith("units."):
        return unit_names(Quantity(path.removeprefix("units."))).get(str(stored), stored)
    reading = reading_at(method, path)
    return reading.options.get(str(stored), stored) if isinstance(reading, Choice) else stored
