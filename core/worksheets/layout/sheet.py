"""One sheet as panels of boxes and grids."""

from typing import Any

from core.models import Worksheet
from core.worksheets.layout.boxes import Boxes
from core.worksheets.layout.logs import LogTable, lay_out_log
from core.worksheets.layout.parts import Box, Cell, Grid, Line, Panel
from core.worksheets.sources import Evaluation
from standards.answer import Value
from standards.declaration import (
    BySystem,
    Group,
    Log,
    Number,
    Output,
    Reading,
    Repeats,
    Section,
    Stage,
    Table,
)
from standards.shape import is_blank, is_left_out
from standards.units import Quantity, unit_names


def _cell(output: Output, path: str, computed: dict[str, Value], is_left_out: bool) -> Cell:
    text = computed[output.name].value if output.name in computed else ""
    return Cell(path, text, fails=output.fails(text), is_left_out=is_left_out)


class Layout:
    """For entry, tables have spare columns and pickers have their options. Otherwise only rows in use are laid out."""

    def __init__(self, record: Worksheet, evaluation: Evaluation, *, for_entry: bool = False) -> None:
        self.record, self.evaluation, self.for_entry = record, evaluation, for_entry
        self.method, self.units, self.answer = record.declaration, record.typed_in, evaluation.answer
        self.boxes = Boxes(record, evaluation, record.options(evaluation) if for_entry else {})
        self.panels = [
            self._panel(section) for section in self.method.sections if for_entry or self._bears_on_it(section)
        ]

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
        return str(self.record.readings.get(name, "")).strip().casefold() in map(str.casefold, values)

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
        numbers = self.method.readings_of(Number)
        columns = (column for log in self.method.readings_of(Log) for column in log.columns)
        used = {number.unit for number in (*numbers, *columns) if number.name not in self.method.from_equipment}
        tables = (entry for entry in self.method.entries.values() if isinstance(entry, Table))
        outputs = (*self.method.results, *(output for table in tables for output in table.outputs.values()))
        if any(isinstance(output.unit, BySystem) for output in outputs):
            used.add(Quantity.UNIT_WEIGHT)
        return [
            {
                "key": quantity.value,
                "label": "Report in" if quantity is Quantity.UNIT_WEIGHT else f"{quantity.value.capitalize()} in",
                "chosen": getattr(self.units, quantity.value),
                "options": list(unit_names(quantity).items()),
            }
            for quantity in reversed(Quantity)
            if quantity in used
        ]

    def _panel(self, section: Section) -> Panel:
        entries = section.entries
        boxes = [self.boxes.at(entry, entry.name) for entry in entries if isinstance(entry, Reading)]
        for group in (entry for entry in entries if isinstance(entry, Group)):
            boxes += [self.boxes.at(reading, f"{group.name}.{reading.name}") for reading in group.lines]
        grids = [self._table(entry) for entry in entries if isinstance(entry, Table)]
        if repeats := [entry for entry in entries if isinstance(entry, Repeats)]:
            grids.append(self._repeats(section, repeats))
        return Panel(section, boxes, grids)

    def _table(self, table: Table) -> Grid:
        computed = {int(row["row"].value) - 1: row for row in self.answer.tables.get(table.name, [])}
        stored = self.record.readings.get(table.name, [])
        left_out = {index for index, row in enumerate(stored) if is_left_out(table, row)}
        spare = self.for_entry and not table.derived
        columns = (
            list(range(max(table.count, len(table.presets), len(stored), len(computed)))) if spare else sorted(computed)
        )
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
                cells = [_cell(line, paths[index], computed.get(index, {}), index in left_out) for index in columns]
            else:
                presets = {index: table.preset(index).get(line.name, "") for index in columns if spare}
                cells = [self.boxes.at(line, paths[index], presets.get(index, "")) for index in columns]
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
            table.down,
        )

    def _repeats(self, section: Section, repeats: list[Repeats]) -> Grid:
        lines = []
        for entry in repeats:
            count = max(entry.count, len(self.record.readings.get(entry.name, [])))
            boxes = [self.boxes.at(entry.reading, f"{entry.name}.{index}") for index in range(count)]
            lines.append(Line(entry.reading, entry.name, entry.reading.symbol(self.units), boxes))
        return Grid(repeats[0].name, section.title, "", list(range(max(len(line.cells) for line in lines))), lines)
