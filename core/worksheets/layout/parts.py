"""What a laid-out sheet is made of. Templates read these."""

from dataclasses import dataclass, field, replace
from typing import Any

from core.models import Attachment
from core.worksheets.layout.logs import LogTable
from core.worksheets.sources import Source
from standards.declaration import Output, Photo, Reading, ResultLink, Section, Stage, Verdict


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
    from_equipment: bool = False
    photo: Attachment | None = None
    preset: str = ""
    is_word: bool = False  # such as NP, which stands in place of a number and has no unit

    @property
    def shown_unit(self) -> str:
        return "" if self.is_word else self.unit

    @property
    def has_nothing_to_offer(self) -> bool:
        return isinstance(self.reading, ResultLink) and not self.options


@dataclass
class Cell:
    """One computed value in a table."""

    path: str
    text: str
    fails: bool = False
    is_left_out: bool = False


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
    def is_verdict(self) -> bool:
        return isinstance(self.declared, Verdict)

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
    down: bool = False  # it is shown the other way round, with a line of the page for each row

    def _rows_of(self, lines: list[Line]) -> list[tuple[int, list[tuple[Line, Any]]]]:
        return [(index + 1, [(line, line.cells[place]) for line in lines]) for place, index in enumerate(self.columns)]

    @property
    def rows(self) -> list[tuple[int, list[tuple[Line, Any]]]]:
        """Each row's number, with its cell of every line."""
        return self._rows_of(self.lines)

    @property
    def summary_rows(self) -> list[tuple[int, list[tuple[Line, Any]]]]:
        return self._rows_of(self.summary)

    @property
    def printed_height(self) -> int:
        """How many lines of the page it takes, with its heading."""
        if self.down:
            return 2 + len(self.columns)
        return 1 + sum(line.is_printed for line in self.lines)

    @property
    def headings(self) -> list[str]:
        return [f"{self.row_label} {index + 1}".strip() for index in self.columns]

    @property
    def is_empty(self) -> bool:
        return all(line.is_empty for line in self.lines)

    def in_parts(self, width: int = 8) -> list["Grid"]:
        """Narrow enough for paper."""
        if self.down:
            return [replace(self, lines=[line for line in self.lines if line not in self.summary], summary=[])]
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
    def buttons(self) -> list[str]:
        """The words on each button that shows rare readings of its own."""
        lines = (line.declared for grid in self.grids for line in grid.lines)
        return list(dict.fromkeys(line.button for line in lines if isinstance(line, Reading) and line.button))

    @property
    def has_rare(self) -> bool:
        lines = (line for grid in self.grids for line in grid.lines)
        return any(box.reading.rare for box in self.boxes) or any(line.declared.rare for line in lines)
