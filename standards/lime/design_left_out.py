"""The specimens that a mix design leaves out, and what it would have said with them."""

from decimal import Decimal
from statistics import mean

from standards.lime.design_parts import Mixture, Tested, converted
from standards.rounding import Digits


def mean_with_left_out(tests: list[Tested], unit: str) -> str | None:
    broken = [
        (specimen.is_left_out, converted(unit, specimen.strength, test.unit))
        for test in tests
        for specimen in test.each_specimen
        if specimen.strength is not None
    ]
    if not any(is_left_out for is_left_out, _ in broken):
        return None
    return Digits(3)(mean(strength for _, strength in broken))


def left_out_caution(mixture: Mixture, tests: list[Tested], unit: str, needed: Decimal | None) -> str:
    """Name a mixture's specimens that are left out, and say what leaving them out did."""
    sentences = []
    for test in tests:
        for specimen in test.each_specimen:
            if not specimen.is_left_out:
                continue
            gave = "no strength"
            if specimen.strength is not None:
                gave = f"{Digits(3)(converted(unit, specimen.strength, test.unit))} {unit}"
            why = specimen.why_left_out.rstrip(".")
            sentences.append(f"Specimen {specimen.label} of {test.label} gave {gave}, and is left out: {why}.")
    if mixture.mean_with_left_out is None:
        return " ".join(sentences)
    name = f"{mixture.lime_content} % lime at {mixture.age} days"
    sentences.append(
        f"With every specimen, the mean for {name} would be {mixture.mean_with_left_out} {unit}, not {mixture.mean}."
    )
    would_meet = _meets_with_every_specimen(mixture, needed)
    if mixture.meets_target and not would_meet:
        sentences.append("It meets the target only because of what is left out.")
    elif would_meet and not mixture.meets_target:
        sentences.append("It falls short of the target only because of what is left out.")
    return " ".join(sentences)


def _meets_with_every_specimen(mixture: Mixture, needed: Decimal | None) -> bool:
    if needed is None or mixture.meets_target is None:
        return False
    return Decimal(mixture.mean_with_left_out or mixture.mean) >= needed


def answer_with_every_specimen(mixtures: list[Mixture], needed: Decimal | None, enough: str | None) -> list[str]:
    otherwise = next((each.lime_content for each in mixtures if _meets_with_every_specimen(each, needed)), None)
    if otherwise == enough:
        return []
    if otherwise is None:
        return ["With no specimen left out, none of the lime contents tested would meet the target."]
    return [f"With no specimen left out, the lowest lime content to meet the target would be {otherwise} %."]
