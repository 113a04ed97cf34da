"""A method's declaration, with one sheet's readings and answer, arranged for the entry page, review and the PDF."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core import clock
from core.log_layout import LogTable, lay_out_log
from core.models import Attachment, Worksheet
from core.sources import Evaluation, Source
from standards import parsing
from standards.answer import Value
from standards.declaration import (
    BySystem,
    Choice,
    Day,
    EquipmentLink,
    Flag,
    Group,
    Log,
    Number,
    Output,
    Photo,
    ProjectLink,
    Reading,
    Repeats,
    ResultLink,
    Section,
    Stage,
    Table,
)
from standards.shape import flatten, is_blank
from standards.units import BASE_UNITS, UNITS, Quantity

_CONTROLS = {
    Number: "number",
    Choice: "choice",
    EquipmentLink: "link",
    ResultLink: "link",
    ProjectLink: "link",
    Flag: "flag",
    Photo: "photo",
    Day: "date",
}


@dataclass
class Box:
    """One reading. `typed` goes back into its control; `text` is how it reads when it cannot be edited."""

    reading: Reading
    path: str
    label: str
    control: str
    typed: str
    text: str
    unit: str = ""
    options: list[tuple[str, str]] = field(default_factory=list)
    source: Source | None = None
    is_supplied: bool = False
    from_equipment: bool = False
    photo: Attachment | None = None

    @property
    def has_nothing_to_offer(self) -> bool:
        return isinstance(self.reading, ResultLink) and not self.options


@dataclass
class Cell:
    """One computed value in a table."""

    path: str
    text: str


@dataclass
class Line:
    declared: Reading | Output
    path: str
    unit: str
    cells: list[Any]
    stage: Stage | None = None
    starts_stage: bool = False

    @property
    def is_output(self) -> bool:
        return isinstance(self.declared, Output)

    @property
    def is_empty(self) -> bool:
        return not any(cell.text for cell in self.cells)

    @property
    def is_printed(self) -> bool:
        wanted = (
            not self.declared.rare
            if isinstance(self.declared, Output)
            else self.declared.printed and not isinstance(self.declared, Photo)
        )
        return wanted and not self.is_empty


@dataclass
class Grid:
    """A table with a column for each of its rows, or repeated measurements side by side."""

    name: str
    label: str
    row_label: str
    columns: list[int]
    lines: list[Line]
    most: int = 0  # none can be added when 0
    is_derived: bool = False
    logs: list[LogTable] = field(default_factory=list)
    summary: list[Line] = field(default_factory=list)

    @property
    def summary_rows(self) -> list[tuple[int, list[tuple[Line, Any]]]]:
        return [
            (index + 1, [(line, line.cells[place]) for line in self.summary])
            for place, index in enumerate(self.columns)
        ]

    @property
    def headings(self) -> list[str]:
        return [f"{self.row_label} {index + 1}".strip() for index in self.columns]

    @property
    def is_empty(self) -> bool:
        return all(line.is_empty for line in self.lines)

    def in_parts(self, width: int = 8) -> list["Grid"]:
        """Narrow enough for paper."""
        return [
            Grid(
                self.name,
                self.label,
                self.row_label,
                self.columns[at : at + width],
                [replace(line, cells=line.cells[at : at + width]) for line in self.lines if line not in self.summary],
            )
            for at in range(0, len(self.columns), width)
        ]


@dataclass
class Panel:
    section: Section
    boxes: list[Box]
    grids: list[Grid]

    @property
    def is_empty(self) -> bool:
        return not any(box.text for box in self.boxes) and all(grid.is_empty for grid in self.grids)

    @property
    def has_rare(self) -> bool:
        lines = (line for grid in self.grids for line in grid.lines)
        return any(box.reading.rare for box in self.boxes) or any(line.declared.rare for line in lines)


class Layout:
    """For entry, tables have spare columns and pickers have their options. Otherwise only rows in use are laid out."""

    def __init__(self, record: Worksheet, evaluation: Evaluation, *, for_entry: bool = False) -> None:
        self.record, self.evaluation, self.for_entry = record, evaluation, for_entry
        self.method, self.units, self.answer = record.declaration, record.typed_in, evaluation.answer
        self._typed = dict(flatten(record.readings))
        self._supplied = evaluation.supplied
        self._sources = {source.field: source for source in evaluation.sources}
        self._options: dict[str, list[tuple[str, str]]] = {}
        self.panels = [
            self._panel(section) for section in self.method.sections if for_entry or self._bears_on_it(section)
        ]

    @cached_property
    def photos(self) -> dict[str, Attachment]:
        """Those that readings name, by their SHA-256."""
        if not any(isinstance(reading, Photo) for reading in self.method.all_readings()):
            return {}
        return {each.sha256: each for each in Attachment.of(self.record) if each.sha256 in self._typed.values()}

    @property
    def logs(self) -> list[LogTable]:
        return [log for panel in self.panels for grid in panel.grids for log in grid.logs]

    def _bears_on_it(self, section: Section) -> bool:
        """A section for a choice that was not made is left out, unless something was typed in it."""
        if not section.shown_when or any(
            not is_blank(self.record.readings.get(entry.name)) for entry in section.entries
        ):
            return True
        name, *values = section.shown_when
        return str(self._typed.get(name, "")).strip().casefold() in map(str.casefold, values)

    @property
    def results(self) -> list[tuple[Output, Value]]:
        found = self.answer.results
        return [(output, found[output.name]) for output in self.method.results if output.name in found]

    @property
    def key_results(self) -> list[tuple[Output, Value | None]]:
        """Before there is a result, the first two stand as placeholders."""
        key = [output for output in self.method.results if output.key]
        shown = [output for output in key if output.name in self.answer.results] or key[:2]
        return [(output, self.answer.results.get(output.name)) for output in shown]

    @property
    def other_results(self) -> list[tuple[Output, Value]]:
        return [pair for pair in self.results if not pair[0].key]

    @property
    def printed_boxes(self) -> list[Box]:
        boxes = (box for panel in self.panels if panel.section.printed for box in panel.boxes)
        return [box for box in boxes if box.text and box.reading.printed and box.control != "link"]

    @property
    def printed_grids(self) -> list[Grid]:
        grids = (grid for panel in self.panels if panel.section.printed for grid in panel.grids)
        return [grid for grid in grids if any(line.is_printed for line in grid.lines)]

    @property
    def unit_pickers(self) -> list[dict[str, Any]]:
        """The choices of unit that matter to this method."""
        numbers = (reading for reading in self.method.all_readings() if isinstance(reading, Number))
        columns = (column for log in self.method.all_readings() if isinstance(log, Log) for column in log.columns)
        used = {number.unit for number in (*numbers, *columns) if number.name not in self.method.from_equipment}
        tables = (entry for entry in self.method.entries.values() if isinstance(entry, Table))
        outputs = (*self.method.results, *(output for table in tables for output in table.outputs.values()))
        if any(isinstance(output.unit, BySystem) for output in outputs):
            used.add(Quantity.UNIT_WEIGHT)
        names = {"inch-pound": "Inch-pound", "si": "SI"}
        return [
            {
                "key": quantity.value,
                "label": "Report in" if quantity is Quantity.UNIT_WEIGHT else f"{quantity.value.capitalize()} in",
                "chosen": getattr(self.units, quantity.value),
                "options": [(key, names.get(key, unit.symbol)) for key, unit in UNITS[quantity].items()],
            }
            for quantity in reversed(Quantity)
            if quantity in used
        ]

    def _panel(self, section: Section) -> Panel:
        entries = section.entries
        boxes = [self._box(entry, entry.name) for entry in entries if isinstance(entry, Reading)]
        for group in (entry for entry in entries if isinstance(entry, Group)):
            boxes += [self._box(reading, f"{group.name}.{reading.name}") for reading in group.lines]
        grids = [self._table(entry) for entry in entries if isinstance(entry, Table)]
        if repeats := [entry for entry in entries if isinstance(entry, Repeats)]:
            grids.append(self._repeats(section, repeats))
        return Panel(section, boxes, grids)

    def _table(self, table: Table) -> Grid:
        computed = {int(row["row"].value) - 1: row for row in self.answer.tables.get(table.name, [])}
        stored = len(self.record.readings.get(table.name, []))
        spare = self.for_entry and not table.derived
        columns = list(range(max(table.count, stored, len(computed)))) if spare else sorted(computed)
        lines: list[Line] = []
        stage, logs = None, []
        for line in table.lines:
            if isinstance(line, Stage):
                stage = line
                continue
            if isinstance(line, Reading) and line.taken and self.for_entry:
                continue
            if isinstance(line, Log):
                logs += [
                    lay_out_log(self.record, self.answer, f"{table.name}.{index}", line, self.for_entry)
                    for index in (range(table.most) if spare else columns)
                ]
                continue
            paths = {index: f"{table.name}.{index}.{line.name}" for index in columns}
            cells: list[Any]
            if isinstance(line, Output):
                values = {index: computed.get(index, {}).get(line.name) for index in columns}
                cells = [Cell(paths[index], value.value if value else "") for index, value in values.items()]
            else:
                cells = [self._box(line, path) for path in paths.values()]
            unit = line.symbol(self.units) if isinstance(line, Number | Output) else ""
            starts = stage is not None and not (lines and lines[-1].stage is stage)
            # A reading and an output may share a name, and not a unit.
            path = f"{table.name}.{line.name}{'.out' * isinstance(line, Output)}"
            lines.append(Line(line, path, unit, cells, stage, starts))
        by_name = {line.declared.name: line for line in lines}
        return Grid(
            table.name,
            table.label,
            table.row_label,
            columns,
            lines,
            0 if table.derived else table.most,
            table.derived,
            logs,
            [by_name[name] for name in table.summary if not by_name[name].is_empty],
        )

    def _repeats(self, section: Section, repeats: list[Repeats]) -> Grid:
        lines = []
        for entry in repeats:
            count = max(entry.count, len(self.record.readings.get(entry.name, [])))
            boxes = [self._box(entry.reading, f"{entry.name}.{index}") for index in range(count)]
            lines.append(Line(entry.reading, entry.name, entry.reading.symbol(self.units), boxes))
        return Grid(repeats[0].name, section.title, "", list(range(max(len(line.cells) for line in lines))), lines)

    @property
    def changing_options(self) -> dict[str, list[tuple[str, str]]]:
        """Those that typing can add to: a test that fails can be retested further down the sheet."""
        links = (reading for reading in self.method.all_readings() if isinstance(reading, ProjectLink))
        return {link.name: self._options[link.name] for link in links if link.name in self._options}

    def _box(self, reading: Reading, path: str) -> Box:
        typed, supplied = str(self._typed.get(path, "")), self._supplied.get(path)
        text = self.answer.read_as.get(path, typed.strip()) if supplied is None else supplied
        box = Box(reading, path, self.method.label_of(path), _CONTROLS.get(type(reading), "text"), typed, text)
        box.source, box.is_supplied = self._sources.get(path), supplied is not None
        box.from_equipment = reading.name in self.method.from_equipment
        if isinstance(reading, Number):
            box.unit = reading.symbol(
                BASE_UNITS if box.is_supplied or (box.from_equipment and not typed) else self.units
            )
        elif isinstance(reading, Choice):
            by_any_case = {option.casefold(): option for option in reading.options}
            box.typed = by_any_case.get(typed.strip().casefold(), typed) or reading.default
            box.text = reading.options.get(supplied or box.typed, text)
            box.options = _including(list(reading.options.items()), box.typed)
        elif isinstance(reading, Photo):
            box.photo = self.photos.get(typed)
            box.text = "Attached" if box.photo else ""
        elif isinstance(reading, Flag):
            box.typed = box.text = "Yes" if text.casefold() in parsing.YES else ""
        elif isinstance(reading, Day) and text:
            try:
                box.text = clock.written(parsing.day(text))
            except parsing.Unreadable:
                box.control = "text"  # a date picker would drop what was typed
        elif box.control == "link" and self.for_entry:
            if reading.name not in self._options:
                self._options[reading.name] = self.record.options(reading, self.evaluation)
            box.options = _including(self._options[reading.name], typed)
        return box


def _including(options: list[tuple[str, str]], value: str) -> list[tuple[str, str]]:
    """What is stored stays on offer, so that opening a sheet never changes it."""
    return options if not value or value in dict(options) else [*options, (value, value)]
