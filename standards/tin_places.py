"""The tins on a sheet of any method, and which of them await a dry mass."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from standards.declaration import Group, Method, Table, Tin
from standards.shape import Readings, beside, is_blank, is_left_out, join


class TinPlace(NamedTuple):
    """One tin on one sheet."""

    path: str  # of the box for its number
    tin: Tin
    number: str  # as it was typed, which may be nothing
    awaits_dry_mass: bool
    has_typed_tare: bool

    @property
    def key(self) -> str:
        return tin_key(self.number)

    @property
    def tare_path(self) -> str:
        return beside(self.path, self.tin.tare)

    @property
    def wet_path(self) -> str:
        return beside(self.path, self.tin.wet)

    @property
    def dry_path(self) -> str:
        return beside(self.path, self.tin.dry)


def tin_key(number: str) -> str:
    """Give the form in which numbers are compared. Case and spaces do not tell two tins apart."""
    return "".join(unicodedata.normalize("NFKC", number).casefold().split())


def tin_keys(tins: Iterable[TinPlace]) -> str:
    """Join tins' keys for a database to search, each with a space on both sides. No tins give no text."""
    return "".join(f" {tin.key} " for tin in tins)


def tins_on(method: Method, readings: Readings) -> Iterator[TinPlace]:
    """Give each tin that has a number or has soil in it. A row that is left out awaits nothing."""
    yield from _tins_in("", method.entries.values(), readings)
    for name, entry in method.entries.items():
        if isinstance(entry, Group):
            yield from _tins_in(name, entry.lines, readings.get(name, {}))
        elif isinstance(entry, Table) and (tins := [each for each in entry.lines if isinstance(each, Tin)]):
            for index, row in enumerate(readings.get(name, [])):
                yield from _tins_in(f"{name}.{index}", tins, row, is_left_out(entry, row))


def _tins_in(path: str, entries: Iterable[object], row: Readings, left_out: bool = False) -> Iterator[TinPlace]:
    for tin in entries:
        if not isinstance(tin, Tin):
            continue
        number = row.get(tin.name, "").strip()
        is_filled = not is_blank(row.get(tin.wet))
        if is_filled or number:
            awaits = is_filled and is_blank(row.get(tin.dry)) and not left_out
            yield TinPlace(join(path, tin.name), tin, number, awaits, not is_blank(row.get(tin.tare)))
