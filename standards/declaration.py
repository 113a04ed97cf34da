"""How a method declares its readings and results. Pages, the API and reports are all driven by this."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal, Protocol, TypeVar

from standards.answer import Analysis, Answer
from standards.families import NO_FAMILY, Family
from standards.precision import Precision
from standards.rounding import EXACT, Rounding
from standards.units import Quantity, Units

if TYPE_CHECKING:
    from standards.sheet import Sheet

T = TypeVar("T")

# What a reading or a result is to the rest of the system, which never goes by its name.
ReadingRole = Literal[
    "",
    "left-out",  # the tick that leaves its row out of the result
    "left-out-reason",
    "soil-group",  # picks the row of the method's precision table
    "began-on",  # the day on which soil was taken from the sample, where that is before the day of the test
]
OutputRole = Literal[
    "",
    "additive",  # the share of cement or lime, which tells a soil's mixtures apart
]


@dataclass(frozen=True)
class BySystem(Generic[T]):
    """A unit, step or constant that depends on the system of units of the report."""

    inch_pound: T
    si: T

    def of(self, units: Units) -> T:
        return self.si if units.report == "si" else self.inch_pound


@dataclass(frozen=True)
class Reading:
    """One box on the worksheet."""

    name: str
    label: str
    _: KW_ONLY
    needed: bool = False  # to submit a stored sheet, although a bare calculation can do without
    rare: bool = False  # tucked away on the page until it is asked for or holds a value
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

    def symbol(self, units: Units) -> str:
        return units.of(self.unit).symbol if isinstance(self.unit, Quantity) else self.unit


@dataclass(frozen=True)
class Choice(Reading):
    options: Mapping[str, str]
    default: str = ""


@dataclass(frozen=True)
class Text(Reading):
    wide: bool = False


@dataclass(frozen=True)
class Flag(Reading):
    pass


@dataclass(frozen=True)
class Day(Reading):
    """A date, as YYYY-MM-DD."""


class Requirement(Protocol):
    def faults(self, measured: Mapping[str, str], sheet: "Sheet") -> list[str]:
        """Why an item whose calibration measured this does not serve this sheet. Give each as a `Fault`."""


@dataclass(frozen=True)
class EquipmentLink(Reading):
    """The number of an item in the lab's register. A bare calculation ignores it."""

    kind: str
    _: KW_ONLY
    used_on: str = "tested_on"  # the reading that dates its use
    supplies: Mapping[str, str] = field(default_factory=dict)  # reading beside it <- value of the item's calibration
    requirement: Requirement | None = None
    clause: str = ""
    counts: str = ""  # the table whose rows are the specimens that wear it
    most_specimens: int | None = None  # between calibrations


# Takes another test's values and this sheet's own readings, each by path, and gives the readings that it supplies.
Take = Callable[[Mapping[str, str], Mapping[str, str]], Mapping[str, str | None]]


@dataclass(frozen=True)
class ResultLink(Reading):
    """The number of an approved test whose result this sheet takes. A bare calculation ignores it."""

    offers: Mapping[str, Take]  # by the name of that test's family, or by the id of one method
    _: KW_ONLY
    supplies: tuple[str, ...] = ()  # readings beside it that cannot be typed in its stead
    preselected: bool = False  # a new sheet takes the latest on offer
    whole_project: bool = False  # otherwise only the same sample's tests are on offer

    def take_from(self, method: "Method") -> Take | None:
        return self.offers.get(method.id) or self.offers.get(method.family.name)


@dataclass(frozen=True)
class ProjectLink(Reading):
    """The name of something of the project's, such as a specification. A bare calculation takes it as a label."""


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


@dataclass(frozen=True)
class Stage:
    """A heading among a table's lines. The first entry under it fills in the date that it names."""

    label: str
    dates: str


@dataclass(frozen=True)
class Repeats:
    """One measurement taken several times: a list of numbers."""

    reading: Number
    count: int
    most: int = 24

    @property
    def name(self) -> str:
        return self.reading.name

    @property
    def label(self) -> str:
        return self.reading.label


@dataclass(frozen=True)
class Table:
    """A list of like rows. As on most paper data sheets each row is shown as a column, unless it runs `down`."""

    name: str
    label: str
    row_label: str
    lines: tuple[Reading | Output | Stage, ...]
    count: int
    most: int = 30
    derived: bool = False  # the method makes its rows, and nothing is typed in it
    summary: tuple[str, ...] = ()  # the lines that review and report show first, as a list with a line for each row
    _: KW_ONLY
    down: bool = False  # each row is a line of the page, as the sieves of a grading are
    presets: tuple[Mapping[str, str], ...] = ()  # the readings that the first rows begin with

    @cached_property
    def readings(self) -> dict[str, Reading]:
        return {line.name: line for line in self.lines if isinstance(line, Reading)}

    @cached_property
    def outputs(self) -> dict[str, Output]:
        return {line.name: line for line in self.lines if isinstance(line, Output)}

    def preset(self, index: int) -> Mapping[str, str]:
        return self.presets[index] if index < len(self.presets) else {}

    def name_of(self, role: ReadingRole) -> str:
        """The name of its reading that has this role, or nothing."""
        return next((name for name, reading in self.readings.items() if reading.role == role), "")


@dataclass(frozen=True)
class Group:
    """Readings that belong together under one name, such as the coarse fraction's."""

    name: str
    label: str
    lines: tuple[Reading, ...]

    @cached_property
    def readings(self) -> dict[str, Reading]:
        return {line.name: line for line in self.lines}


