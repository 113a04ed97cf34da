"""Finding the table in a file: its delimiter or sheet, and the row of its headings."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple

from core.spreadsheets import workbook
from core.spreadsheets.columns import Column, matches
from core.spreadsheets.decoding import check_size, decode
from core.spreadsheets.outcome import MOST_ROWS, WIDEST_ROW, Reader, Unusable
from core.spreadsheets.text_lines import LONGEST_LINE, lines_of, without_blank_end
from core.spreadsheets.xlsx_parts import too_much
from standards.control_characters import without_controls

# The headings are looked for among this many rows that are not blank.
MOST_TITLES = 60
MOST_HEADINGS = 1000
MOST_CELLS = 3_000_000  # that are not blank
MOST_SEARCHED = 500_000  # cells, of all sheets together, among which the headings are looked for
LONGEST_SHARED = 300  # characters
DELIMITERS = "\t;,|"
_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060]")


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
        sheets = workbook.sheets_of(content)
        ways = {name: partial(workbook.rows_of, sheet) for name, sheet in sheets.items()}
    else:
        text = decode(reader, content, "CSV or xlsx")
        if re.match(r'\s*"GROUP"\s*,|\s*"\*\*[A-Z]{4}"', text):
            raise Unusable("This is an AGS file. Import it as one.")
        text = without_blank_end(text, DELIMITERS)
        ways = {
            delimiter: partial(_text_rows, text, delimiter, doubts.setdefault(delimiter, []))
            for delimiter in DELIMITERS
        }
    tops = _tops(ways, skip_faults=not is_workbook)
    scores = {name: max((_score(line, columns) for line in top), default=(0, 0)) for name, top in tops.items()}
    way = max(scores, key=scores.__getitem__)
    if is_workbook and len(filled := [name for name in tops if tops[name]]) > 1:
        way = reader.choose("sheet", "Sheet", {name: name for name in filled}, way)
        reader.note(f"Of the workbook's {len(filled)} sheets, only “{way}” was read.")
    best = max(tops[way], key=lambda line: _score(line, columns))
    offered = {str(line.number): f"{line.number}: {', '.join(filter(None, line.cells))[:50]}" for line in tops[way]}
    number = int(reader.choose("header_row", "Headings are in row", offered, str(best.number)))
    header, *lines = _table_from(number, ways[way])
    if any(header.cells[MOST_HEADINGS:]):
        raise Unusable(f"The file has over {MOST_HEADINGS:,} columns. Take out those that are not needed.")
    del header.cells[MOST_HEADINGS:]
    for row in sorted(set(doubts.get(way, ())))[:3]:
        reader.note(
            f"A cell of row {row} runs over several lines. Check that a stray quotation mark has not hidden rows."
        )
    for caution in workbook.cautions_of(sheets[way]) if is_workbook else ():
        reader.note(caution)
    return Grid(header, lines, "" if is_workbook else way)


def _score(line: Line, columns: Sequence[Column]) -> tuple[int, int]:
    return len(matches(columns, line.cells)), sum(map(bool, line.cells))


def _tops(ways: dict[str, Rows], *, skip_faults: bool) -> dict[str, list[Line]]:
    """The first rows by each way of reading the file. A wrong delimiter may find faults that are not there."""
    tops: dict[str, list[Line]] = {name: [] for name in ways}
    cause = Unusable("The file has no rows.")
    searched = 0
    for name, rows in ways.items():
        try:
            for line in islice(_filled(rows()), MOST_TITLES):
                tops[name].append(Line(line.number, [cell[:200] for cell in line.cells[: workbook.MOST_COLUMNS]]))
        except Unusable as fault:
            if not skip_faults:
                raise
            cause = fault
        searched += sum(len(line.cells) for line in tops[name])
        if searched > MOST_SEARCHED:
            raise too_much(f"{MOST_SEARCHED:,} cells in the first rows of its sheets")
    if not any(tops.values()):
        raise cause
    return tops


def _table_from(number: int, rows: Rows) -> list[Line]:
    """The row of headings and those after it, with just enough to spare to tell that there are too many."""
    lines = []
    cells = 0
    for line in islice((line for line in _filled(rows()) if line.number >= number), MOST_ROWS + 3):
        lines.append(line)
        cells += len(line.cells) - line.cells.count("")
        if cells > MOST_CELLS:
            raise Unusable(f"The file has over {MOST_CELLS:,} filled cells. Take out the columns that are not needed.")
    return lines


def _text_rows(text: str, delimiter: str, doubts: list[int]) -> Iterator[tuple[int, list[str]]]:
    number = 0
    row_length = 0

    def measured_lines() -> Iterator[str]:
        """The reader builds a whole row before it gives any, and a row may run over many lines."""
        nonlocal row_length
        for line in lines_of(text):
            row_length += len(line)
            if row_length > LONGEST_LINE:
                raise Unusable(f"Row {number + 1} has over {LONGEST_LINE:,} characters.")
            yield line

    # A quotation mark that is never closed would take every later row into its cell.
    unclosed = "Row {} has a quotation mark that is never closed, or a cell of over 100,000 characters."
    has_odd_quote = text.count('"') % 2
    try:
        for number, cells in enumerate(csv.reader(measured_lines(), delimiter=delimiter, skipinitialspace=True), 1):
            row_length = 0
            if len(cells) > WIDEST_ROW:
                raise Unusable(f"Row {number} has over {WIDEST_ROW:,} cells.")
            if not any(cells):
                continue
            if has_odd_quote and "\n" in cells[-1]:
                raise Unusable(unclosed.format(number))
            if any("\n" in cell and delimiter in cell.partition("\n")[2] for cell in cells):
                doubts.append(number)
            yield number, cells
    except csv.Error:
        raise Unusable(unclosed.format(number + 1)) from None


def _filled(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Line]:
    for number, cells in rows:
        if any(cells) and any(cleaned := [cell and _clean_and_shared(cell) for cell in cells]):
            yield Line(number, cleaned)


def _clean_and_shared(cell: str) -> str:
    """Short cells that repeat share their text. Long ones would stay in the cache after the file has been read."""
    if len(cell) > LONGEST_SHARED:
        return _clean(cell)
    return _remembered(cell)


def _clean(cell: str) -> str:
    if isinstance(cell, workbook.Exact):
        return cell
    cell = " ".join(_UNSEEN.sub("", without_controls(cell)).split())
    # The ways in which spreadsheets are told that a cell is text.
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if re.match(r"'[=+@-]|'[0-9]+$", cell) else cell


_remembered = lru_cache(maxsize=4096, typed=True)(_clean)
