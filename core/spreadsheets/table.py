"""A file's table, with its columns and their units known."""

import re
from collections.abc import Iterator, Sequence

from core.spreadsheets.columns import Column, is_hint, letter, matches
from core.spreadsheets.grid import Line, find_grid
from core.spreadsheets.outcome import MOST_ROWS, Reader, Unusable

NO_COLUMN = "none"
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|##+)")


class Table:
    def __init__(self, reader: Reader, content: bytes, columns: Sequence[Column], most: int = MOST_ROWS) -> None:
        self.reader, self.columns = reader, {column.name: column for column in columns}
        # By column, the unit that it is taken to be in when the file gives none.
        self.unstated_units: dict[str, str] = {}
        self.header, self.lines, self.delimiter = find_grid(reader, content, columns)
        self.places = self._map_columns()
        self.units_row = self.lines.pop(0) if self.lines and self._is_units(self.lines[0]) else Line(0, [])
        if len(self.lines) > most:
            raise Unusable(f"The file has over {most:,} rows, which is the most that can be imported.")
        self._drop_what_is_not_data()
        if not self.lines:
            reader.fault("There are no rows under the headings.")

    def _map_columns(self) -> dict[str, int]:
        headings = {letter(place): f"{letter(place)}: {cell[:40]}" for place, cell in enumerate(self.header.cells)}
        found, places = matches(list(self.columns.values()), self.header.cells), dict[str, int]()
        for name, column in self.columns.items():
            letters, choice = [letter(place) for place in found.get(name, ())], f"{name}_column"
            likely = letters[0] if len(letters) == 1 else "" if letters or column.required else NO_COLUMN
            options = headings if column.required else {NO_COLUMN: "Not in the file", **headings}
            chosen = self.reader.choose(choice, column.label, options, likely)
            if chosen in headings:
                places[name] = list(headings).index(chosen)
            elif not chosen and column.is_extra:
                self.reader.note(f"Columns {' and '.join(letters)} could each be “{column.label}”. Say which to use.")
            elif not chosen:
                seen = ", ".join(filter(None, self.header.cells))[:200]
                cause = f"Columns {' and '.join(letters)} could each be" if letters else f"None of “{seen}” is known as"
                self.reader.fault(f"{cause} “{column.label}”. Say which is.", self.header.number, choice=choice)
        unused = [cell for place, cell in enumerate(self.header.cells) if cell and place not in places.values()]
        if unused:
            self.reader.note(f"These columns are not used: {', '.join(unused)[:400]}.")
        return places

    def _is_units(self, line: Line) -> bool:
        cells = [(self.columns[name], cell) for name, place in self.places.items() if (cell := line.at(place))]
        measured = [(column, cell) for column, cell in cells if column.units]
        if any(re.search("[0-9]", cell) and cell[0] not in "([" for _, cell in measured):
            return False
        # A row with a name or a description in it is a sample, whatever stands for its depth.
        is_bare = all(column.units or cell[0] in "([-–" or is_hint(cell[:200]) for column, cell in cells)
        return is_bare and any(column.unit_named(cell[:200]) or cell[0] in "([" for column, cell in measured)

    def _drop_what_is_not_data(self) -> None:
        width, kept = len(self.header.cells), []
        main_places = [place for name, place in self.places.items() if not self.columns[name].is_extra]
        for line in self.lines:
            if line.cells == self.header.cells or line.cells == self.units_row.cells:
                self.reader.note("Headings that are repeated among the rows were passed over.")
            elif self._is_remark(line):
                start = line.cells[0][:40]
                self.reader.note_on_a_row(f"Row {line.number} was passed over, as a remark or a total: “{start}”.")
            elif self.delimiter and any(line.cells[width:]):
                advice = f"Put quotation marks round any cell that holds “{self.delimiter}”."
                self.reader.fault(f"It has more cells than there are headings. {advice}", line.number)
            elif any(line.at(place) for place in main_places):
                kept.append(line)
        self.lines = kept

    def _is_remark(self, line: Line) -> bool:
        first = line.cells[0]
        is_comment = first.startswith(("# ", "//")) and not any(line.cells[1:])
        return is_comment or (line is self.lines[-1] and first.casefold().rstrip(":") in ("total", "totals", "sum"))

    def heading(self, name: str) -> str:
        place = self.places[name]
        return f"column {letter(place)} ({self.header.at(place)[:40] or self.columns[name].label})"

    def fault(self, name: str, index: int, message: str, choice: str = "") -> None:
        self.reader.fault(message, self.lines[index].number, self.heading(name), choice)

    def texts(self, name: str) -> list[str]:
        if name not in self.places:
            return [""] * len(self.lines)
        return list(self._cells(name))

    def _cells(self, name: str) -> Iterator[str]:
        for index, line in enumerate(self.lines):
            cell = line.at(self.places[name])
            if cell.startswith("#") and _SPREADSHEET_ERROR.fullmatch(cell):
                self.fault(name, index, f"The spreadsheet shows {cell} here. Mend the cell.")
                cell = ""
            elif not cell and self.columns[name].required:
                self.fault(name, index, "Fill this in.")
            yield cell

    def unit(self, name: str, in_cells: str = "") -> str:
        """From the heading, the row of units or the cells. Blank, and a problem, when they give none or disagree.

        If they give none, an answer such as `usual_depth_unit` is taken, and noted.
        """
        column, place = self.columns[name], self.places[name]
        _, in_heading = column.match(self.header.at(place)) or (0, "")
        if not in_heading and (bracketed := re.search(r"[(\[](.*?)[)\]]", self.header.at(place)[:200])):
            in_heading = bracketed[1]
        stated = [text[:200] for text in (in_heading, self.units_row.at(place), in_cells) if text]
        stated = [text for text in stated if text.strip("()[]-– ")]
        usual = "" if stated else self.reader.answers.get(f"usual_{name}_unit", "")
        named = {column.unit_named(text) for text in stated} or {usual or self.unstated_units.get(name, "")}
        options = {symbol: symbol for symbol in column.units}
        found = named.pop() if len(named) == 1 else ""
        unit = self.reader.choose(f"{name}_unit", f"{column.label} is in", options, found)
        if usual and unit == usual:
            self.reader.note(f"{column.label} has no unit in the file, and was taken to be in {unit}. Check that.")
        if not unit:
            cause = f"Its unit is given as “{'” and “'.join(stated)}”" if stated else "It has no unit"
            message = f"{cause}. Say which it is: {', '.join(options)}."
            self.reader.fault(message, self.header.number, self.heading(name), f"{name}_unit")
        return unit
