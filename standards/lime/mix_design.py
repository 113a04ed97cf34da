"""Strength against lime content for each age, and the least lime that meets a target."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from standards.lime import design_basis
from standards.lime.design_basis import Missing
from standards.lime.design_chart import design_chart
from standards.lime.design_left_out import answer_with_every_specimen, left_out_caution, mean_with_left_out
from standards.lime.design_parts import MixDesign, Mixture, Target, Tested, converted
from standards.rounding import Digits, settled

__all__ = ["MixDesign", "Mixture", "Target", "Tested", "design"]


def design(
    tests: Iterable[Tested],
    unit: str,
    target: Target | None,
    *,
    procedure: str = "A",
    missing: Iterable[Missing] = (),
    doubts: Sequence[str] = (),
) -> MixDesign:
    """The tests must all be of one procedure (D5102 1.3.3). The target is judged on the mean as it is reported.

    `doubts` are sentences about those of the tests that are in question. Any of them makes the design provisional.
    """
    tests = sorted(tests, key=lambda test: (test.planned_age, test.lime_content))
    groups: dict[tuple[int, Decimal], list[Tested]] = defaultdict(list)
    for test in tests:
        groups[test.planned_age, test.lime_content].append(test)
    mixtures = [_mixture(group, age, content, unit) for (age, content), group in groups.items()]
    needed = None
    enough = None
    reasons = list(doubts)
    if target is not None:
        needed = settled(converted(unit, Decimal(target.strength), target.unit))
        judged = [mixture for mixture in mixtures if mixture.age == target.age]
        for mixture in judged:
            mixture.meets_target = Decimal(mixture.mean) >= needed
        enough = next((mixture.lime_content for mixture in judged if mixture.meets_target), None)
        contents = {Decimal(mixture.lime_content) for mixture in judged}
        reasons += design_basis.gaps_that_matter(missing, target.age, contents, Decimal(enough) if enough else None)
    conclusion = _conclude(mixtures, target, enough)
    if reasons:
        conclusion += " This is provisional."
    cautions = [
        left_out_caution(mixture, group, unit, needed)
        for mixture, group in zip(mixtures, groups.values(), strict=True)
        if mixture.left_out
    ]
    cautions += answer_with_every_specimen(mixtures, needed, enough)
    cautions += design_basis.curing_cautions({test.label: test.molding for test in tests if test.molding})
    if procedure == "B":
        cautions.append(design_basis.PROCEDURE_B_CAUTION)
    return MixDesign(
        unit=unit,
        target=target,
        mixtures=mixtures,
        lime_content=enough,
        conclusion=conclusion,
        chart=design_chart(mixtures, unit, target, needed),
        provisional=bool(reasons),
        provisional_because=reasons,
        cautions=cautions,
        achieved=[
            design_basis.achieved(test.label, test.planned_age, test.lime_content, test.molding, test.each_specimen)
            for test in tests
            if test.molding
        ],
    )


def _mixture(tests: list[Tested], age: int, lime_content: Decimal, unit: str) -> Mixture:
    """Pool the tests of one lime content at one age. Each weighs in the mean by its number of specimens."""
    shown = Digits(3)
    count = sum(test.specimens for test in tests)
    total = sum((converted(unit, test.mean, test.unit) * test.specimens for test in tests), Decimal(0))
    return Mixture(
        age=age,
        lime_content=f"{lime_content:f}",
        mean=shown(total / count),
        lowest=shown(min(converted(unit, test.lowest, test.unit) for test in tests)),
        highest=shown(max(converted(unit, test.highest, test.unit) for test in tests)),
        specimens=count,
        tests=[test.label for test in tests],
        remark=", ".join(f"Broken at {test.age} days" for test in tests if test.age != age),
        meets_target=None,
        left_out=sum(specimen.is_left_out for test in tests for specimen in test.each_specimen),
        mean_with_left_out=mean_with_left_out(tests, unit),
    )


def _conclude(mixtures: list[Mixture], target: Target | None, enough: str | None) -> str:
    if target is None:
        return "The project has no target strength, so no lime content is named."
    judged = [mixture for mixture in mixtures if mixture.meets_target is not None]
    if not judged:
        return f"No test at {target.age} days has been signed yet. The target is {target}."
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
