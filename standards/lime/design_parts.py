"""What goes into a mix design, and what comes out. An issued report stores a `MixDesign`, so its fields only grow."""

from decimal import Decimal
from typing import NamedTuple

from pydantic import BaseModel

from standards.chart import Chart
from standards.lime.design_basis import Achieved, Molding, Specimen
from standards.lime.loading import PER_MEGAPASCAL, STRESS_UNIT
from standards.rounding import Digits

_PER_MEGAPASCAL = {STRESS_UNIT.inch_pound: PER_MEGAPASCAL.inch_pound, STRESS_UNIT.si: PER_MEGAPASCAL.si}


class Tested(NamedTuple):
    """One test's results, as it reported them."""

    label: str
    lime_content: Decimal
    planned_age: int
    age: int
    unit: str
    mean: Decimal
    lowest: Decimal
    highest: Decimal
    specimens: int  # how many count towards the mean
    each_specimen: tuple[Specimen, ...] = ()  # with those that are left out
    molding: Molding | None = None


class Target(BaseModel):
    strength: str
    unit: str
    age: int

    def __str__(self) -> str:
        return f"{self.strength} {self.unit} at {self.age} days"


class Mixture(BaseModel):
    age: int
    lime_content: str
    mean: str
    lowest: str
    highest: str
    specimens: int
    tests: list[str]
    remark: str
    meets_target: bool | None  # None at other ages than the target's
    left_out: int = 0  # how many more specimens there were
    mean_with_left_out: str | None = None  # None unless a specimen that is left out gave a strength


class MixDesign(BaseModel):
    unit: str
    target: Target | None
    mixtures: list[Mixture]
    lime_content: str | None  # the lowest tested that meets the target
    conclusion: str
    chart: Chart | None
    # A design that version 0.1.0 issued has none of these.
    provisional: bool = False
    provisional_because: list[str] = []
    cautions: list[str] = []
    achieved: list[Achieved] = []

    @property
    def converted_target(self) -> str:
        """The target in the design's own unit, where the project gave it in the other."""
        if self.target is None or self.target.unit == self.unit:
            return ""
        return f"{Digits(3)(converted(self.unit, Decimal(self.target.strength), self.target.unit))} {self.unit}"


def converted(unit: str, value: Decimal, given_in: str) -> Decimal:
    """Convert a strength to `unit`."""
    if unit == given_in:
        return value
    return value * _PER_MEGAPASCAL[unit] / _PER_MEGAPASCAL[given_in]
