"""Likely slips in the three masses of gravel, for C127 and SOP 75. Every limit here is our own."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from statistics import mean, median
from typing import NamedTuple

from standards.gravity import equations, likely
from standards.replicates import Numbers, Slip, closeness, numbers_in, odd_ones, point_at, slips_in
from standards.rounding import HUNDREDTH, TENTH
from standards.sheet import Row, Sheet

MASSES = ("oven_dry", "ssd", "in_water")
# The fractions in C127 Table X1.1 differ by 0.08 and by 2.6 %, and are sound.
GRAVITIES_APART = Decimal("0.12")
ABSORPTIONS_APART = Decimal(3)  # %


class Stone(NamedTuple):
    """Any slip in the three masses moves one of these two, and they hardly depend on each other."""

    apparent: Decimal
    absorption: Decimal

    def __str__(self) -> str:
        return f"an apparent specific gravity of {HUNDREDTH(self.apparent)} and {TENTH(self.absorption)} % absorption"

    @property
    def fit(self) -> float:
        return likely.STONE.fit(self.apparent) * likely.ABSORPTION.fit(self.absorption)


def stone_of(masses: Numbers) -> Stone | None:
    """There is no answer when a mass is missing, or when no gravel could give them."""
    if len(masses) < len(MASSES) or not masses["in_water"] < masses["oven_dry"] <= masses["ssd"]:
        return None
    return Stone(
        apparent=equations.relative_density_apparent(oven_dry=masses["oven_dry"], in_water=masses["in_water"]),
        absorption=equations.absorption(oven_dry=masses["oven_dry"], surface_dry=masses["ssd"]),
    )


def stone_in(row: Row) -> Stone | None:
    return stone_of(numbers_in(row, MASSES))


def doubt_stone(row: Row, stone: Stone) -> None:
    """Judge one lot of gravel by what stone is likely to give."""
    if stone.fit:
        return

    def fit(masses: Numbers) -> float:
        mended = stone_of(masses)
        return mended.fit if mended else 0

    why = f"{row.label} gives {stone}, which is unlikely for stone."
    point_at(row.sheet, slips_in(row, MASSES, fit), why, row.path, likely.ODD_STONES)


def doubt_fractions(sheet: Sheet, rows: Sequence[Row]) -> None:
    """`rows` are the size fractions whose masses have no error."""
    stones = {row: stone for row in rows if (stone := stone_in(row))}
    if len(stones) == 1:
        doubt_stone(*next(iter(stones.items())))
    elif stones:
        _compare(sheet, stones)


def _compare(sheet: Sheet, stones: Mapping[Row, Stone]) -> None:
    by_gravity = odd_ones({row: stone.apparent for row, stone in stones.items()}, GRAVITIES_APART)
    by_absorption = odd_ones({row: stone.absorption for row, stone in stones.items()}, ABSORPTIONS_APART)
    odd = [row for row in stones if row in by_gravity or row in by_absorption]
    unlikely = [row for row, stone in stones.items() if not stone.fit]
    if not odd:
        _doubt_all(sheet, list(stones.values()))
        return
    if len(odd) == len(stones) and 0 < len(unlikely) < len(stones):
        odd = unlikely
    unless = "Fractions of different rock can differ so."
    if len(odd) == len(stones):
        slips = [slip for row in odd for slip in _slips(row, stones)]
        gives = "; ".join(f"{row.label} gives {stone}" for row, stone in stones.items())
        point_at(sheet, slips, f"The fractions are unlike each other. {gives}.", "fractions", unless)
        return
    sound = {row: stone for row, stone in stones.items() if row not in odd}
    usual = _middle(list(sound.values()))
    for row in odd:
        why = f"{row.label} gives {stones[row]}, and the rest {usual}."
        point_at(sheet, _slips(row, sound), why, row.path, unless)


def _doubt_all(sheet: Sheet, stones: Sequence[Stone]) -> None:
    whole = Stone(mean(stone.apparent for stone in stones), mean(stone.absorption for stone in stones))
    gravities = likely.STONE.widened(likely.VOUCHED_GRAVITY)
    absorptions = likely.ABSORPTION.widened(likely.VOUCHED_ABSORPTION)
    if not (gravities.holds(whole.apparent) and absorptions.holds(whole.absorption)):
        why = f"The fractions agree on {whole}, which is unlikely for stone."
        sheet.suspect("fractions", why, f"Check the basket's tare and the drying. {likely.ODD_STONES}")


def _middle(stones: Sequence[Stone]) -> Stone:
    return Stone(median(stone.apparent for stone in stones), median(stone.absorption for stone in stones))


def _slips(row: Row, stones: Mapping[Row, Stone]) -> list[Slip]:
    usual = _middle([stone for other, stone in stones.items() if other is not row])

    def fit(masses: Numbers) -> float:
        mended = stone_of(masses)
        if mended is None:
            return 0
        by_gravity = closeness(mended.apparent - usual.apparent, GRAVITIES_APART)
        by_absorption = closeness(mended.absorption - usual.absorption, ABSORPTIONS_APART)
        if usual.fit:
            return by_gravity * by_absorption * mended.fit
        return by_gravity * by_absorption

    return slips_in(row, MASSES, fit)
