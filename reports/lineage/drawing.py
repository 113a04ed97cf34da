"""Where each box of a lineage goes, and the lines between the boxes.

The page lays the boxes out in a grid of equal cells, and stretches the lines over that grid. So a cell is 100 units
wide and high here, whatever its size on the screen or on paper.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from statistics import mean
from typing import NamedTuple

from reports.lineage.boxes import Box
from reports.lineage.graph import Lineage

CELL = 100
BOX_WIDTH = 76  # as in the stylesheet; the rest of a cell is for the lines
LANE = 3  # the distance between lines that run along the same gap between two rows
HEADINGS = {"calibration": "Calibrations", "test": "Tests", "report": "Reports"}


@dataclass(eq=False)
class Place:
    box: Box
    column: int = 0
    row: int = 0
    sources: list["Place"] = field(default_factory=list)
    dependants: list["Place"] = field(default_factory=list)

    @property
    def level(self) -> int:
        """The row that is level with the middle of its sources."""
        if not self.sources:
            return 0
        return round(mean(source.row for source in self.sources))


class Line(NamedTuple):
    source: Box
    dependant: Box
    path: str


class Heading(NamedTuple):
    text: str
    columns: int


class Drawing:
    def __init__(self, lineage: Lineage) -> None:
        places = {box: Place(box) for box in lineage.boxes}
        for source, dependant in lineage.links:
            places[dependant].sources.append(places[source])
            places[source].dependants.append(places[dependant])
        self.headings: list[Heading] = []
        self.columns: list[list[Place]] = []
        for kind, text in HEADINGS.items():
            if columns := _in_columns([place for place in places.values() if place.box.kind == kind]):
                self.headings.append(Heading(text, len(columns)))
                self.columns += columns
        _place_all(self.columns)
        rows = 1 + max(place.row for place in places.values())
        self.view_box = f"0 0 {CELL * len(self.columns)} {CELL * rows}"
        lines = [Line(source, to, _path(places[source], places[to])) for source, to in lineage.links]
        # A line from a doubted record is drawn last, so that no other covers it.
        self.lines = sorted(lines, key=lambda line: line.source.tone)
        # A page break would shift the boxes against one tall picture, so in print each row shows its own strip of it.
        self.strips = [f"0 {CELL * row} {CELL * len(self.columns)} {CELL}" for row in range(rows)]

    @property
    def paths_by_tone(self) -> dict[str, str]:
        """Join the lines that look alike into one path, which is quick to repeat in every strip."""
        paths: dict[str, str] = {}
        for line in self.lines:
            paths[line.source.tone] = paths.get(line.source.tone, "") + line.path
        return paths


def _in_columns(places: list[Place]) -> list[list[Place]]:
    """Split records of one kind into columns, so that each is to the left of all that rests on it."""
    of_this_kind = set(places)
    later = {place: of_this_kind.intersection(place.dependants) for place in places}
    steps_from_right: dict[Place, int] = {}
    for place in TopologicalSorter(later).static_order():
        steps_from_right[place] = max((steps_from_right[each] + 1 for each in later[place]), default=0)
    columns = defaultdict(list)
    for place in places:
        columns[steps_from_right[place]].append(place)
    return [columns[steps] for steps in sorted(columns, reverse=True)]


def _place_all(columns: list[list[Place]]) -> None:
    tallest = max(len(column) for column in columns)
    reported_rows: set[int] = set()
    for number, column in enumerate(columns):
        for place in column:
            place.column = number
        if column[0].box.kind == "report":
            _arrange_reports(column)
        else:
            _arrange(column, tallest, reported_rows)


def _arrange(column: list[Place], tallest: int, reported_rows: set[int]) -> None:
    """Put those under review first. Then put each box as nearly level with its sources as there is room for.

    No two records that have reports share a row, so that each report can be level with its record.
    """
    column.sort(key=lambda place: (not place.box.under_review, place.level))
    row = 0
    for index, place in enumerate(column):
        lowest_row = tallest - len(column) + index
        row = max(row, min(place.level, lowest_row))
        if any(each.box.kind == "report" for each in place.dependants):
            row = _take_row(row, reported_rows)
        place.row = row
        row += 1


def _arrange_reports(column: list[Place]) -> None:
    """A design report has several sources, so it takes a row that the other reports have left."""
    taken: set[int] = set()
    for place in sorted(column, key=lambda place: (len(place.sources), place.box.id)):
        place.row = _take_row(place.level, taken)
    column.sort(key=lambda place: place.row)


def _take_row(row: int, taken: set[int]) -> int:
    """Take this row, or else the first free one below it."""
    while row in taken:
        row += 1
    taken.add(row)
    return row


def _path(source: Place, dependant: Place) -> str:
    """A line that skips a column runs along the gap between two rows, so that it passes behind no box."""
    x = source.column * CELL + BOX_WIDTH
    y = source.row * CELL + CELL // 2
    end_x = dependant.column * CELL
    end_y = dependant.row * CELL + CELL // 2
    path = f"M{x} {y}"
    if dependant.column > source.column + 1:
        gap_y = (source.row + 1) * CELL - LANE * (source.column % 3)
        path += _curve(x, y, (source.column + 1) * CELL, gap_y)
        x = end_x - CELL + BOX_WIDTH
        y = gap_y
        path += f"H{x}"
    return path + _curve(x, y, end_x, end_y)


def _curve(x: int, y: int, end_x: int, end_y: int) -> str:
    middle = (x + end_x) // 2
    return f"C{middle} {y} {middle} {end_y} {end_x} {end_y}"
