"""How like a real compaction test a set of points is. Only doubts rest on this, so it is computed in floats.

Each function takes many trial sets of points at once, as arrays with a row for each set and a column for each point
in the order of entry. It gives the natural logarithm of each set's likelihood, apart from a constant.

The figures below are our own. `benchmarks/slips.py` measures what they catch and what they doubt wrongly.
"""

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.float64]

WATER_DENSITY = 0.9982  # Mg/m³ at 20 °C
HEAVY_SOLIDS = 2.85  # a specific gravity that few soils pass

# The family of curves has two straight limbs in log density, joined by a rounded top.
# Where the top lies, in steps of water from the middle point, on a sheet of five points.
_HALF_OF_TOPS = numpy.array([0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.6, 2, 2.6, 3.5])
TOPS = numpy.concatenate([-_HALF_OF_TOPS[::-1], [0], _HALF_OF_TOPS])
_TOP_CHANCES = numpy.gradient(TOPS) / (1 + (TOPS / 0.9) ** 2) ** 1.5
TOP_CHANCES = _TOP_CHANCES / _TOP_CHANCES.sum()
ROUNDNESS = numpy.array([0.4, 1.2, 4.0])  # in steps of water: from a sharp top to nearly a parabola
# How fast each limb falls, as a share of the density for each 1 % of water, with its standard deviation among soils.
DRY_FALL = 0.012
DRY_FALL_SPREAD = 0.0077
WET_FALL = 0.0145
WET_FALL_SPREAD = 0.0068
# How far points scatter about their curve, as a share of the density, in careful, ordinary and rough work.
SCATTER = numpy.array([0.0025, 0.005, 0.011])
SCATTER_CHANCES = numpy.array([0.62, 0.26, 0.12])

USUAL_STEP = 2.2  # % of water from one point to the next
# How far water contents stray from even steps of 2 %, in careful, ordinary and rough work.
STRAY = numpy.array([0.25, 0.5, 1.1])
STRAY_CHANCES = numpy.array([0.6, 0.25, 0.15])
IN_ORDER = 0.9  # the chance that points were compacted in order of their water
IN_ONE_OTHER_ORDER = 0.0125  # the chance of any one other order, such as a drier point added last
# The chance that a sheet has no even steps at all. Points beyond five were often added to fill a gap.
UNEVEN = 0.02
UNEVEN_WITH_MORE_POINTS = 0.3


def log_likelihood(water: Array, density: Array, specific_gravity: float | None) -> Array:
    """`water` is in %, and `density` is dry, in Mg/m³."""
    in_order = _even_steps(water) + numpy.log(IN_ORDER)
    reordered = _even_steps(numpy.sort(water, axis=1)) + numpy.log(IN_ONE_OTHER_ORDER)
    uneven = _any_steps(water) + numpy.log(UNEVEN if water.shape[1] <= 5 else UNEVEN_WITH_MORE_POINTS)
    steps = log_sum(numpy.stack([in_order, reordered, uneven], axis=-1))
    return _one_curve(water, density) + steps + _room_for_air(water, density, specific_gravity)


def log_sum(logarithms: Array) -> Array:
    """Add up, along the last axis, numbers that are given and wanted as logarithms."""
    largest = logarithms.max(axis=-1)
    total: Array = numpy.log(numpy.exp(logarithms - largest[..., None]).sum(axis=-1)) + largest
    return total


def _centred(values: Array) -> Array:
    centred: Array = values - values.mean(axis=-1, keepdims=True)
    return centred


def _dot(one: Array, other: Array) -> Array:
    """Multiply and add over the points, leaving a last axis for the kinds of work."""
    product: Array = numpy.einsum("...i,...i", one, other)[..., None]
    return product


def _student(squares: Array, count: int, freedom: int) -> Array:
    """Student's t for `count` values together. Its long tails let a rough sheet be unlikely, but not absurd."""
    tails: Array = -(freedom + count) / 2 * numpy.log1p(squares / freedom)
    return tails


