"""The slips of one key, and the numbers that a typed one could have been meant for."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal

DIGITS = "0123456789"
# Of all slips, the share that is of each kind. These are our own estimates.
WRONG_DIGIT = 0.4
SWAPPED = 0.25
DROPPED = 0.2
DOUBLED = 0.15


def could_have_meant(typed: Decimal) -> dict[Decimal, float]:
    """Give each number that one slip turns into `typed`, with the chance that a slip in it would do just that."""
    text = f"{abs(typed):f}"
    places = [place for place, character in enumerate(text) if character in DIGITS]
    chances: dict[str, float] = defaultdict(float)
    for place in places:
        before = text[:place]
        for digit in DIGITS:
            chances[before + digit + text[place + 1 :]] += WRONG_DIGIT / len(places) / 9
        if place + 1 in places:
            chances[before + text[place + 1] + text[place] + text[place + 2 :]] += SWAPPED / len(places)
            if text[place] == text[place + 1]:
                chances[before + text[place + 1 :]] += DOUBLED / len(places)
    for place in range(len(text) + 1):
        for digit in DIGITS:
            chances[text[:place] + digit + text[place:]] += DROPPED / (len(places) + 1)
    meant: dict[Decimal, float] = defaultdict(float)
    for other, chance in chances.items():
        has_leading_zero = other[0] == "0" and other[1:2].isdecimal()
        if Decimal(other) != abs(typed) and not has_leading_zero:
            meant[Decimal(other).copy_sign(typed)] += chance
    return dict(meant)


def likeliest_meant(typed: Decimal, misfit: Callable[[Decimal], Decimal | None]) -> Decimal | None:
    """Give the number, one slip from `typed`, that fits best.

    `misfit` says how far a number is from what was expected, or gives None if it does not fit at all.
    """
    misfits = {meant: misfit(meant) for meant in could_have_meant(typed)}
    fitting = {meant: apart for meant, apart in misfits.items() if apart is not None}
    return min(fitting, key=fitting.__getitem__, default=None)
