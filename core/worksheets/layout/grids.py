"""A sheet's tables and repeated measurements, as grids of boxes and computed cells."""

from core.models import Worksheet
from core.worksheets.layout.boxes import Boxes
from core.worksheets.layout.logs import LogTable, lay_out_log
from core.worksheets.layout.parts import Cell, Grid, Line
from standards.answer import Answer, Value
from standards.declaration import Log, Number, Output, Reading, Repeats, Stage, Table
from standards.shape import is_left_out


class Grids:
    """For entry, a table has spare rows to type in. Otherwise only its rows in use are laid out."""

    def __init__(self, record: Worksheet, answer: Answer, boxes: Boxes, *, for_entry: bool) -> None:
        self.record = record
        self.answer = answer
        self.boxes = boxes
        self.for_entry = for_entry
        self.units = record.typed_in

    def of_table(self, table: Table) -> Grid:
        computed = {int(row["row"].value) - 1: row for row in self.answer.tables.get(table.name, [])}
        indexes = sorted(computed)
        if self._takes_typing(table):
            stored = self.record.readings.get(table.name, [])
            indexes = list(range(max(table.count, len(table.presets), len(stored), len(computed))))
        lines = self._lines(table, indexes, computed)
        by_name = {line.declared.name: line for line in lines}
        return Grid(
            name=table.name,
            label=table.label,
            row_label=table.row_label,
            columns=indexes,
            lines=lines,
            most=0 if table.derived else table.most,
            is_derived=table.derived,
            logs=self._logs(table, indexes),
            summary=[by_name[name] for name in table.summary if not by_name[name].is_empty],
            down=table.down,
        )

    def of_repeats(self, title: str, repeats: list[Repeats]) -> Grid:
        lines = []
        for entry in repeats:
            count = max(entry.count, len(self.record.readings.get(entry.name, [])))
            boxes = [self.boxes.at(entry.reading, f"{entry.name}.{index}") for index in range(count)]
            lines.append(Line(entry.reading, entry.name, entry.reading.symbol(self.units), boxes))
        widest = max(len(line.cells) for line in lines)
        return Grid(name=repeats[0].name, label=title, row_label="", columns=list(range(widest)), lines=lines)

    def _takes_typing(self, table: Table) -> bool:
        return self.for_entry and not table.derived

    def _lines(self, table: Table, indexes: list[int], computed: dict[int, dict[str, Value]]) -> list[Line]:
        lines: list[Line] = []
        stage = None
        for declared in table.lines:
            if isinstance(declared, Stage):
                stage = declared
                continue
            if isinstance(declared, Output):
                line = self._computed_line(table, declared, indexes, computed)
            elif isinstance(declared, Log) or (declared.taken and self.for_entry):
                continue
            else:
                line = self._typed_line(table, declared, indexes)
            line.stage = stage
            line.starts_stage = stage is not None and not (lines and lines[-1].stage is stage)
            lines.append(line)
        return lines

    def _typed_line(self, table: Table, reading: Reading, indexes: list[int]) -> Line:
        boxes = []
        for index in indexes:
            preset = table.preset(index).get(reading.name, "") if self._takes_typing(table) else ""
            boxes.append(self.boxes.at(reading, f"{table.name}.{index}.{reading.name}", preset))
        unit = reading.symbol(self.units) if isinstance(reading, Number) else ""
        if reading.taken:
            # A record's value may be shown in another unit than the one that the sheet is typed in.
            unit = next((box.unit for box in boxes if box.text), unit)
        return Line(reading, f"{table.name}.{reading.name}", unit, boxes)

    def _computed_line(
        self, table: Table, output: Output, indexes: list[int], computed: dict[int, dict[str, Value]]
    ) -> Line:
        stored = self.record.readings.get(table.name, [])
        cells = []
        for index in indexes:
            value = computed.get(index, {}).get(output.name)
            cell = Cell(f"{table.name}.{index}.{output.name}", value.value if value else "")
            cell.fails = output.fails(cell.text)
            cell.is_left_out = index < len(stored) and is_left_out(table, stored[index])
            cells.append(cell)
        # A reading and an output may share a name and not a unit, so their lines have different paths.
        return Line(output, f"{table.name}.{output.name}.out", output.symbol(self.units), cells)

    def _logs(self, table: Table, indexes: list[int]) -> list[LogTable]:
        """For entry, every row that could be added has its log ready."""
        wanted = range(table.most) if self._takes_typing(table) else indexes
        return [
            lay_out_log(self.record, self.answer, f"{table.name}.{index}", log, self.for_entry)
            for log in table.lines
            if isinstance(log, Log)
            for index in wanted
        ]
