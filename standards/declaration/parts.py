"""How readings are gathered into tables, groups and sections."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from standards.declaration.outputs import Output
from standards.declaration.readings import Number, Reading, ReadingRole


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
        return self._names_by_role.get(role, "")

    @cached_property
    def _names_by_role(self) -> dict[str, str]:
        return {reading.role: name for name, reading in self.readings.items()}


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
