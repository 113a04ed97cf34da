"""Rows that should agree: which of them does not, and which slip of one key would explain it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from statistics import median, median_low
from typing import NamedTuple

from standards.sheet import Row, Sheet
from standards.slips import could_have_meant

# These are our own estimates.
LIKENESS = 0.05  # of a reading, by which the same reading in another row commonly differs
SPREADS_IN_A_LIMIT = 3  # standard deviations
RIVAL_SHARE = 0.25  # of the likeliest slip's weight, from which another slip is named too
FINER_ODDS = 0.02  # that a reading had more decimal places than any other in its row
MOST_NAMED = 3  # slips

Numbers = Mapping[str, Decimal]
# How well a row would fit if it held these numbers: 1 at best, and 0 if it would not fit at all.
Fit = Callable[[Numbers], float]


class Slip(NamedTuple):
    """A number that the reading at `field` may have been meant for. The greater its weight, the likelier it is."""

    field: str
    meant: Decimal
    weight: float
    was_keyed: bool = True  # otherwise a balance sent the reading, and `meant` shows only that it may be the wrong one


def closeness(apart: Decimal, limit: Decimal) -> float:
    """Give 1 for no difference, less for a greater one, and 0 beyond the limit."""
    if abs(apart) > limit:
        return 0
    return math.exp(-((SPREADS_IN_A_LIMIT * float(apart / limit)) ** 2) / 2)


def numbers_in(row: Row, names: Iterable[str]) -> dict[str, Decimal]:
    """Give those of the named numbers that the row has."""
    return {name: number for name in names if (number := row.number(name)) is not None}


def slips_in(row: Row, names: Sequence[str], fit: Fit, fellows: Sequence[Row] = ()) -> list[Slip]:
    """List each slip in one of the named readings that would make the row fit.

    A slip weighs more if mending it makes the reading like the same one in its `fellows`.
    A value that another record supplied was not typed here, so it is never doubted.
    """
    numbers = numbers_in(row, names)
    finest = max(map(places_in, numbers.values()), default=0)
    slips = []
    for name, typed in numbers.items():
        if row.field(name) in row.sheet.supplied:
            continue
        others = [other for fellow in fellows if fellow is not row and (other := fellow.number(name))]
        for meant, chance in could_have_meant(typed).items():
            weight = chance * fit(numbers | {name: meant})
            if places_in(meant) > finest:
                weight *= FINER_ODDS
            if weight and others:
                weight *= _likeness(meant, median(others)) / _likeness(typed, median(others))
            if weight:
                slips.append(Slip(row.field(name), meant, weight, row.was_keyed(name)))
    return slips


def places_in(number: Decimal) -> int:
    """Count the decimal places that a number is written with."""
    return len(f"{number:f}".partition(".")[2])


def _likeness(number: Decimal, usual: Decimal) -> float:
    return 1 / (1 + (float(number / usual - 1) / LIKENESS) ** 2)


def odd_ones(values: Mapping[Row, Decimal], limit: Decimal) -> list[Row]:
    """List the rows that lie beyond the limit from the middle one. Where no majority agrees, that is all of them."""
    middle = median_low(values.values())
    odd = [row for row, value in values.items() if abs(value - middle) > limit]
    if 2 * len(odd) >= len(values):
        return list(values)
    return odd


def point_at(sheet: Sheet, slips: Iterable[Slip], why: str, otherwise: str, unless: str = "") -> None:
    """Raise one suspect reading: on the likeliest slip, or on the field `otherwise` if no slip explains it.

    No slip is named where a reading from a balance could as well be the wrong one.
    `unless` is a sentence that says when the readings could be right as they stand.
    """
    best: dict[str, Slip] = {}
    weights: dict[str, float] = {}
    for slip in sorted(slips, key=lambda slip: -slip.weight):
        best.setdefault(slip.field, slip)
        weights[slip.field] = weights.get(slip.field, 0) + slip.weight
    fields = sorted(weights, key=lambda field: -weights[field])[:MOST_NAMED]
    named = [field for field in fields if weights[field] >= RIVAL_SHARE * weights[fields[0]]]
    if not named or not all(best[field].was_keyed for field in named):
        sheet.suspect(otherwise, why, f"Check the readings against the bench. {unless}".strip())
        return
    mends = ", or with ".join(f"{best[field].meant:f} for “{sheet.method.label_of(field)}”" for field in named)
    sheet.suspect(fields[0], f"{why} It would fit with {mends}.", f"Check it against the bench. {unless}".strip())
