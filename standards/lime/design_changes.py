"""How a mix design's answer differs from the one that was issued."""

from decimal import Decimal

from standards.lime.mix_design import MixDesign

VERDICTS = {True: "Met", False: "Not met"}


def changed_answer(issued: MixDesign, now: MixDesign) -> str:
    """Give the old answer and the new in whole sentences, or nothing if the answer is the same.

    The answer is the lime content that is named, and each content's verdict. A content that has a verdict in only one
    of the two designs contradicts nothing.
    """
    changes = []
    if _content(issued) != _content(now):
        changes.append(f"It names {_named(issued)}, and the study's signed tests now give {_named(now)}.")
    verdicts = _verdicts(now)
    for content, was in _verdicts(issued).items():
        if verdicts.get(content, was) != was:
            changes.append(f"{content:f} % lime was “{VERDICTS[was]}”, and is now “{VERDICTS[not was]}”.")
    if changes and issued.target != now.target:
        changes.append(f"The project's target was {issued.target or 'not set'}, and is now {now.target or 'not set'}.")
    return " ".join(changes)


def _content(design: MixDesign) -> Decimal | None:
    return Decimal(design.lime_content) if design.lime_content else None


def _named(design: MixDesign) -> str:
    return f"{design.lime_content} % lime" if design.lime_content else "no lime content"


def _verdicts(design: MixDesign) -> dict[Decimal, bool]:
    return {Decimal(each.lime_content): each.meets_target for each in design.mixtures if each.meets_target is not None}