Entry = Reading | Repeats | Table | Group


@dataclass(frozen=True)
class Section:
    title: str
    entries: tuple[Entry, ...]
    folded: bool = False  # closed on the page until it is asked for or holds a value
    beside_chart: bool = False
    shown_when: tuple[str, ...] = ()
    printed: bool = True
    more: str = "More"  # the words on the button that shows its rare readings


@dataclass(frozen=True)
class AgsRows:
    """What a method gives to one group of an AGS4 file: one row, or a row for each row of `table`.

    Each heading names a result or a reading, which must be in the unit that AGS4 gives that heading.
    """

    group: str
    headings: Mapping[str, str]
    table: str = ""


@dataclass(frozen=True, kw_only=True)
class Method:
    id: str
    name: str  # what the lab calls it
    title: str  # what the report calls it
    standard: str
    kind: Literal["test", "calibration", "plan"] = "test"
    family: Family = NO_FAMILY
    traits: Mapping[str, str] = field(default_factory=dict)  # the facts that its family asks of each member
    calibrates: tuple[str, ...] = ()  # kinds of equipment
    on_site: bool = False  # it belongs to a project, and has no sample
    clauses_of: str = ""  # the text whose clauses it cites, where we do not hold its own
    halves_to_even: bool = False
    sections: tuple[Section, ...]
    results: tuple[Output, ...]
    compute: Callable[["Sheet"], None]
    analyse: Callable[["Sheet"], Analysis | None] | None = None
    precision: Precision | None = None
    ags: tuple[AgsRows, ...] = ()  # for a family that has no AGS4 writer of its own
    # The moist mass that the sample should have, in kg: by procedure, with "" for any.
    sample_mass: Mapping[str, str] = field(default_factory=dict)
    due: Callable[["Sheet"], date | None] | None = None  # the day on which the next work on the sheet must be done

    @cached_property
    def entries(self) -> dict[str, Entry]:
        return {entry.name: entry for section in self.sections for entry in section.entries}

    @cached_property
    def typed_entries(self) -> dict[str, Entry]:
        return {name: entry for name, entry in self.entries.items() if not (isinstance(entry, Table) and entry.derived)}

    @cached_property
    def outputs(self) -> dict[str, Output]:
        return {output.name: output for output in self.results}

    @cached_property
    def from_equipment(self) -> set[str]:
        """The readings that a stored sheet takes from calibrations."""
        return {name for link in self.readings_of(EquipmentLink) for name in link.supplies}

    @cached_property
    def from_links(self) -> set[str]:
        """The readings and tables that a stored sheet takes from calibrations or from other tests."""
        return self.from_equipment | {name for link in self.readings_of(ResultLink) for name in link.supplies}

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {name: entry for name, entry in self.entries.items() if isinstance(entry, Table)}

    def name_of(self, role: ReadingRole) -> str:
        """The name of the sheet's own reading that has this role, or nothing."""
        readings = (entry for entry in self.entries.values() if isinstance(entry, Reading))
        return next((reading.name for reading in readings if reading.role == role), "")

    def output_with(self, role: OutputRole) -> Output | None:
        return next((output for output in self.results if output.role == role), None)

    @property
    def has_analysis(self) -> bool:
        return self.analyse is not None

    @property
    def date_reading(self) -> str:
        return "tested_on" if self.kind == "test" else "calibrated_on"

    def least_sample(self, readings: Mapping[str, Any]) -> Decimal:
        masses = {name: Decimal(mass) for name, mass in self.sample_mass.items()}
        return masses.get(str(readings.get("procedure", "")).strip().upper(), min(masses.values(), default=Decimal(0)))

    def headline(self, answer: Answer) -> str:
        """The main results in a few words, for lists."""
        key = [(output, answer.results[output.name]) for output in self.results if output.name in answer.results]
        return " · ".join(f"{output.short} {value}".strip() for output, value in key if output.key)

    def all_readings(self) -> Iterator[Reading]:
        for entry in self.entries.values():
            if isinstance(entry, Table | Group):
                yield from entry.readings.values()
            else:
                yield entry.reading if isinstance(entry, Repeats) else entry

    def readings_of(self, kind: type[T]) -> list[T]:
        return [reading for reading in self.all_readings() if isinstance(reading, kind)]

    def label_of(self, path: str) -> str:
        """What people call the reading at a path: `points.2.tare` is "Point 3, tare"."""
        name, *rest = path.split(".")
        entry = self.entries.get(name)
        if entry is None:
            return path
        if isinstance(entry, Group) and rest and rest[0] in entry.readings:
            return f"{entry.label}, {in_sentence(entry.readings[rest[0]].label)}"
        if not rest or not rest[0].isdecimal():
            return entry.label
        if not isinstance(entry, Table):
            return f"{entry.label} {int(rest[0]) + 1}"
        row = f"{entry.row_label} {int(rest[0]) + 1}"
        if len(rest) > 2 and isinstance(log := entry.readings.get(rest[1]), Log) and rest[2].isdecimal():
            column = next((f", {in_sentence(each.label)}" for each in log.columns if each.name == rest[-1]), "")
            return f"{row}, reading {int(rest[2]) + 1}{column}"
        line = entry.readings.get(rest[-1]) or entry.outputs.get(rest[-1])
        return f"{row}, {in_sentence(line.label)}" if line else row


def in_sentence(label: str) -> str:
    return label[:1].lower() + label[1:]
