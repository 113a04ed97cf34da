"""The smooth curve through a compaction test's points. Fitting alone uses floats."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean
from typing import TYPE_CHECKING, NamedTuple

from standards.rounding import from_float, settled

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

SAME_WATER_CONTENT = Decimal("0.5")  # %
SAME_HEIGHT = 1e-12  # Mg/m³: fitted densities this close differ only by the noise of floats
DEFAULT_FIT = "akima"


class Point(NamedTuple):
    water_content: Decimal  # %
    density: Decimal  # dry, Mg/m³


class NoPeak(Exception):
    """`side` is where more points are needed: "dry", "wet", or "" when there are too few to tell."""

    def __init__(self, side: str) -> None:
        self.side = side


def merge_repeats(points: Iterable[Point]) -> list[Point]:
    """Sort, and average points less than 0.5 % from the first of their group: a repeat would throw any spline."""
    groups: list[list[Point]] = []
    for point in sorted(points):
        if groups and settled(point.water_content - groups[-1][0].water_content) < SAME_WATER_CONTENT:
            groups[-1].append(point)
        else:
            groups.append([point])
    return [Point(mean(p.water_content for p in group), mean(p.density for p in group)) for group in groups]


def _akima(x: list[float], y: list[float]) -> "PPoly":
    from scipy.interpolate import Akima1DInterpolator

    return Akima1DInterpolator(x, y)


def _spline(x: list[float], y: list[float]) -> "PPoly":
    from scipy.interpolate import CubicSpline

    return CubicSpline(x, y, bc_type="natural")


def _least_squares(x: list[float], y: list[float], degree: int) -> "PPoly":
    import numpy
    from scipy.interpolate import PPoly

    coefficients = numpy.polyfit([value - x[0] for value in x], y, degree)
    return PPoly(coefficients.reshape(-1, 1), [x[0], x[-1]])


def _parabola(x: list[float], y: list[float]) -> "PPoly":
    top = max(range(1, len(x) - 1), key=lambda index: y[index])
    return _least_squares(x[top - 1 : top + 2], y[top - 1 : top + 2], degree=2)


@dataclass(frozen=True)
class Fit:
    name: str
    least_points: int
    build: Callable[[list[float], list[float]], "PPoly"]


FITS = {
    "akima": Fit("Akima spline through the points", least_points=3, build=_akima),
    "spline": Fit("Natural cubic spline through the points", least_points=3, build=_spline),
    "parabola": Fit("Parabola through the top three points", least_points=3, build=_parabola),
    "quadratic": Fit("Least-squares quadratic", least_points=3, build=lambda x, y: _least_squares(x, y, degree=2)),
    "cubic": Fit("Least-squares cubic", least_points=4, build=lambda x, y: _least_squares(x, y, degree=3)),
}


class Curve:
    """A fit to points whose repeats are merged. There must be at least `fit.least_points` of them."""

    def __init__(self, points: Sequence[Point], fit: Fit) -> None:
        self.points = points
        self._pieces = fit.build([float(p.water_content) for p in points], [float(p.density) for p in points])
        self._start = float(self._pieces.x[0])
        self._end = float(self._pieces.x[-1])

    def outline(self, count: int = 81) -> tuple[list[float], list[float]]:
        # The end is given as it is: a step past it by a rounding error would have no value.
        x = [*(self._start + (self._end - self._start) * index / (count - 1) for index in range(count - 1)), self._end]
        return x, [float(y) for y in self._pieces(x).real]

    def peak(self) -> Point:
        """The highest place inside the tested range, found from the curve's slope rather than by sampling it."""
        first, *inner, last = (settled(point.density) for point in self.points)
        if max(first, last) > max(inner):
            raise NoPeak("dry" if first > last else "wet")
        level = [float(x) for x in self._pieces.derivative().roots(extrapolate=False)]
        places = sorted([*map(float, self._pieces.x), *(x for x in level if self._start < x < self._end)])
        heights = [float(y) for y in self._pieces(places).real]
        top = [x for x, y in zip(places, heights, strict=True) if y > max(heights) - SAME_HEIGHT]
        if top[-1] == self._end:
            raise NoPeak("wet")
        if top[0] == self._start:
            raise NoPeak("dry")
        # A flat top peaks at its middle; of two equal humps, the drier is taken.
        optimum = (top[0] + top[-1]) / 2
        is_flat = float(self._pieces(optimum).real) > max(heights) - SAME_HEIGHT
        if not is_flat:
            optimum = top[0]
        return Point(from_float(optimum), from_float(max(heights)))


def peak_of(points: Iterable[Point], fit: str = DEFAULT_FIT) -> Point:
    merged = merge_repeats(points)
    if len(merged) < FITS[fit].least_points:
        raise NoPeak("")
    return Curve(merged, FITS[fit]).peak()