def _one_curve(water: Array, density: Array) -> Array:
    """How well the points lie on any one curve of the family.

    The axes are set, top, roundness and point. The height of the curve and the fall of its two limbs enter linearly,
    so they are integrated out exactly, as in a Bayesian linear regression.
    """
    sets, count = water.shape
    gaps = numpy.diff(numpy.sort(water, axis=1), axis=1)
    step = numpy.clip(numpy.median(gaps, axis=1), 1, 6)[:, None, None, None]
    from_middle = (water - numpy.median(water, axis=1, keepdims=True))[:, None, None, :]
    from_top = from_middle / step - TOPS[None, :, None, None] * (count - 1) / 4
    roundness = ROUNDNESS[None, None, :, None]
    # A hyperbola, scaled so that every roundness has fallen equally two steps from the top.
    fall = 2 * step * (numpy.hypot(from_top, roundness) - roundness) / (numpy.hypot(2, roundness) - roundness)
    dry_limb = fall * (from_top < 0)
    wet_limb = fall - dry_limb

    left = _centred(numpy.log(density)[:, None, None, :] + DRY_FALL * dry_limb + WET_FALL * wet_limb)
    dry = _centred(dry_limb) * DRY_FALL_SPREAD
    wet = _centred(wet_limb) * WET_FALL_SPREAD
    variance = SCATTER**2
    dry_dry = _dot(dry, dry) + variance
    wet_wet = _dot(wet, wet) + variance
    dry_wet = _dot(dry, wet)
    dry_left = _dot(dry, left)
    wet_left = _dot(wet, left)
    determinant = dry_dry * wet_wet - dry_wet**2
    explained = (wet_wet * dry_left**2 - 2 * dry_wet * dry_left * wet_left + dry_dry * wet_left**2) / determinant
    squares = (_dot(left, left) - explained) / variance

    fit = _student(squares, count - 1, freedom=8) - numpy.log(determinant) / 2 - (count - 3) * numpy.log(SCATTER)
    chances = numpy.log(SCATTER_CHANCES) + numpy.log(TOP_CHANCES)[None, :, None, None]
    return log_sum((fit + chances).reshape(sets, -1))


def _even_steps(water: Array) -> Array:
    """How well the water contents, in this order, rise or fall by even steps of a usual size."""
    count = water.shape[1]
    places = numpy.arange(count) - (count - 1) / 2
    centred = _centred(water)
    slope = centred @ places / (places @ places)
    squares = ((centred - slope[:, None] * places) ** 2).sum(axis=1)
    step = numpy.maximum(abs(slope), 0.2)
    stray = STRAY * (numpy.clip(step, 1.5, 4)[:, None] / 2) ** 0.7
    fit = _student(squares[:, None] / stray**2, count - 2, freedom=6) - (count - 2) * numpy.log(stray)
    size = _student((numpy.log(step / USUAL_STEP) / 0.45) ** 2, 1, freedom=4) - numpy.log(step)
    evenness: Array = log_sum(fit + numpy.log(STRAY_CHANCES)) + size
    return evenness


def _any_steps(water: Array) -> Array:
    """How likely the water contents are if they are merely scattered over a few percent, on `_even_steps`' scale."""
    count = water.shape[1]
    squares = (_centred(water) ** 2).sum(axis=1)
    spread = numpy.clip(numpy.sqrt(squares / (count - 1)), 2, 5)
    scale = numpy.sqrt(count * (count**2 - 1) / 12) / 1.4
    scattered: Array = numpy.log(scale) - (count - 1) * numpy.log(spread) - squares / spread**2 / 2
    return scattered


def _room_for_air(water: Array, density: Array, specific_gravity: float | None) -> Array:
    """No point lies beyond saturation, unless the specific gravity is wrong, or something common to all points is."""

    def has_air(gravity: float, softness: float) -> Array:
        least_air = (1 - density * (1 / gravity + water / 100) / WATER_DENSITY).min(axis=1)
        chance: Array = (1 + numpy.tanh((least_air + softness) / softness / 2)) / 2
        return chance

    chance = 0.001 + 0.05 * has_air(HEAVY_SOLIDS, 0.008)
    if specific_gravity is not None:
        chance += has_air(specific_gravity, 0.004)
    room: Array = numpy.log(chance)
    return room


def like_its_fellows(mass: Array, others: Array, moist_soil: float) -> Array:
    """How usual a tare, or a tin's moist soil, is beside those of the other points. All are in g.

    One tin in ten may be of another size altogether.
    """
    apart = mass - numpy.median(others)
    spread = max(1.1 * float(numpy.std(others, ddof=1)), 0.004 * moist_soil)
    alike = 0.9 * 0.37 / spread / (1 + (apart / spread) ** 2 / 3) ** 2
    unlike = 0.1 * 0.64 / moist_soil / (1 + (2 * apart / moist_soil) ** 2)
    usual: Array = numpy.log(alike + unlike)
    return usual
