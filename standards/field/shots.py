"""A day's tests as the search for slips sees them, and what each would be had one reading been typed otherwise."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from standards.compaction.equations import dry_density
from standards.compaction.fits import Point
from standards.field import equations
from standards.field.curve import Comparison
from standards.sheet import Row
from standards.slips import could_have_meant

OTHER_SLIP = 0.01  # the chance of each slip that `standards.slips` does not list, by our own estimate
# A test's readings by name, in base units.
Numbers = Mapping[str, Decimal]


class Technique(NamedTuple):
    """How a method's readings give a density."""

    own: tuple[str, ...]  # the readings of one test
    shared: tuple[str, ...]  # those of the whole day
    # Gives the wet density in Mg/m³ and the water content in %, or None if the numbers are impossible.
    rework: Callable[[Numbers], tuple[Decimal, Decimal] | None]
    # Gives how far the numbers are from the other tests' in what the density does not show, in standard deviations.
    oddness: Callable[[Numbers, list[Numbers]], float] = lambda numbers, others: 0.0


class Standing(NamedTuple):
    """Where a test lies against its curve."""

    compaction: float  # %
    from_optimum: float  # % of water


class Retyped(NamedTuple):
    """A number that one slip would have turned into the reading."""

    as_typed: Decimal
    in_base_unit: Decimal
    chance: float


def retyped(row: Row, name: str) -> Iterator[Retyped]:
    typed = row.as_typed(name)
    number = row.number(name)
    if not typed or not number or not row.was_keyed(name):
        return
    meant = could_have_meant(typed)
    # A misplaced decimal mark, and a stray digit in front, are slips of one key too.
    others = [typed.scaleb(-1), typed * 10]
    if typed >= 10:
        others.append(Decimal(f"{typed:f}"[1:]))
    for other in others:
        meant.setdefault(other, OTHER_SLIP)
    for value, chance in meant.items():
        yield Retyped(value, value * number / typed, chance)


@dataclass
class Shot:
    """One test that has a density in place."""

    row: Row
    technique: Technique
    in_place: Point
    compared: Comparison | None

    @property
    def numbers(self) -> dict[str, Decimal]:
        own = {name: self.row.number(name) for name in self.technique.own}
        shared = {name: self.row.sheet.number(name) for name in self.technique.shared}
        return {name: number for name, number in (own | shared).items() if number is not None}

    @property
    def standing(self) -> Standing | None:
        if self.compared is None:
            return None
        return _against(self.compared.field, self.compared.peak)

    def standing_with(self, numbers: Numbers) -> Standing | None:
        """Work the test out again from other readings."""
        measured = self.technique.rework(numbers)
        if measured is None or self.compared is None:
            return None
        wet, water = measured
        point = self._fines(Point(water, dry_density(wet, water)))
        if point is None:
            return None
        return _against(point, self.compared.peak)

    def _fines(self, whole: Point) -> Point | None:
        share = self.row.number("oversize")
        gravity = self.row.number("oversize_specific_gravity")
        water = self.row.number("oversize_water_content")
        if not share or gravity is None or water is None:
            return whole
        coarse = share / 100
        volume = equations.fine_volume(whole.density, coarse, gravity)
        if volume <= 0:
            return None
        water_content = equations.fine_water_content(whole.water_content, coarse, water)
        return Point(water_content, equations.fine_density(coarse, volume))


def _against(field: Point, peak: Point) -> Standing:
    compaction = equations.percent_compaction(field.density, peak.density)
    return Standing(float(compaction), float(field.water_content - peak.water_content))
