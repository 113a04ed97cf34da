"""Finding the one reading of a compaction test that is most likely to be a slip.

Each reading is replaced in turn by every number that one slip of a key could have turned into it. A point is doubted
when those replacements together make the sheet more likely than it is as typed, by enough to outweigh their rarity.
A reading may also be wrong in some other way, so a spread of other numbers is tried too, with far less weight.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy

from standards.compaction.fits import NoPeak, Point, peak_of
from standards.compaction.likelihood import Array, like_its_fellows, log_likelihood, log_sum
from standards.replicates import places_in
from standards.rounding import from_float
from standards.slips import could_have_meant

FEWEST_POINTS = 4
MOST_POINTS = 12
# The logarithm of the odds at which a point is doubted. It takes less when the slip would move the peak.
ODDS_IF_HARMFUL = -0.25
ODDS_IF_HARMLESS = 3.0
# Values that are given outright are short and were rounded, so chance makes more of them fit a slip.
MORE_ODDS_IF_GIVEN = 2.0
# A peak has moved when it shifts by about two thirds of D698's single-operator range.
PEAK_WATER_MOVES = Decimal("0.6")  # %
PEAK_DENSITY_MOVES = Decimal("0.014")  # Mg/m³
# A replacement that moves its point by less than this is within the scatter of good work.
LEAST_WATER_SHIFT = 0.5  # %
LEAST_DENSITY_SHIFT = 0.006  # of the density
# Of all wrong readings, the share that no slip of one key explains, for each of the two ways that a point can move.
OTHER_ERRORS = 0.015
OTHER_TRIALS = 50
MOST_SENT_PLACES = 3  # that are suggested for a mass whose conversion from pounds gave it many more
# No slip could make a sheet much more likely than this, so most good sheets need no search.
SMOOTH_WITH_FIVE_POINTS = 15.0
SMOOTH_FOR_EACH_MORE = 6.0


class Typed(NamedTuple):
    name: str
    number: Decimal  # as it was typed
    size: float  # of its unit, in the base unit
    was_keyed: bool = True  # otherwise a balance sent it, and no slip of a key can be in it
    is_fixed: bool = False  # it is not doubted: a record supplied it, or two tins vouch for it


@dataclass(frozen=True)
class Readings:
    """All that a test's points are worked out from."""

    points: tuple[tuple[Typed, ...], ...]  # one that was made in another mold has that mold's mass and volume
    mold_mass: float  # g
    mold_volume: float  # cm³
    specific_gravity: float | None


class Slip(NamedTuple):
    place: int  # among the points that were searched
    reading: str
    meant: Decimal
    is_reading_sure: bool  # otherwise another reading of that point may be the wrong one
    is_one_key: bool  # otherwise `meant` is only about what would fit
    runner_up: int | None  # another point that would explain the sheet nearly as well


class _Trials(NamedTuple):
    """The replacements of one reading that put its point somewhere believable."""

    place: int
    reading: str
    meant: list[Decimal]
    water: Array
    density: Array
    log_chance: Array
    is_one_key: bool


@lru_cache(maxsize=256)
def likeliest_slip(readings: Readings) -> Slip | None:
    count = len(readings.points)
    if not FEWEST_POINTS <= count <= MOST_POINTS:
        return None
    typed = numpy.array([_point(_values(point), readings) for point in readings.points]).reshape(count, 2)
    as_typed = float(log_likelihood(typed[None, :, 0], typed[None, :, 1], readings.specific_gravity)[0])
    if as_typed > SMOOTH_WITH_FIVE_POINTS + SMOOTH_FOR_EACH_MORE * (count - 5):
        return None
    scored = []
    for place, point in enumerate(readings.points):
        for reading in _doubtable(point):
            for is_one_key in (True, False):
                if is_one_key and not reading.was_keyed:
                    continue
                trials = _trials(readings, typed, place, reading, is_one_key=is_one_key)
                if trials.meant:
                    scored.append((trials, _likelihoods(readings, typed, trials) + trials.log_chance - as_typed))
    return _decide(readings, typed, scored)


def _doubtable(point: Sequence[Typed]) -> list[Typed]:
    return [reading for reading in point if not reading.is_fixed]


def _mold(values: Mapping[str, Array], readings: Readings) -> tuple[Array | float, Array | float]:
    """Give the mass in g and the volume in cm³ of a point's mold."""
    return values.get("mold_mass", readings.mold_mass), values.get("mold_volume", readings.mold_volume)


def _values(point: Sequence[Typed]) -> dict[str, Array]:
    return {reading.name: numpy.array([float(reading.number) * reading.size]) for reading in point}


def _point(values: Mapping[str, Array], readings: Readings) -> tuple[Array, Array]:
    """Give the water content in % and the dry density in Mg/m³, by D698 Eq 1 and 2, for many values at once."""
    with numpy.errstate(divide="ignore", invalid="ignore"):
        water = values.get("water_content")
        if water is None:
            dry_soil = numpy.maximum(values["tare_and_dry"] - values["tare"], 0)
            water = 100 * (values["tare_and_wet"] - values["tare_and_dry"]) / dry_soil
        density = values.get("dry_density")
        if density is None:
            mass, volume = _mold(values, readings)
            density = (values["mold_and_specimen"] - mass) / volume / (1 + water / 100)
    both = numpy.broadcast_arrays(water, density)
    return both[0], both[1]


def _believable(typed: Array, place: int) -> tuple[Array, Array]:
    """Give the ranges of water content and of dry density within which the other points leave room for this one."""
    water, density = numpy.delete(typed, place, axis=0).T
    reach = max(numpy.ptp(water), 4)
    return (
        numpy.array([max(water.min() - reach, 0), water.max() + reach]),
        numpy.array([0.85 * density.min(), 1.12 * density.max()]),
    )


