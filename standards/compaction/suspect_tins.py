"""A point's two tins that disagree, and which of them is the likelier to be wrong."""

import math
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from standards.compaction import equations
from standards.compaction.point_tins import TINS, holds_soil
from standards.compaction.readings import SECOND_TIN
from standards.compaction.specimens import Specimen
from standards.declaration import Tin
from standards.replicates import Numbers, Slip, closeness, numbers_in, places_in, point_at, slips_in
from standards.rounding import TENTH, settled
from standards.sheet import Row
from standards.water_content.suspects import content_of
from standards.water_content.tins import TIN, TIN_NAMES

APART_SHARE = Decimal("0.078")  # of their mean: D2216's range for one operator, which is second-hand
APART_POINTS = Decimal(1)  # % of water that is always allowed, since it moves the point by no more than a repeat does
FEWEST_POINTS = 4  # for the curve to tell
TELLING_ODDS = 4  # by which one tin must suit the curve better than the other
ORDINALS = {TIN.name: "first", SECOND_TIN.name: "second"}


class Mend(NamedTuple):
    """A number with which the two tins would agree."""

    field: str
    meant: Decimal


def doubt_two_tins(row: Row, used: list[Specimen]) -> Mend | None:
    """Query the row's tins if they disagree. Where the curve tells which is wrong, give what would mend it."""
    if row.is_left_out or not holds_soil(row, SECOND_TIN):
        return None
    first, second = (_content(tin, numbers_in(row, _names(tin))) for tin in TINS)
    if first is None or second is None or settled(abs(first - second)) <= _allowed((first + second) / 2):
        return None
    why = f"{row.label}: its tins give {TENTH(first)} and {TENTH(second)} %, and one specimen's tins agree better."
    slips = {TIN: _slips(row, TIN, second), SECOND_TIN: _slips(row, SECOND_TIN, first)}
    wrong = _off_the_curve(row, used, first, second)
    if wrong is None:
        point_at(row.sheet, [*slips[TIN], *slips[SECOND_TIN]], why, row.path)
        return None
    why += f" The {ORDINALS[wrong.name]} is out of line with the other points."
    point_at(row.sheet, slips[wrong], why, row.field(wrong.dry), "If that tin was spoiled, clear its masses.")
    return _dry_mass_for(row, wrong, second if wrong is TIN else first)


def _allowed(content: Decimal) -> Decimal:
    return max(APART_POINTS, APART_SHARE * content)


def _names(tin: Tin) -> list[str]:
    return [tin.prefix + name for name in TIN_NAMES]


def _content(tin: Tin, numbers: Numbers) -> Decimal | None:
    if len(numbers) < len(TIN_NAMES):
        return None
    return content_of({name: numbers[tin.prefix + name] for name in TIN_NAMES})


def _slips(row: Row, tin: Tin, expected: Decimal) -> list[Slip]:
    return slips_in(row, _names(tin), partial(_fit, tin, expected), fellows=row.sheet.rows("points"))


def _fit(tin: Tin, expected: Decimal, numbers: Numbers) -> float:
    content = _content(tin, numbers)
    if content is None:
        return 0
    return closeness(content - expected, _allowed(expected))


def _dry_mass_for(row: Row, tin: Tin, content: Decimal) -> Mend:
    masses = numbers_in(row, _names(tin))
    dry = masses[tin.tare] + equations.dry_mass(masses[tin.wet] - masses[tin.tare], content)
    return Mend(row.field(tin.dry), round(dry, places_in(masses[tin.dry]) + 1))


def _off_the_curve(row: Row, used: list[Specimen], first: Decimal, second: Decimal) -> Tin | None:
    """Draw the curve with each tin alone, and give the tin with which it is clearly less like a real test."""
    place = next((place for place, specimen in enumerate(used) if specimen.row is row), None)
    if place is None or len(used) < FEWEST_POINTS:
        return None
    # These bring numpy, which the command line should not have to load for other methods.
    import numpy

    from standards.compaction.likelihood import log_likelihood

    point = used[place].point
    moist = equations.moist_density_from_dry(point.density, point.water_content)
    curves = numpy.array([[specimen.point for specimen in used]] * 2, dtype=float)
    for curve, content in zip(curves, (first, second), strict=True):
        curve[place] = (float(content), float(equations.dry_density(moist, content)))
    gravity = row.sheet.number("specific_gravity")
    with_first, with_second = log_likelihood(curves[..., 0], curves[..., 1], float(gravity) if gravity else None)
    if abs(with_first - with_second) > math.log(TELLING_ODDS):
        return SECOND_TIN if with_first > with_second else TIN
    return None
