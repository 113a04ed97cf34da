"""Likely slips in a day's tests. Every limit here is our own.

Almost any result is one slip away from a pass, so that alone shows nothing. A test is doubted only where it is also
further out than fill that really fails.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from standards.compaction.fits import Point
from standards.declaration import in_sentence
from standards.field import equations
from standards.field.shots import Numbers, Shot, Standing, retyped
from standards.rounding import HUNDREDTH, TENTH
from standards.sheet import Row, Sheet

HEAVIEST_SOLIDS = Decimal("3.1")  # specific gravity, where the curve names none
GRAVITY_MARGIN = Decimal("0.4")  # above the specific gravity that the curve names
HEAVIEST_STONE = Decimal("3.3")  # bulk specific gravity
WETTEST_STONE = Decimal(10)  # % of water, where the fill itself is drier

LEAST_OTHERS = 2  # tests on the same curve, to show what the day was like
LOOSEST = 84  # % compaction
BELOW_OTHERS = 11  # points of compaction
DENSEST = 103  # % compaction
ABOVE_OTHERS = 5  # points of compaction
LOOSEST_ALONE = 72  # % compaction, with no others to go by
DENSEST_ALONE = 107  # % compaction, with no others to go by
FAR_FROM_OPTIMUM = 7  # points of water
FAR_SHARE_OF_OPTIMUM = 0.4  # where that is more, as it is for a fat clay
DRIEST_SHARE_OF_OPTIMUM = 0.3
WATER_FROM_OTHERS = 5  # points of water

USUAL = Standing(compaction=96, from_optimum=0)
COMPACTION_SCATTER = 2.0  # points, as a standard deviation
WATER_SCATTER = 1.3  # points, as a standard deviation
FITS_WITHIN = 2.2  # standard deviations
CLEAR_SHARE = 0.75  # of the likelihood, that one reading needs to be named alone
MOST_NAMED = 3  # readings, where none stands out


class Mend(NamedTuple):
    """One reading, typed otherwise."""

    name: str
    meant: Decimal
    misfit: float  # standard deviations from an ordinary test
    likelihood: float


def point_at_slips(sheet: Sheet, shots: Sequence[Shot]) -> None:
    """Raise at most one suspect reading for each test, or one for the whole day."""
    if _doubt_the_day(sheet, shots):
        return
    doubted = {".".join(finding.field.split(".")[:2]) for finding in sheet.answer.suspects}
    for shot in shots:
        if shot.row.path in doubted:
            continue
        others = [other for other in shots if other is not shot and _share_a_curve(shot, other)]
        if why := _why_no_soil(shot.row, shot.in_place):
            _doubt(shot, f"{shot.row.label}: {why}", _mends(shot, others))
        elif not _doubt_the_stone(shot) and not _doubt_the_curve(shot):
            _doubt_if_far(shot, others)


def _share_a_curve(shot: Shot, other: Shot) -> bool:
    if shot.compared is None or other.compared is None:
        return False
    return all(shot.row.number(name) == other.row.number(name) for name in ("curve_maximum", "corrected_maximum"))


def _why_no_soil(row: Row, point: Point) -> str:
    """Say why the solids and the water could not both fit in the soil's volume, or nothing if they could."""
    heaviest = max(HEAVIEST_SOLIDS, (row.number("specific_gravity") or 0) + GRAVITY_MARGIN)
    if equations.air_content(point.density, point.water_content, heaviest) >= 0:
        return ""
    return (
        f"a dry density of {HUNDREDTH(point.density)} Mg/m³ leaves no room for {TENTH(point.water_content)} % of "
        f"water, even with solids of specific gravity {heaviest:f}."
    )


def _doubt_the_stone(shot: Shot) -> bool:
    row = shot.row
    gravity = row.number("oversize_specific_gravity")
    water = row.number("oversize_water_content")
    if not row.number("oversize") or gravity is None:
        return False
    name = "oversize_specific_gravity"
    if gravity < shot.in_place.density:
        fill = HUNDREDTH(shot.in_place.density)
        why = f"stone of specific gravity {gravity:f} would be lighter than the fill round it, at {fill} Mg/m³."
    elif gravity > HEAVIEST_STONE:
        why = f"few stones have a specific gravity as high as {gravity:f}."
    elif water is not None and water > max(WETTEST_STONE, shot.in_place.water_content):
        name = "oversize_water_content"
        why = f"at {water:f} %, the stone would be wetter than the fill round it."
    else:
        return False
    row.sheet.suspect(row.field(name), f"{row.label}: {why}")
    return True


def _doubt_the_curve(shot: Shot) -> bool:
    """A bare calculation types its curve's peak, which can be a slip too."""
    row = shot.row
    field = row.field("curve_maximum")
    if shot.compared is None or field in row.sheet.supplied:
        return False
    why = _why_no_soil(row, shot.compared.peak)
    if why:
        row.sheet.suspect(field, f"{row.label}, at its curve's peak: {why}", "Check the maximum and the optimum.")
    return bool(why)


def _usual(others: Sequence[Shot]) -> Standing | None:
    standings = [other.standing for other in others if other.standing]
    if len(standings) < LEAST_OTHERS:
        return None
    compaction = median(standing.compaction for standing in standings)
    return Standing(compaction, median(standing.from_optimum for standing in standings))


