"""What a mix design rests on: how its specimens were made, and which results it still lacks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from statistics import mean
from typing import NamedTuple

from pydantic import BaseModel

from standards.lime.d5102 import COOLEST_CURE, WARMEST_CURE
from standards.rounding import TENTH, Rounding, within

PROCEDURE_B_CAUTION = (
    "Procedure B only ranks these mixtures against each other. Its short specimens usually read stronger than those of "
    "Procedure A (1.3.2). Do not compare them with results or a target meant for Procedure A (1.3.3)."
)


class Specimen(NamedTuple):
    """Its values are before rounding, in its test's units. One that is left out may lack any of them."""

    label: str
    strength: Decimal | None
    dry_unit_weight: Decimal | None = None  # as molded
    water_content: Decimal | None = None  # %, as molded
    is_left_out: bool = False
    why_left_out: str = ""


class Molding(NamedTuple):
    """What a test's specimens were to be molded to, and how they were cured."""

    unit: str  # of unit weight
    rounding: Rounding  # of unit weight
    target_dry_unit_weight: Decimal | None
    target_water_content: Decimal | None
    curing_temperature: Decimal | None  # °C


class Missing(NamedTuple):
    """A test of the study whose result the design lacks. Its content or age is None if it cannot be read."""

    lime_content: Decimal | None
    age: int | None
    why: str  # a clause, such as "T-26-0040 is not signed yet"
    is_awaited: bool  # false if no result is on its way, as when the test was cancelled


class Achieved(BaseModel):
    """The means, as molded, of the specimens that count towards one test's strength. What is unknown is blank."""

    test: str
    age: int
    lime_content: str
    unit: str
    dry_unit_weight: str
    target_dry_unit_weight: str
    percent_of_target: str
    water_content: str
    target_water_content: str
    curing_temperature: str


def achieved(test: str, age: int, lime_content: Decimal, molding: Molding, specimens: Iterable[Specimen]) -> Achieved:
    counted = [specimen for specimen in specimens if not specimen.is_left_out]
    weights = [specimen.dry_unit_weight for specimen in counted if specimen.dry_unit_weight is not None]
    waters = [specimen.water_content for specimen in counted if specimen.water_content is not None]
    share = ""
    if weights and molding.target_dry_unit_weight:
        share = TENTH(100 * mean(weights) / molding.target_dry_unit_weight)
    return Achieved(
        test=test,
        age=age,
        lime_content=_written(lime_content),
        unit=molding.unit,
        dry_unit_weight=molding.rounding(mean(weights)) if weights else "",
        target_dry_unit_weight=_written(molding.target_dry_unit_weight),
        percent_of_target=share,
        water_content=TENTH(mean(waters)) if waters else "",
        target_water_content=_written(molding.target_water_content),
        curing_temperature=_written(molding.curing_temperature),
    )


def _written(value: Decimal | None) -> str:
    return "" if value is None else f"{value:f}"


def curing_cautions(moldings: Mapping[str, Molding]) -> list[str]:
    """12.2: name the tests, which are the keys, that were not cured at 23 ± 2 °C."""
    tests_at: dict[Decimal, list[str]] = defaultdict(list)
    for test, molding in moldings.items():
        temperature = molding.curing_temperature
        if temperature is not None and not within(temperature, COOLEST_CURE, WARMEST_CURE):
            tests_at[temperature].append(test)
    cautions = []
    for temperature, tests in sorted(tests_at.items()):
        effect = "Warmer curing speeds" if temperature > WARMEST_CURE else "Cooler curing slows"
        cautions.append(
            f"The specimens of {', '.join(tests)} were cured at {temperature:f} °C, not at 23 ± 2 °C (12.2). "
            f"{effect} the gain in strength."
        )
    return cautions


def gaps_that_matter(missing: Iterable[Missing], age: int, judged: set[Decimal], enough: Decimal | None) -> list[str]:
    """Say which missing results could change the answer.

    `age` is the target's, and `judged` holds the contents that have a result at that age. `enough` is the lowest of
    them that meets the target. A result for more lime than that, or at another age, could not change it.
    """
    gaps = []
    for test in sorted(missing, key=lambda test: test.lime_content or 0):
        if test.age is not None and test.age != age:
            continue
        if test.lime_content is None or test.age is None:
            if test.is_awaited:
                gaps.append(f"{test.why}, and its lime content or age cannot be read.")
            continue
        if enough is not None and test.lime_content > enough:
            continue
        mixture = f"{test.lime_content:f} % lime at {age} days"
        if test.lime_content not in judged:
            gaps.append(f"There is no result for {mixture}: {test.why}.")
        elif test.is_awaited:
            gaps.append(f"The result for {mixture} may change: {test.why}.")
    return gaps
