"""The boxes of a worksheet, into which people type."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from standards.declaration.outputs import Output
from standards.units import Quantity, Units

# What a reading is to the rest of the system, which never goes by its name.
ReadingRole = Literal[
    "",
    "left-out",  # the tick that leaves its row out of the result
    "left-out-reason",
    "soil-group",  # picks the row of the method's precision table
    "began-on",  # the day on which soil was taken from the sample, where that is before the day of the test
]


@dataclass(frozen=True)
class Reading:
    """One box on the worksheet."""

    name: str
    label: str
    _: KW_ONLY
    needed: bool = False  # to submit a stored sheet, although a bare calculation can do without
    rare: bool = False  # tucked away on the page until it is asked for or holds a value
    button: str = ""  # the words on a button of their own that shows some rare readings, apart from the others
    shown_when: tuple[str, ...] = ()  # another reading's name, then the values of it that call for this one
    printed: bool = True  # false where a remark already says it on the report
    taken: bool = False  # a stored sheet has it from a record that a link beside it names
    carried: bool = False  # a new row begins with the last one's
    help: str = ""
    role: ReadingRole = ""


@dataclass(frozen=True)
class Number(Reading):
    """`low` and `high` bound what is plausible, in the base unit."""

    unit: str | Quantity
    low: str
    high: str
    or_zero: bool = False  # a balance may be zeroed with the container on it
    _: KW_ONLY
    whole: bool = False  # a count, such as of blows or days
    words: tuple[str, ...] = ()  # that may stand in place of a number, such as NP

    @property
    def is_mass(self) -> bool:
        """A mass box also takes the line that a balance sends."""
        return self.unit in (Quantity.MASS, "g", "kg")

    def symbol(self, units: Units) -> str:
        return units.of(self.unit).symbol if isinstance(self.unit, Quantity) else self.unit


@dataclass(frozen=True)
class Choice(Reading):
    options: Mapping[str, str]
    default: str = ""


@dataclass(frozen=True)
class Text(Reading):
    wide: bool = False


@dataclass(frozen=True, kw_only=True)
class Tin(Text):
    """The number of a container in which soil is dried. Its masses stand beside it, and their names begin alike.

    A stored sheet takes its tare from the lab's register, and is listed as in the oven until it has its dry mass.
    """

    prefix: str = ""  # such as `final_`, for a tin named `final_tin` with a `final_tare`
    filled_by: str = ""  # the reading that shows that it has soil in it, for a pan that is not weighed wet

    @property
    def tare(self) -> str:
        return f"{self.prefix}tare"

    @property
    def wet(self) -> str:
        return self.filled_by or f"{self.prefix}tare_and_wet"

    @property
    def dry(self) -> str:
        return f"{self.prefix}tare_and_dry"

    @property
    def earlier_dry(self) -> str:
        """A weighing before the last, which shows whether the mass was constant. Not every method has one."""
        return f"{self.prefix}earlier_tare_and_dry"


@dataclass(frozen=True)
class Flag(Reading):
    pass


@dataclass(frozen=True)
class Day(Reading):
    """A date, as YYYY-MM-DD."""


@dataclass(frozen=True)
class Photo(Reading):
    """The SHA-256 of a picture that is attached to the stored sheet. A bare calculation ignores it."""


@dataclass(frozen=True)
class Log(Reading):
    """Many rows of numbers within one row of a table, such as a specimen's loads.

    A stored sheet keeps a long one apart, and holds `stored:` and its SHA-256 in place of the list.
    """

    columns: tuple[Number, ...]
    outputs: tuple[Output, ...]
    most: int = 20_000
