"""What the shape of a load record shows: loads that stray from their neighbours, and a second peak.

All the limits here are our own. No result is computed from these, so floats will do.
"""

from itertools import pairwise
from statistics import median
from typing import NamedTuple

MOST_STRAYS = 3  # that are named in one record
WIDEST_LOGGED_STRAY = 3  # rows
LEAST_SPIKE = 0.04  # of the peak load, above both neighbours
LEAST_DIP = 0.10  # of the peak load, below both neighbours
LEAST_OVER_NOISE = 8  # times a logger's usual jitter
MOST_STIFFENING = 1.5  # times the last gain in load, which a real peak can still make
MOST_SEATING = 3  # times that again, while the curve is still bending upward
MOST_STRETCH = 4  # times the last step of deformation, over which its gain is carried on
UNLOADED = 0.02  # of the peak load
BROKEN = 0.6  # of an earlier load, under which the specimen has broken
NEARBY = 3  # rows on each side of a stray, over which the curve's smoothness is judged
CLEARLY_SMOOTHER = 0.7  # times as rough
LARGE_DROP = 0.10  # of the first peak
LEAST_FIRST_PEAK = 0.25  # of the highest force
LEAST_SECOND_PEAK = 0.75  # of the first


class Point(NamedTuple):
    place: int  # in the record as it is stored
    deformation: float
    load: float


class Stray(NamedTuple):
    """One row, or in a logger's record a few together, far above or below the rows on either side."""

    places: tuple[int, ...]
    expected: float  # the load that its neighbours suggest
    excess: float  # over that, which is negative for a dip


class TwoPeaks(NamedTuple):
    """Indexes among the forces that were searched."""

    first: int
    trough: int
    second: int


def strays_among(points: list[Point], *, is_logged: bool) -> list[Stray]:
    """The worst is set aside before the next is sought, since it makes its neighbours look wrong too."""
    widest = WIDEST_LOGGED_STRAY if is_logged else 1
    if len(points) < widest + 3:
        return []
    loads = [point.load for point in points]
    peak = max(min(loads[index : index + widest + 1]) for index in range(len(loads) - widest))
    margin = LEAST_SPIKE * peak
    if is_logged:
        bends = (abs(loads[i] - (loads[i - 1] + loads[i + 1]) / 2) for i in range(1, len(loads) - 1))
        margin = max(margin, LEAST_OVER_NOISE * median(bends))
    strays: list[Stray] = []
    while peak > 0 and len(strays) < MOST_STRAYS:
        search = _Search(points, peak, margin)
        found = search.strays(widest)
        if not found:
            break
        worst = max(found, key=lambda stray: abs(stray.excess))
        if not is_logged:
            worst = search.or_its_neighbour(worst)
        strays.append(worst)
        points = [point for point in points if point.place not in worst.places]
    return sorted(strays)


