"""The line that a balance sends, such as `S S     100.00 g`, and a mass that a person types with its unit.

A line is marks, a sign, digits, a unit and more marks. Makes differ in their marks, and in little else.
`static/js/balances/lines.js` knows the same marks, so that a page can tell at once whether to weigh again.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from standards.rounding import plain
from standards.typed import meanings
from standards.units import POUND

LONGEST = 80  # characters, with the padding
SHOWN_DIGITS = 7  # of a mass whose conversion never ends, as that of grams to pounds

GRAMS_IN = {"mg": Decimal("0.001"), "g": Decimal(1), "kg": Decimal(1000), "oz": POUND / 16, "lb": POUND}
_POWERS_OF_TEN = {"mg": -3, "g": 0, "kg": 3}
_SPELLINGS = {"gm": "g", "gram": "g", "grams": "g", "kgs": "kg", "lbs": "lb"}

# The marks are in lower case, as a line is when it is read.
_STABLE = {"s", "si", "st", "wt", "w"}
_NET_OR_GROSS = {"n", "nt", "net", "g", "gs", "gross", "b"}
_MOVING = {"d", "sd", "us", "u", "?"}
_TARE = {"t", "ta", "tr", "pt", "tare"}
_COUNT = {"qt", "qnt"}
_HARMLESS = _STABLE | _NET_OR_GROSS
_KNOWN = _HARMLESS | _MOVING | _TARE | _COUNT
# Balances offer these too. `n` is the newton, and `t` the tael or the tonne.
_OTHER_UNITS = {"pcs", "pc", "%", "ct", "dwt", "ozt", "gn", "mom", "tl", "t", "n", "kn", "lbf"}

_OVERLOADED = re.compile(r"si? ?\+|ol\b.*|(stat +)?(h|high)|over ?load")
_UNDERLOADED = re.compile(r"si? ?-|ul|(stat +)?(l|low)|under ?load")
_OTHER_FAULT = re.compile(r"s ?i|s +[il]|e[stl]|ec, ?e[0-9]+|(stat +)?err(or)?[ .:]*[0-9.]*")
_LINE = re.compile(
    r"(?P<before>(?:[a-z?]+(?:[12](?= ))?[ ,:#]*)*+)"
    r"(?P<sign>[+-]?)(?P<gap> *)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’]| (?=[0-9]{3}))*)(?:[\[(<](?P<last>[0-9])[\])>])?"
    r"(?P<after>[a-z%? ]*)"
)
_PADDING = re.compile(r"^ |  |[\r\n]")
_WORD = re.compile(r"[a-z]+|[%?]")


class NoWeight(Exception):
    """The line is a balance's, and holds no weight that can be used. `advice` follows the line, in a sentence."""

    def __init__(self, code: str, advice: str) -> None:
        self.code = code
        self.advice = advice


class Weight(NamedTuple):
    numbers: list[Decimal]  # that it could mean: two only where a person typed such as `4,218 g`
    unit: str
    is_sent: bool  # it has a balance's marks, sign or padding, so nobody keyed it in


def weight_in(text: str) -> Weight | None:
    """Read a line. Text that is neither a balance's line nor a number with a unit gives None."""
    if len(text) > LONGEST:
        return None
    line = re.sub(r"\s", " ", text).strip().casefold().replace("−", "-")
    _refuse_fault(line)
    parts = _LINE.fullmatch(line)
    if parts is None:
        return None
    before = _WORD.findall(parts["before"])
    after = _WORD.findall(parts["after"])
    unit = ""
    if after and after[0] != "?":
        unit = after.pop(0)
    unit = _SPELLINGS.get(unit, unit)
    marks = {*before, *after}
    if "ta" in marks:
        marks.discard("a")  # Mettler gives its tare as `TA A`
    numbers = meanings(parts["sign"] + parts["digits"] + (parts["last"] or ""))
    is_sent = bool(marks or parts["sign"] or parts["last"] or _PADDING.search(text))
    if not numbers or not marks <= _KNOWN:
        return None
    if unit and unit not in GRAMS_IN and unit not in _OTHER_UNITS:
        return None
    # With no unit, only its spacing tells a balance's line from a tin's number, such as B-12.
    if not unit and not ((marks or parts["gap"]) and re.search("[ ,?]", line)):
        return None
    _refuse_marked(marks, unit)
    # A balance never groups its thousands, and nobody weighs thousands of kilograms, pounds or ounces.
    if is_sent or unit not in ("g", "mg"):
        numbers = numbers[:1]
    return Weight([number or abs(number) for number in numbers], unit, is_sent)


def _refuse_fault(line: str) -> None:
    if _OVERLOADED.fullmatch(line):
        raise NoWeight("balance-fault", "means that the balance is overloaded. Use one that can carry this.")
    if _UNDERLOADED.fullmatch(line):
        raise NoWeight("balance-fault", "means that the balance is under its range. Check its pan, and weigh again.")
    if _OTHER_FAULT.fullmatch(line):
        raise NoWeight("balance-fault", "is a fault of the balance, not a weight. Check its display, and weigh again.")


def _refuse_marked(marks: set[str], unit: str) -> None:
    # Sartorius marks a moving weight by leaving out its unit.
    if marks & _MOVING or (not unit and marks <= _NET_OR_GROSS):
        raise NoWeight("unstable-weight", "was sent while the weight was still moving. Let it settle, and weigh again.")
    if marks & _TARE:
        raise NoWeight("balance-tare", "is the balance's stored tare, not a weighing. Send the weight on the pan.")
    if marks & _COUNT or unit not in GRAMS_IN:
        raise NoWeight("not-a-mass", "is not a mass in g, kg, mg, lb or oz. Set the balance to one of those.")


def keeps_digits(unit: str, wanted: str) -> bool:
    """Say whether a mass has the same digits in both units, as it has in grams and in kilograms."""
    return unit == wanted or {unit, wanted} <= _POWERS_OF_TEN.keys()


def converted(number: Decimal, unit: str, wanted: str) -> Decimal:
    """Give a mass in another unit. It is exact, unless it is wanted in pounds and the division never ends."""
    if unit == wanted:
        return number
    if keeps_digits(unit, wanted):
        return Decimal(f"{number.scaleb(_POWERS_OF_TEN[unit] - _POWERS_OF_TEN[wanted]):f}")
    exact = (number * GRAMS_IN[unit] / GRAMS_IN[wanted]).normalize()
    if wanted in _POWERS_OF_TEN:
        return Decimal(f"{exact:f}")
    return Decimal(plain(exact, SHOWN_DIGITS))
