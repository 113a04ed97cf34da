"""Turning the text of one reading into its value."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from standards.declaration import Choice, Number
from standards.rounding import plain, within
from standards.typed import meanings
from standards.units import UNITS, Quantity, Units

YES = ("true", "yes", "1")
NO = ("false", "no", "0")


class Unreadable(Exception):
    def __init__(self, code: str, advice: str) -> None:
        self.code = code
        self.advice = advice


class Measure(NamedTuple):
    typed: Decimal
    in_base_unit: Decimal
    was_ambiguous: bool


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 30 else text[:29] + '…'}”"


def number(reading: Number, text: str, units: Units) -> Measure:
    candidates = meanings(text)
    if not candidates:
        or_words = "".join(f", or {word}" for word in reading.words)
        raise Unreadable("not-a-number", f"{quoted(text)} is not a number. Type digits and one decimal mark{or_words}.")
    size = units.of(reading.unit).size if isinstance(reading.unit, Quantity) else Decimal(1)
    plausible = [value for value in candidates if _is_plausible(reading, value * size)]
    if reading.whole and plausible:
        plausible = [value for value in plausible if value % 1 == 0]
        if not plausible:
            raise Unreadable("impossible-reading", "give a whole number.")
    if len(plausible) > 1:
        raise Unreadable(
            "ambiguous-number",
            f"{quoted(text)} could be {plausible[0]:f} or {plausible[1]:f}. Type the one that you mean.",
        )
    if not plausible:
        symbol = reading.symbol(units)
        low, high = (plain(Decimal(bound) / size, 5) for bound in (reading.low, reading.high))
        outside = f"{text} {symbol}".strip() + f" is outside {low} to {high} {symbol}".rstrip()
        raise Unreadable("impossible-reading", f"{outside}. {_unit_advice(reading, candidates)}")
    return Measure(plausible[0], plausible[0] * size, len(candidates) > 1)


def word(reading: Number, text: str) -> str:
    """The declared word that was typed in place of a number, in any case, or nothing."""
    return next((each for each in reading.words if each.casefold() == text.casefold()), "")


def _is_plausible(reading: Number, value: Decimal) -> bool:
    return within(value, Decimal(reading.low), Decimal(reading.high)) or (reading.or_zero and value == 0)


def _unit_advice(reading: Number, candidates: list[Decimal]) -> str:
    units = UNITS[reading.unit].values() if isinstance(reading.unit, Quantity) else ()
    fitting = [unit.symbol for unit in units if any(_is_plausible(reading, n * unit.size) for n in candidates)]
    return f"If it is in {' or '.join(fitting)}, change the sheet's units." if fitting else "Check the reading."


def choice(reading: Choice, text: str) -> str:
    for option in reading.options:
        if option.casefold() == text.casefold():
            return option
    raise Unreadable("unknown-choice", f"{quoted(text)} is not one of {', '.join(reading.options)}.")


def flag(text: str) -> bool:
    if text.casefold() not in (*YES, *NO):
        raise Unreadable("unknown-choice", f"{quoted(text)} is neither true nor false.")
    return text.casefold() in YES


def day(text: str) -> date:
    try:
        if re.fullmatch(r"(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise Unreadable("not-a-date", f"{quoted(text)} is not a date. Write it as YYYY-MM-DD.")