class _Search:
    """`peak` is the highest load that lasted longer than a stray can, and `margin` the least jump that counts."""

    def __init__(self, points: list[Point], peak: float, margin: float) -> None:
        self.points = points
        self.loads = [point.load for point in points]
        self.peak = peak
        self.margin = margin
        self.last_near_peak = max((i for i, load in enumerate(self.loads) if load >= BROKEN * peak), default=0)

    def strays(self, widest: int) -> list[Stray]:
        loads = self.loads
        found = []
        for start in range(1, len(loads)):
            if abs(loads[start] - loads[start - 1]) <= self.margin:
                continue
            for end in range(start + 1, min(start + widest, len(loads)) + 1):
                if self._is_spike(start, end) or self._is_dip(start, end):
                    expected = self._expected(start, end)
                    places = tuple(point.place for point in self.points[start:end])
                    found.append(Stray(places, expected, loads[start] - expected))
                    break
        return found

    def or_its_neighbour(self, stray: Stray) -> Stray:
        """A low row makes the next look high. The slip is the one without which the curve is smoothest."""
        index = [point.place for point in self.points].index(stray.places[0])
        nearby = self.points[max(index - NEARBY, 0) : index + NEARBY + 1]

        def roughness_without(index: int) -> float:
            return _roughness([point for point in nearby if point is not self.points[index]])

        inner = [other for other in (index - 1, index + 1) if 0 < other < len(self.points) - 1]
        other = min(inner, key=roughness_without, default=index)
        expected = self._expected(other, other + 1)
        excess = self.loads[other] - expected
        if excess * stray.excess < 0 and roughness_without(other) < CLEARLY_SMOOTHER * roughness_without(index):
            return Stray((self.points[other].place,), expected, excess)
        return stray

    def _is_spike(self, start: int, end: int) -> bool:
        """A real peak is above both its neighbours too, but the rows before it lead up to it."""
        loads = self.loads
        before = loads[start - 1]
        lowest = min(loads[start:end])
        if lowest <= max([before, *loads[end : end + 1]]) + self.margin:
            return False
        if start > self.last_near_peak:
            # What the pieces bear after the break is ragged, and bears on no result.
            return False
        if start == 1 or before <= UNLOADED * self.peak:
            # Nothing leads up to it, so it is a spike only if the load goes on to rise without it.
            return end < len(loads) and max(loads[end:]) > loads[end] + self.margin
        return loads[start] > before + self._likely_gain(start) + self.margin

    def _likely_gain(self, index: int) -> float:
        """Give the most that the load could well have gained by this row, from what it gained by the last."""
        earlier, last, this = self.points[index - 2 : index + 1]
        gain = max(last.load - earlier.load, 0)
        allowed = MOST_STIFFENING * gain
        if last.deformation > earlier.deformation:
            stretch = (this.deformation - last.deformation) / (last.deformation - earlier.deformation)
            allowed *= min(max(stretch, 1), MOST_STRETCH)
        gain_before = earlier.load - self.loads[index - 3] if index > 2 else 0
        if gain > gain_before and earlier.load < last.load / 2 and not self._rises_past(index):
            allowed *= MOST_SEATING
        return allowed

    def _rises_past(self, index: int) -> bool:
        """Say whether the load goes on rising from the row before this one, as if this one were not there."""
        around = [self.loads[index - 1], *self.loads[index + 1 : index + 3]]
        return len(around) > 2 and all(later > earlier + self.margin for earlier, later in pairwise(around))

    def _is_dip(self, start: int, end: int) -> bool:
        """After a real crack the load takes some rows to come back, if it ever does."""
        loads = self.loads
        if end == len(loads):
            return False
        before = loads[start - 1]
        after = loads[end]
        if max(loads[start:end]) >= min(before, after) - max(self.margin, LEAST_DIP * self.peak):
            return False
        is_still_climbing_out = after < before - self.margin and max(loads[end : end + 2]) > after
        return after >= BROKEN * before and start <= self.last_near_peak and not is_still_climbing_out

    def _expected(self, start: int, end: int) -> float:
        before = self.points[start - 1]
        if end == len(self.points):
            return before.load
        after = self.points[end]
        share = 0.5
        if before.deformation < self.points[start].deformation < after.deformation:
            share = (self.points[start].deformation - before.deformation) / (after.deformation - before.deformation)
        return before.load + share * (after.load - before.load)


def _roughness(points: list[Point]) -> float:
    """Add up how far the curve bends upward, which a sound one does only as it seats."""
    slopes = [
        (later.load - earlier.load) / (later.deformation - earlier.deformation)
        for earlier, later in pairwise(points)
        if later.deformation > earlier.deformation
    ]
    return sum(max(later - earlier, 0) for earlier, later in pairwise(slopes))


def two_peaks_among(forces: list[float]) -> TwoPeaks | None:
    """Find a peak, a large drop from it, and the peak to which the force then rose again."""
    highest = max(forces, default=0)
    first = 0
    trough = 0
    for index, force in enumerate(forces):
        drop = LARGE_DROP * forces[first]
        has_dropped = forces[first] >= LEAST_FIRST_PEAK * highest and forces[trough] < forces[first] - drop
        if has_dropped and force >= max(forces[trough] + drop, LEAST_SECOND_PEAK * forces[first]):
            return TwoPeaks(first, trough, max(range(index, len(forces)), key=forces.__getitem__))
        if force > forces[first]:
            first = index
            trough = index
        elif force < forces[trough]:
            trough = index
    return None
