"""Rounding, done once, when a value is shown. An exact half goes away from zero, unless a step says otherwise."""

from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=200)


def settled(value: Decimal) -> Decimal:
    """Drop the last digits of a chain of divisions, so that a true half or a true bound is seen as one."""
    return Context(prec=22).plus(value)


def from_float(value: float) -> Decimal:
    """A fitted value without its binary noise."""
    return Decimal(f"{value:.12g}")


def within(value: Decimal, low: Decimal, high: Decimal) -> bool:
    """A limit includes its bounds."""
    return low <= settled(value) <= high


@dataclass(frozen=True)
class Step:
    """To the nearest multiple of a step, such as 0.1, 0.5 or 0.02."""

    size: str
    half_to_even: bool = False
    times: int = 1  # where it is reported in a smaller unit than it is computed in

    def __call__(self, value: Decimal) -> str:
        size = Decimal(self.size)
        steps = settled(value * self.times / size).to_integral_value(
            ROUND_HALF_EVEN if self.half_to_even else ROUND_HALF_UP
        )
        rounded = _WIDE.quantize(steps * size, size)
        return f"{rounded if rounded else abs(rounded):f}"


@dataclass(frozen=True)
class Digits:
    """To a number of significant digits."""

    count: int

    def __call__(self, value: Decimal) -> str:
        rounded = Context(prec=self.count, rounding=ROUND_HALF_UP).plus(settled(value))
        place = (rounded.adjusted() if rounded else 0) - self.count + 1
        return f"{_WIDE.quantize(rounded, Decimal(1).scaleb(place)):f}"


@dataclass(frozen=True)
class Exact:
    """For a sum or difference of readings, which has the digits that they have."""

    def __call__(self, value: Decimal) -> str:
        return f"{value if value else abs(value):f}"


Rounding = Step | Digits | Exact

EXACT = Exact()
WHOLE = Step("1")
TENTH = Step("0.1")
HUNDREDTH = Step("0.01")
THOUSANDTH = Step("0.001")


def plain(value: Decimal, digits: int = 7) -> str:
    """A number for a trace or a message: as typed when it is short, and otherwise cut to enough digits to check."""
    if len(value.as_tuple().digits) <= digits:
        return f"{value:f}"
    return f"{Decimal(Digits(digits)(value)).normalize():f}"


def beyond(value: Decimal, limit: Decimal, places: int = 1) -> str:
    """A value that breaks a limit, with as many places as it takes not to look like the limit itself."""
    shown = (Step(f"{Decimal(1).scaleb(-count):f}")(value) for count in range(places, 12))
    return next((text for text in shown if Decimal(text) != limit), f"{value:f}")


def mean_formula(values: list[Decimal]) -> str:
    return f"({' + '.join(map(plain, values))}) / {len(values)}"
