"""A whole method: its sheet, its results, and the function that works them out."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from standards.answer import Analysis, Answer
from standards.declaration.links import EquipmentLink, ResultLink
from standards.declaration.outputs import Output, OutputRole, T
from standards.declaration.parts import Entry, Group, Repeats, Section, Table
from standards.declaration.readings import Log, Reading, ReadingRole
from standards.families import NO_FAMILY, Family
from standards.precision import Precision

if TYPE_CHECKING:
    from standards.sheet import Sheet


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
    counted_by: str = ""  # where one sheet holds many tests, the result that says how many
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
        """The moist mass that the sample should have, in kg. Until a procedure is chosen, the least of any."""
        masses = {procedure: Decimal(mass) for procedure, mass in self.sample_mass.items()}
        procedure = str(readings.get("procedure", "")).strip().upper()
        return masses.get(procedure, min(masses.values(), default=Decimal(0)))

    def headline(self, answer: Answer) -> str:
        """The main results in a few words, for lists."""
        key = (output for output in self.results if output.key and output.name in answer.results)
        return " · ".join(f"{output.short} {answer.results[output.name]}".strip() for output in key)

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