def _doubt_if_far(shot: Shot, others: Sequence[Shot]) -> None:
    standing = shot.standing
    if standing is None or shot.compared is None:
        return
    usual = _usual(others)
    optimum = float(shot.compared.peak.water_content)
    is_far = _is_far_in_density(standing, usual) or _is_far_in_water(standing, usual, optimum)
    if not is_far or not (mends := _mends(shot, others)):
        return
    why = f"{shot.row.label} is at {_described(standing)}, which is far from its curve."
    if usual:
        why += f" The day's others are near {_described(usual)}."
    _doubt(shot, why, mends)


def _described(standing: Standing) -> str:
    return f"{standing.compaction:.0f} % compaction and {standing.from_optimum:+.1f} % from optimum"


def _is_far_in_density(standing: Standing, usual: Standing | None) -> bool:
    compaction = standing.compaction
    if usual is None:
        return not LOOSEST_ALONE <= compaction <= DENSEST_ALONE
    lowest = min(LOOSEST, usual.compaction - BELOW_OTHERS)
    highest = max(DENSEST, usual.compaction + ABOVE_OTHERS)
    return not lowest <= compaction <= highest


def _is_far_in_water(standing: Standing, usual: Standing | None, optimum: float) -> bool:
    off = standing.from_optimum
    if usual and abs(off - usual.from_optimum) <= WATER_FROM_OTHERS:
        return False
    is_nearly_dry = optimum + off < DRIEST_SHARE_OF_OPTIMUM * optimum
    return is_nearly_dry or abs(off) > max(FAR_FROM_OPTIMUM, FAR_SHARE_OF_OPTIMUM * optimum)


def _misfit(standing: Standing | None, usual: Standing) -> float:
    """Give the distance from what is usual, in standard deviations."""
    if standing is None:
        return math.inf
    return math.hypot(
        (standing.compaction - usual.compaction) / COMPACTION_SCATTER,
        (standing.from_optimum - usual.from_optimum) / WATER_SCATTER,
    )


def _mends(shot: Shot, others: Sequence[Shot]) -> list[Mend]:
    """List the single slips whose mending would make the test an ordinary one."""
    if shot.compared is None:
        return []
    usual = _usual(others) or USUAL
    numbers = shot.numbers
    theirs: list[Numbers] = [other.numbers for other in others]
    mends = []
    for name in shot.technique.own:
        for meant in retyped(shot.row, name):
            mended = numbers | {name: meant.in_base_unit}
            misfit = _misfit(shot.standing_with(mended), usual)
            if misfit <= FITS_WITHIN:
                apart = math.hypot(misfit, shot.technique.oddness(mended, theirs))
                mends.append(Mend(name, meant.as_typed, apart, meant.chance * math.exp(-(apart**2) / 2)))
    return mends


def _best_of_each(mends: Sequence[Mend]) -> list[Mend]:
    """Keep the mend of each reading that fits best, with the reading likeliest to be wrong first."""
    best: dict[str, Mend] = {}
    for mend in sorted(mends, key=lambda mend: mend.misfit):
        best.setdefault(mend.name, mend)
    return sorted(best.values(), key=lambda mend: -_share_of(mend.name, mends))


def _share_of(name: str, mends: Sequence[Mend]) -> float:
    """Give one reading's share of the likelihood of all the mends."""
    return sum(mend.likelihood for mend in mends if mend.name == name) / sum(mend.likelihood for mend in mends)


def _doubt(shot: Shot, why: str, mends: Sequence[Mend]) -> None:
    """Point at the reading where one stands out, and otherwise at the test."""
    row = shot.row
    if not mends:
        row.sheet.suspect(row.path, why, "Check its readings against the field notes.")
        return
    named = _best_of_each(mends)[:MOST_NAMED]
    likeliest = named[0]
    field = row.path
    if _share_of(likeliest.name, mends) >= CLEAR_SHARE:
        named = [likeliest]
        field = row.field(likeliest.name)
    readings = row.sheet.method.tables["tests"].readings
    fits = " or ".join(f"{mend.meant:f} for “{in_sentence(readings[mend.name].label)}”" for mend in named)
    row.sheet.suspect(field, f"{why} It would fit with {fits}.", "Check it against the field notes.")


def _doubt_the_day(sheet: Sheet, shots: Sequence[Shot]) -> bool:
    """When every test is far out the same way, a reading that they share is likelier wrong than each of theirs."""
    judged = [shot for shot in shots if shot.standing]
    compactions = [shot.standing.compaction for shot in judged if shot.standing]
    if len(judged) <= LEAST_OTHERS or not (max(compactions) < LOOSEST or min(compactions) > DENSEST):
        return False
    mends = []
    for name in judged[0].technique.shared:
        if name in sheet.supplied:
            continue
        for meant in retyped(sheet, name):
            mended = [shot.standing_with(shot.numbers | {name: meant.in_base_unit}) for shot in judged]
            middle = median(standing.compaction if standing else math.inf for standing in mended)
            misfit = abs(middle - USUAL.compaction) / COMPACTION_SCATTER
            if misfit <= FITS_WITHIN:
                mends.append(Mend(name, meant.as_typed, misfit, meant.chance * math.exp(-(misfit**2) / 2)))
    if not mends:
        return False
    best = _best_of_each(mends)
    fits = " or ".join(f"{mend.meant:f} for “{in_sentence(sheet.method.label_of(mend.name))}”" for mend in best)
    why = f"Every test is far from its curve, at about {median(compactions):.0f} %. They would fit with {fits}."
    sheet.suspect(best[0].name, why, "Check it against the calibration.")
    return True
