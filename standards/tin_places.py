"""The tins on a sheet of any method, and which of them await a dry mass."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from standards.declaration import Method, Tin
from standards.shape import Readings, beside, flatten, is_left_out, places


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
    if not method.readings_of(Tin):
        return
    typed = dict(flatten(readings))
    for path, reading, number in places(method, readings):
        if not isinstance(reading, Tin):
            continue
        is_filled = beside(path, reading.wet) in typed
        if is_filled or path in typed:
            awaits = is_filled and beside(path, reading.dry) not in typed and not _is_left_out(method, readings, path)
            yield TinPlace(path, reading, number.strip(), awaits, beside(path, reading.tare) in typed)


def _is_left_out(method: Method, readings: Readings, path: str) -> bool:
    name, *rest = path.split(".")
    return name in method.tables and is_left_out(method.tables[name], readings[name][int(rest[0])])
