"""Finding the table in a file: its delimiter or sheet, and the row of its headings."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple

from core.tables import workbook
from core.tables.columns import Column, matches
from core.tables.decoding import check_size, decode
from core.tables.outcome import MOST_ROWS, Reader, Unusable

# The headings are looked for among this many rows that are not blank.
MOST_TITLES = 60
DELIMITERS = "\t;,|"
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\u2060]")


class Line(NamedTuple):
    number: int
    cells: list[str]

    def at(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


class Grid(NamedTuple):
    header: Line
    lines: list[Line]
    delimiter: str  # blank for a workbook


Rows = Callable[[], Iterator[tuple[int, list[str]]]]


def find_grid(reader: Reader, content: bytes, columns: Sequence[Column]) -> Grid:
    check_size(content)
    ways: dict[str, Rows]
    doubts: dict[str, list[int]] = {}
    if is_workbook := workbook.is_workbook(content):
        ways = {name: partial(workbook.rows_of, sheet) for name, sheet in workbook.sheets_of(content).items()}
    else:
        text = decode(reader, content, "CSV or xlsx")
        if re.match(r'\s*"GROUP"\s*,|\s*"\*\*[A-Z]{4}"', text):
            raise Unusable("This is an AGS file. Import it as one.")
        ways = {
            delimiter: partial(_text_rows, text, delimiter, doubts.setdefault(delimiter, []))
            for delimiter in DELIMITERS
        }
    tops = {name: _top(rows, skip_faults=not is_workbook) for name, rows in ways.items()}
    if not any(tops.values()):
        raise Unusable("The file has no rows.")
    scores = {name: max((_score(line, columns) for line in top), default=(0, 0)) for name, top in tops.items()}
    way = max(scores, key=scores.__getitem__)
    if is_workbook and len(filled := [name for name in tops if tops[name]]) > 1:
        way = reader.choose("sheet", "Sheet", {name: name for name in filled}, way)
        reader.note(f"Of the workbook's {len(filled)} sheets, only “{way}” was read.")
    best = max(tops[way], key=lambda line: _score(line, columns))
    offered = {str(line.number): f"{line.number}: {', '.join(filter(None, line.cells))[:50]}" for line in tops[way]}
    number = int(reader.choose("header_row", "Headings are in row", offered, str(best.number)))
    header, *lines = islice((line for line in _filled(ways[way]()) if line.number >= number), MOST_ROWS + 3)
    for row in sorted(set(doubts.get(way, ())))[:3]:
        reader.note(
            f"A cell of row {row} runs over several lines. Check that a stray quotation mark has not hidden rows."
        )
    for caution in workbook.cautions(content) if is_workbook else ():
        reader.note(caution)
    return Grid(header, lines, "" if is_workbook else way)


def _score(line: Line, columns: Sequence[Column]) -> tuple[int, int]:
    return len(matches(columns, line.cells)), sum(map(bool, line.cells))


def _top(rows: Rows, *, skip_faults: bool) -> list[Line]:
    top: list[Line] = []
    try:
        top.extend(islice(_filled(rows()), MOST_TITLES))
    except Unusable:
        if not skip_faults:
            raise
    return [Line(line.number, line.cells[: workbook.MOST_COLUMNS]) for line in top]


def _text_rows(text: str, delimiter: str, doubts: list[int]) -> Iterator[tuple[int, list[str]]]:
    rows, number = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True), 0
    # A quotation mark that is never closed would take every later row into its cell.
    unclosed = "Row {} has a quotation mark that is never closed, or a cell of over 100,000 characters."
    has_odd_quote = text.count('"') % 2
    try:
        for number, cells in enumerate(rows, 1):
            if has_odd_quote and cells and "\n" in cells[-1]:
                raise Unusable(unclosed.format(number))
            if any("\n" in cell and delimiter in cell.partition("\n")[2] for cell in cells):
                doubts.append(number)
            yield number, cells
    except csv.Error:
        raise Unusable(unclosed.format(number + 1)) from None


def _filled(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Line]:
    for number, cells in rows:
        if any(cells) and any(cleaned := [_clean(cell) for cell in cells]):
            yield Line(number, cleaned)


@lru_cache(maxsize=4096, typed=True)  # so that cells which repeat share their text
def _clean(cell: str) -> str:
    if not cell or isinstance(cell, workbook.Exact):
        return cell
    cell = " ".join(_UNSEEN.sub("", cell).split())
    # The ways in which spreadsheets are told that a cell is text.
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if re.match(r"'[=+@-]|'[0-9]+$", cell) else cell
