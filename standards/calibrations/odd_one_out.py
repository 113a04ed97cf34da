"""Finding the one of several repeated measurements that is likely to be a slip."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from statistics import median

from standards.declaration import Number, Repeats
from standards.rounding import plain
from standards.sheet import Row, Sheet
from standards.slips import likeliest_meant
from standards.units import Quantity

LEAST_TO_OUTVOTE = 3  # measurements, of which the others can show one to be wrong

# Gives what a row would come to, had one of its readings been this, in base units.
Outcome = Callable[[Decimal], Decimal]


def odd_one(values: Sequence[Decimal], apart: Decimal) -> tuple[int, Decimal] | None:
    """Give the place of a value that lies over `apart` from others that agree, and the middle of those others.

    They agree when they span no more than half of its distance from them, which is our own rule.
    """
    if len(values) < LEAST_TO_OUTVOTE:
        return None
    middle = median(values)
    place = max(range(len(values)), key=lambda index: abs(values[index] - middle))
    others = [*values[:place], *values[place + 1 :]]
    distance = abs(values[place] - median(others))
    if distance <= apart or max(others) - min(others) > distance / 2:
        return None
    return place, median(others)


def box_of(sheet: Sheet, name: str, place: int) -> str:
    """Give the path of one repeat. Where a blank box may lie before it, give that of them all."""
    repeats = sheet.method.entries[name]
    assert isinstance(repeats, Repeats)
    if len(sheet.numbers(name)) < repeats.count:
        return name
    return f"{name}.{place}"


def doubt_odd_repeat(sheet: Sheet, repeats: Repeats, apart: Decimal) -> bool:
    """Point at a repeat that lies over `apart`, in base units, from the others. Say whether there is one."""
    values = sheet.numbers(repeats.name)
    odd = odd_one(values, apart)
    if odd is None:
        return False
    place, expected = odd
    reading = repeats.reading
    size = _size_of(sheet, reading)
    unit = reading.symbol(sheet.units)
    typed = values[place] / size
    why = f"{reading.label}: {plain(typed)} {unit} is far from the {plain(expected / size)} {unit} of the others."
    meant = _meant(typed, lambda number: number * size, expected, slack=apart / 2)
    if meant is not None and sheet.was_keyed(repeats.name, place):
        why += f" {meant:f} {unit} would fit."
    sheet.suspect(box_of(sheet, repeats.name, place), why)
    return True


def slips_in(row: Row, outcomes: Mapping[str, Outcome], *, expected: Decimal, slack: Decimal) -> dict[str, str]:
    """Give, by reading, the value one slip away that brings the row within `slack` of what was expected."""
    found = {}
    for name, outcome in outcomes.items():
        text = _slip_in(row, name, outcome, expected, slack)
        if text:
            found[name] = text
    return found


def doubt_row(row: Row, why: str, slips: Mapping[str, str]) -> None:
    """Point at the reading if only one could have caused it, and otherwise at its row."""
    sheet = row.sheet
    field = row.path
    if len(slips) == 1:
        field = row.field(next(iter(slips)))
    fitting = [f"{text} for “{_reading(row, name).label}”" for name, text in slips.items()]
    if fitting:
        why += f" It would fit with {', or '.join(fitting)}."
    sheet.suspect(field, why)


def unconfirmed(row: Row, others: Sequence[Row], outcomes: Mapping[str, Outcome]) -> dict[str, Outcome]:
    """Leave out a reading that another row has too, since the same slip is seldom made twice."""
    return {
        name: outcome
        for name, outcome in outcomes.items()
        if all(other.number(name) != row.number(name) for other in others if other is not row)
    }


def _slip_in(row: Row, name: str, outcome: Outcome, expected: Decimal, slack: Decimal) -> str:
    reading = _reading(row, name)
    size = _size_of(row.sheet, reading)
    typed = row.as_typed(name)
    assert typed is not None

    def within_range(number: Decimal) -> Decimal | None:
        if not Decimal(reading.low) <= number * size <= Decimal(reading.high):
            return None
        return outcome(number * size)

    meant = _meant(typed, within_range, expected, slack)
    if meant is None or not row.was_keyed(name):
        return ""
    return f"{meant:f} {reading.symbol(row.sheet.units)}".strip()


def _meant(
    typed: Decimal, outcome: Callable[[Decimal], Decimal | None], expected: Decimal, slack: Decimal
) -> Decimal | None:
    def misfit(number: Decimal) -> Decimal | None:
        result = outcome(number)
        if result is None or abs(result - expected) > slack:
            return None
        if number.as_tuple().exponent != typed.as_tuple().exponent:
            # One more decimal place always fits more closely, and is less likely to be what was read.
            return abs(result - expected) + slack
        return abs(result - expected)

    return likeliest_meant(typed, misfit)


def _reading(row: Row, name: str) -> Number:
    method = row.sheet.method
    table = row.path.partition(".")[0]
    reading = method.tables[table].readings[name] if table else method.entries[name]
    assert isinstance(reading, Number)
    return reading


def _size_of(sheet: Sheet, reading: Number) -> Decimal:
    """Give the unit that a reading is typed in, in base units."""
    if isinstance(reading.unit, Quantity):
        return sheet.units.of(reading.unit).size
    return Decimal(1)
