"""Turning the text of one reading into its value."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from standards import balance_lines
from standards.declaration import Choice, Number
from standards.rounding import plain, within
from standards.typed import meanings
from standards.units import BASE_UNITS, UNITS, Quantity, Units

YES = ("true", "yes", "1")
NO = ("false", "no", "0")


class Unreadable(Exception):
    def __init__(self, code: str, advice: str) -> None:
        self.code = code
        self.advice = advice


class Measure(NamedTuple):
    typed: Decimal  # in the box's unit
    in_base_unit: Decimal
    was_ambiguous: bool
    was_keyed: bool = True  # a person keyed in these very digits, so one of them may be a slip


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 30 else text[:29] + '…'}”"


def number(reading: Number, text: str, units: Units) -> Measure:
    """`text` may keep its padding, which tells a balance's line from what a person types."""
    candidates = meanings(text)
    if not candidates and reading.is_mass and (weight := weight_in(text)):
        return _weighed(reading, text, weight, units)
    text = text.strip()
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
        raise _ambiguous(text, plausible)
    if not plausible:
        symbol = reading.symbol(units)
        outside = f"{text} {symbol}".strip() + f" is outside {_range_of(reading, size)} {symbol}".rstrip()
        raise Unreadable("impossible-reading", f"{outside}. {_unit_advice(reading, candidates)}")
    return Measure(plausible[0], plausible[0] * size, len(candidates) > 1)


def weight_in(text: str) -> balance_lines.Weight | None:
    """Read a balance's line, or a mass that was typed with its unit. Any other text gives None."""
    try:
        return balance_lines.weight_in(text)
    except balance_lines.NoWeight as fault:
        raise Unreadable(fault.code, f"{quoted(unpadded(text))} {fault.advice}") from None


def unpadded(line: str) -> str:
    return " ".join(line.split())


def _weighed(reading: Number, text: str, weight: balance_lines.Weight, units: Units) -> Measure:
    """The line has a unit of its own, so the sheet's unit changes only how the mass is shown."""
    symbol = reading.symbol(units)
    base = reading.symbol(BASE_UNITS)
    masses = {number: balance_lines.converted(number, weight.unit, base) for number in weight.numbers}
    plausible = [number for number, mass in masses.items() if _is_plausible(reading, mass)]
    if len(plausible) > 1:
        raise _ambiguous(unpadded(text), plausible)
    if not plausible:
        size = balance_lines.GRAMS_IN[symbol] / balance_lines.GRAMS_IN[base]
        advice = "Check the reading."
        if weight.is_sent:
            advice = "Check the balance's zero and what is on its pan, and weigh again."
        outside = f"{quoted(unpadded(text))} is outside {_range_of(reading, size)} {symbol}"
        raise Unreadable("impossible-reading", f"{outside}. {advice}")
    return Measure(
        typed=balance_lines.converted(plausible[0], weight.unit, symbol),
        in_base_unit=masses[plausible[0]],
        was_ambiguous=len(masses) > 1,
        was_keyed=not weight.is_sent and balance_lines.keeps_digits(weight.unit, symbol),
    )


def _ambiguous(text: str, numbers: list[Decimal]) -> Unreadable:
    advice = f"{quoted(text)} could be {numbers[0]:f} or {numbers[1]:f}. Type the one that you mean."
    return Unreadable("ambiguous-number", advice)


def _range_of(reading: Number, size: Decimal) -> str:
    low, high = (plain(Decimal(bound) / size, 5) for bound in (reading.low, reading.high))
    return f"{low} to {high}"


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
