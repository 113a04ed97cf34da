"""Knowing a column by its heading."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, lru_cache


def folded(text: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("'s", "").replace("’s", "").replace("#", "no"))
    return "".join(filter(str.isalnum, letters))


# Each heading is tried against every column.
_folded_heading = lru_cache(maxsize=1024)(folded)


def is_hint(text: str) -> bool:
    """What may stand beside a heading without changing its meaning, as "(received)" would that of "Date"."""
    return bool(re.fullmatch(r"[dmyjta]*(hhmm(ss)?)?|date|datetime|text|iso|optional|required", folded(text)))


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    synonyms: str = ""  # with commas between, the surest first
    required: bool = False
    # By symbol, each unit's size.
    units: Mapping[str, Decimal] = field(default_factory=dict)
    # An extra column never stops a file, and a row that has only extras is no record.
    is_extra: bool = False

    @cached_property
    def headings(self) -> list[str]:
        return [folded(text) for text in (self.label, self.name, *self.synonyms.split(",")) if text]

    def unit_named(self, text: str) -> str:
        name = folded(text)
        return next((symbol for symbol in self.units if folded(symbol) == _UNIT_WORDS.get(name, name)), "")

    def match(self, heading: str) -> tuple[int, str] | None:
        """How far down the synonyms the heading is, and what it gives as its unit, known or not."""
        heading = heading[:100].strip()
        whole = _folded_heading(heading)
        # A unit or a hint can only follow the name.
        if not whole.startswith(tuple(self.headings)):
            return None
        if whole in self.headings:
            return self.headings.index(whole), ""
        if bracketed := re.fullmatch(r"(.*?)[(\[](.*)[)\]]\W*", heading, re.DOTALL):
            name, unit = bracketed.groups()
            if not (self.units or is_hint(unit)):
                return None
        elif last_word := re.fullmatch(r"(.*?)(?:\s+in)?[\s,/_-]+([^\s,/_-]+)", heading, re.DOTALL):
            name, unit = last_word.groups()
            if not self.unit_named(unit):
                return None
        else:
            unit = next((symbol for symbol in self.units if whole.endswith(symbol.lower()) and len(symbol) > 1), "")
            name = whole.removesuffix(unit.lower())
        return (self.headings.index(folded(name)), unit) if folded(name) in self.headings else None


_UNIT_WORDS = {
    word: symbol
    for symbol, words in {
        "m": "metre metres meter meters mbgl",
        "ft": "foot feet ftbgs",
        "mm": "millimetres millimeters",
        "in": "inch inches",
        "kg": "kgs kilograms",
        "g": "grams",
        "lb": "lbs pounds",
        "n": "newton newtons",
        "s": "sec secs seconds",
        "min": "mins minutes",
    }.items()
    for word in words.split()
}


def matches(columns: Sequence[Column], cells: Sequence[str]) -> dict[str, list[int]]:
    """For each column that a row of headings names, the places that name it best."""
    found = {}
    for column in columns:
        ranks = {place: match[0] for place, cell in enumerate(cells) if cell and (match := column.match(cell))}
        if ranks:
            found[column.name] = [place for place, rank in ranks.items() if rank == min(ranks.values())]
    return found


def letter(place: int) -> str:
    """As a spreadsheet names the column."""
    return (letter(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