def _other_errors(readings: Readings, typed: Array, place: int, reading: Typed) -> dict[Decimal, float]:
    """Give numbers for one reading that spread its point evenly over all that is believable, each with its chance."""
    waters, densities = (numpy.linspace(low, high, OTHER_TRIALS) for low, high in _believable(typed, place))
    values = _values(readings.points[place])
    if reading.name == "mold_and_specimen":
        mass, volume = _mold(values, readings)
        spread = mass + volume * densities * (1 + typed[place, 0] / 100)
    elif reading.name == "tare_and_dry":
        spread = values["tare"] + (values["tare_and_wet"] - values["tare"]) / (1 + waters / 100)
    elif reading.name == "dry_density":
        spread = densities
    elif reading.name == "water_content":
        spread = waters
    else:
        return {}
    places = places_in(reading.number)
    if not reading.was_keyed:
        places = min(places, MOST_SENT_PLACES)
    return {Decimal(f"{value / reading.size:.{places}f}"): OTHER_ERRORS / OTHER_TRIALS for value in spread}


def _trials(readings: Readings, typed: Array, place: int, reading: Typed, *, is_one_key: bool) -> _Trials:
    point = readings.points[place]
    if is_one_key:
        count = len(_doubtable(point))
        chances = {meant: chance / count for meant, chance in could_have_meant(reading.number).items()}
    else:
        chances = _other_errors(readings, typed, place, reading)
    values = _values(point) | {reading.name: numpy.array([float(meant) for meant in chances]) * reading.size}
    water, density = _point(values, readings)

    (driest, wettest), (lightest, densest) = _believable(typed, place)
    is_near = (water >= driest) & (water <= wettest) & (density >= lightest) & (density <= densest)
    has_moved = abs(water - typed[place, 0]) > LEAST_WATER_SHIFT
    has_moved |= abs(density / typed[place, 1] - 1) > LEAST_DENSITY_SHIFT
    kept = is_near & has_moved

    log_chance = numpy.log(numpy.array(list(chances.values())))
    if reading.name in ("tare", "tare_and_wet"):
        log_chance += _tin_is_usual(readings, place, values) - _tin_is_usual(readings, place, _values(point))
    meant = [number for number, is_kept in zip(chances, kept, strict=True) if is_kept]
    return _Trials(place, reading.name, meant, water[kept], density[kept], log_chance[kept], is_one_key)


def _tin_is_usual(readings: Readings, place: int, values: Mapping[str, Array]) -> Array:
    """A lab's tins are much alike, and so is the soil that one technician puts in them."""
    others = [_values(point) for index, point in enumerate(readings.points) if index != place]
    tins = [other for other in others if "tare" in other]
    if len(tins) < 3:
        return numpy.zeros(1)
    tares = numpy.concatenate([tin["tare"] for tin in tins])
    soils = numpy.concatenate([tin["tare_and_wet"] - tin["tare"] for tin in tins])
    usual_soil = float(numpy.median(soils))
    own_soil = values["tare_and_wet"] - values["tare"]
    return like_its_fellows(values["tare"], tares, usual_soil) + like_its_fellows(own_soil, soils, usual_soil)


def _likelihoods(readings: Readings, typed: Array, trials: _Trials) -> Array:
    sets = numpy.repeat(typed[None], len(trials.meant), axis=0)
    sets[:, trials.place, 0] = trials.water
    sets[:, trials.place, 1] = trials.density
    return log_likelihood(sets[..., 0], sets[..., 1], readings.specific_gravity)


def _decide(readings: Readings, typed: Array, scored: list[tuple[_Trials, Array]]) -> Slip | None:
    """`scored` has the logarithm of each replacement's odds."""
    by_point: dict[int, float] = {}
    for trials, odds in scored:
        so_far = by_point.get(trials.place, -numpy.inf)
        by_point[trials.place] = float(numpy.logaddexp(so_far, log_sum(odds)))
    if not by_point:
        return None
    place, *others = sorted(by_point, key=by_point.__getitem__, reverse=True)
    own = [(trials, odds) for trials, odds in scored if trials.place == place]
    trials, odds = max(own, key=lambda pair: float(log_sum(pair[1])))
    best = int(odds.argmax())

    mended = typed.copy()
    mended[place] = (trials.water[best], trials.density[best])
    needed = ODDS_IF_HARMFUL if _moves_peak(typed, mended) else ODDS_IF_HARMLESS
    if any(reading.name in ("water_content", "dry_density") for reading in _doubtable(readings.points[place])):
        needed += MORE_ODDS_IF_GIVEN
    if by_point[place] <= needed:
        return None
    of_reading = log_sum(numpy.concatenate([each for other, each in own if other.reading == trials.reading]))
    is_close = bool(others) and by_point[place] - by_point[others[0]] < numpy.log(4)
    return Slip(
        place=place,
        reading=trials.reading,
        meant=trials.meant[best],
        is_reading_sure=trials.is_one_key and bool(of_reading - by_point[place] > numpy.log(0.7)),
        is_one_key=trials.is_one_key,
        runner_up=others[0] if is_close else None,
    )


def _peak(points: Array) -> Point | None:
    try:
        return peak_of(Point(from_float(water), from_float(density)) for water, density in points)
    except NoPeak:
        return None


def _moves_peak(typed: Array, mended: Array) -> bool:
    before = _peak(typed)
    after = _peak(mended)
    if before is None or after is None:
        return after is not None
    water_moves = abs(before.water_content - after.water_content) > PEAK_WATER_MOVES
    return water_moves or abs(before.density - after.density) > PEAK_DENSITY_MOVES
