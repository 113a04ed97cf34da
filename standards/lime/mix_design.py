"""Strength against lime content for each age, and the least lime that meets a target."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from pydantic import BaseModel

from standards.chart import Caption, Chart, Series, axis_for
from standards.lime.loading import PER_MEGAPASCAL, STRESS_UNIT
from standards.rounding import Digits, settled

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
    specimens: int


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


class MixDesign(BaseModel):
    unit: str
    target: Target | None
    mixtures: list[Mixture]
    lime_content: str | None  # the lowest tested that meets the target
    conclusion: str
    chart: Chart | None

    @property
    def converted_target(self) -> str:
        """The target in the design's own unit, where the project gave it in the other."""
        if self.target is None or self.target.unit == self.unit:
            return ""
        return f"{Digits(3)(_in(self.unit, Decimal(self.target.strength), self.target.unit))} {self.unit}"


def _in(unit: str, value: Decimal, given_in: str) -> Decimal:
    """Convert a strength to `unit`."""
    if unit == given_in:
        return value
    return value * _PER_MEGAPASCAL[unit] / _PER_MEGAPASCAL[given_in]


def design(tests: Iterable[Tested], unit: str, target: Target | None) -> MixDesign:
    """The tests must all be of one procedure (D5102 1.3.3). The target is judged on the mean as it is reported."""
    groups: dict[tuple[int, Decimal], list[Tested]] = defaultdict(list)
    for test in tests:
        groups[test.planned_age, test.lime_content].append(test)
    mixtures = [_mixture(group, age, content, unit) for (age, content), group in sorted(groups.items())]
    needed = None
    if target is not None:
        needed = _in(unit, Decimal(target.strength), target.unit)
        for mixture in mixtures:
            if mixture.age == target.age:
                mixture.meets_target = Decimal(mixture.mean) >= settled(needed)
    enough = next((mixture.lime_content for mixture in mixtures if mixture.meets_target), None)
    return MixDesign(
        unit=unit,
        target=target,
        mixtures=mixtures,
        lime_content=enough,
        conclusion=_conclude(mixtures, target, enough),
        chart=_plot(mixtures, unit, target, needed),
    )


def _mixture(tests: list[Tested], age: int, lime_content: Decimal, unit: str) -> Mixture:
    """Pool the tests of one lime content at one age. Each weighs in the mean by its number of specimens."""
    shown = Digits(3)
    count = sum(test.specimens for test in tests)
    total = sum((_in(unit, test.mean, test.unit) * test.specimens for test in tests), Decimal(0))
    return Mixture(
        age=age,
        lime_content=f"{lime_content:f}",
        mean=shown(total / count),
        lowest=shown(min(_in(unit, test.lowest, test.unit) for test in tests)),
        highest=shown(max(_in(unit, test.highest, test.unit) for test in tests)),
        specimens=count,
        tests=[test.label for test in tests],
        remark=", ".join(f"Broken at {test.age} days" for test in tests if test.age != age),
        meets_target=None,
    )


def _conclude(mixtures: list[Mixture], target: Target | None, enough: str | None) -> str:
    if target is None:
        return "The project has no target strength, so no lime content is named."
    judged = [mixture for mixture in mixtures if mixture.meets_target is not None]
    if not judged:
        return f"No test at {target.age} days has been approved yet. The target is {target}."
    if enough is None:
        return f"None of the lime contents tested reaches {target}."
    conclusion = f"{enough} % is the lowest lime content tested whose mean strength reaches {target}."
    off_age = next(mixture.remark for mixture in judged if mixture.lime_content == enough)
    if off_age:
        conclusion += f" That rests on a test {off_age.lower()}, not at {target.age}."
    richer = [mixture for mixture in judged if Decimal(mixture.lime_content) > Decimal(enough)]
    short = [mixture.lime_content for mixture in richer if not mixture.meets_target]
    if short:
        conclusion += f" More lime did not always do so: {', '.join(short)} % fell short."
    return conclusion


def _plot(mixtures: list[Mixture], unit: str, target: Target | None, needed: Decimal | None) -> Chart | None:
    if not mixtures:
        return None
    series = []
    for group, age in enumerate(sorted({mixture.age for mixture in mixtures})):
        own = [mixture for mixture in mixtures if mixture.age == age]
        name = f"{age} days"
        x = [float(each.lime_content) for each in own]
        y = [float(each.mean) for each in own]
        series.append(Series(name=name, style="curve", x=x, y=y, group=group))
        for at, each in zip(x, own, strict=True):
            series.append(
                Series(name=name, style="range", x=[at, at], y=[float(each.lowest), float(each.highest)], group=group)
            )
        labels = [
            f"{each.lime_content} % at {name}: {each.mean} {unit} ({each.lowest} to {each.highest})" for each in own
        ]
        series.append(Series(name=name, style="points", x=x, y=y, labels=labels, group=group))
    heights = [0, *(y for each in series for y in each.y), float(needed or 0)]
    chart = Chart(
        summary="Mean strength and its range against lime content, for each age",
        x=axis_for("Lime content, %", (x for each in series for x in each.x), least_span=4, below=0.1, above=0.1),
        y=axis_for(f"Strength, {unit}", heights, least_span=1, below=0, above=0.15),
        series=series,
    )
    if needed is not None:
        chart.series.insert(
            0, Series(name="Target", style="reference", x=[chart.x.low, chart.x.high], y=[float(needed)] * 2)
        )
        chart.captions.append(Caption(text=f"Target, {target}", x=chart.x.low, y=chart.y.high, style="reference"))
    return chart
