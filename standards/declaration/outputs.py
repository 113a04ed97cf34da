"""What a method computes: its results, and the computed lines of its tables."""

from dataclasses import KW_ONLY, dataclass
from typing import Generic, Literal, TypeVar

from standards.rounding import EXACT, Rounding
from standards.units import Units

T = TypeVar("T")


@dataclass(frozen=True)
class BySystem(Generic[T]):
    """A unit, step or constant that depends on the system of units of the report."""

    inch_pound: T
    si: T

    def of(self, units: Units) -> T:
        return self.si if units.report == "si" else self.inch_pound


# What a result is to the rest of the system, which never goes by its name.
OutputRole = Literal[
    "",
    "additive",  # the share of cement or lime, which tells a soil's mixtures apart
]


@dataclass(frozen=True)
class Output:
    """A computed value: a result, or a line of a table."""

    name: str
    label: str
    unit: str | BySystem[str]
    rounding: Rounding | BySystem[Rounding]
    key: bool = False  # shown large, and in lists
    short: str = ""  # names it in a list, where its unit does not
    rare: bool = False
    only_if_any: bool = False  # its line is hidden until a row has it
    _: KW_ONLY
    words: tuple[str, ...] = ()  # that it may be in place of a number, such as NP
    role: OutputRole = ""

    def symbol(self, units: Units) -> str:
        return self.unit.of(units) if isinstance(self.unit, BySystem) else self.unit

    def may_be(self, word: str) -> bool:
        return word in self.words

    def fails(self, shown: str) -> bool:
        """Whether this value is a verdict that went against the work."""
        return False


@dataclass(frozen=True)
class Word(Output):
    """A result that is always in words, such as a soil's group."""

    unit: str | BySystem[str] = ""
    rounding: Rounding | BySystem[Rounding] = EXACT

    def may_be(self, word: str) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class Verdict(Word):
    """Pass or fail. Signed records hold the word for a pass, so it never changes. Any other word is a failure."""

    passing: str = "Pass"

    def fails(self, shown: str) -> bool:
        return shown not in ("", self.passing)
