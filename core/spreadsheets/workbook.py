"""The sheets of an xlsx file, with each cell as the text that it shows."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.parsers.expat import ExpatError

from core.spreadsheets.outcome import WIDEST_ROW, Unusable
from core.spreadsheets.xlsx_cells import Exact as Exact
from core.spreadsheets.xlsx_cells import column_number, shown_value
from core.spreadsheets.xlsx_parts import LARGEST_UNPACKED as LARGEST_UNPACKED
from core.spreadsheets.xlsx_parts import MOST_PARTS, Parts, damaged, too_much

MOST_COLUMNS = 200
MOST_SHEETS = 1000
MOST_STYLES = 1_000_000
MOST_STRINGS = 2_000_000
MOST_CHARACTERS = 40_000_000  # in the shared strings, and again in a sheet's cells
LONGEST_CELL = 100_000  # characters
LONGEST_FORMAT = 255  # characters, as in Excel

WORKBOOK = "xl/workbook.xml"
_MERGED_RANGE = re.compile("[A-Z]{1,3}([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})")
_UNSAVED_FORMULAS = "Some formulas have no saved result, and were read as blank. Open the file, and save it again."


@dataclass
class Book:
    """What the sheets share."""

    parts: Parts
    strings: list[str]
    number_formats: list[str]  # by style
    counts_from_1904: bool = False


@dataclass
class Sheet:
    book: Book
    part: str
    # By kind, what `rows_of` has found that reads as blank but may not be meant so.
    cautions: dict[str, str] = field(default_factory=dict)


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


@contextmanager
def _telling_of_damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, OSError, RuntimeError):
        raise damaged() from None
    except (ValueError, LookupError, OverflowError):
        # A part is missing, or a number is not one.
        raise damaged() from None


def sheets_of(content: bytes) -> dict[str, Sheet]:
    """The visible sheets, by name."""
    with _telling_of_damage():
        parts = Parts(content)
        if WORKBOOK not in parts.names:
            raise Unusable("This is a ZIP archive, or a workbook of another kind. Save it as xlsx or CSV.")
        sheet_parts, shared_parts = _linked_parts(parts)
        book = Book(
            parts,
            strings=_shared_strings(parts, shared_parts.get("sharedStrings", "xl/sharedStrings.xml")),
            number_formats=_number_formats(parts, shared_parts.get("styles", "xl/styles.xml")),
        )
        sheets = {}
        for name, _, attributes, _ in parts.elements(WORKBOOK):
            if name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                book.counts_from_1904 = True
            elif name == "sheet" and attributes.get("state", "visible") == "visible":
                link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
                if link in sheet_parts:
                    sheets[attributes["name"][:100]] = Sheet(book, sheet_parts[link])
            if len(sheets) > MOST_SHEETS:
                raise too_much(f"{MOST_SHEETS:,} sheets")
        return sheets


def _linked_parts(parts: Parts) -> tuple[dict[str, str], dict[str, str]]:
    """The names of the sheets' parts by the id of their link, and of the shared parts by their kind."""
    sheets: dict[str, str] = {}
    shared: dict[str, str] = {}
    for _, _, link, _ in parts.elements("xl/_rels/workbook.xml.rels"):
        kind = link.get("Type", "").rpartition("/")[2]
        name = posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        if kind == "worksheet" and name in parts.names:
            sheets[link["Id"][:100]] = name
        elif kind in ("sharedStrings", "styles"):
            shared[kind] = name
        if len(sheets) > MOST_PARTS:
            raise too_much(f"{MOST_PARTS:,} parts")
    return sheets, shared


def _shared_strings(parts: Parts, part: str) -> list[str]:
    if part not in parts.names:
        return []
    strings: list[str] = []
    string = ""
    characters = 0
    for name, parent, _, text in parts.elements(part):
        # A string may be in several runs. What is under `rPh` is a guide to saying it.
        if name == "t" and parent != "rPh":
            string = _checked_length(string + text)
        elif name == "si":
            strings.append(string.replace("x005F_", ""))
            characters = _checked_total(characters + len(string))
            string = ""
            if len(strings) > MOST_STRINGS:
                raise too_much(f"{MOST_STRINGS:,} different texts")
    return strings


def _checked_length(text: str) -> str:
    if len(text) > LONGEST_CELL:
        raise too_much(f"{LONGEST_CELL:,} characters in one cell")
    return text


def _checked_total(characters: int) -> int:
    if characters > MOST_CHARACTERS:
        raise too_much(f"{MOST_CHARACTERS:,} characters")
    return characters


def _number_formats(parts: Parts, part: str) -> list[str]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    if part not in parts.names:
        return []
    codes = dict(BUILTIN_FORMATS)
    used: list[int] = []
    for name, parent, attributes, _ in parts.elements(part):
        if (name, parent) == ("numFmt", "numFmts"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:LONGEST_FORMAT]
        elif (name, parent) == ("xf", "cellXfs"):
            used.append(int(attributes.get("numFmtId", 0)))
        if len(codes) + len(used) > MOST_STYLES:
            raise too_much(f"{MOST_STYLES:,} styles")
    return [codes.get(number, "") for number in used]


def rows_of(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """Each row that has a value, with its number. Columns after the first 200 are passed over."""
    number = 0
    characters = 0
    row = _Row(sheet)
    with _telling_of_damage():
        for name, parent, attributes, text in sheet.book.parts.elements(sheet.part):
            if name == "c":
                row.end_cell(attributes)
            elif name == "v" or (name == "t" and parent != "rPh"):
                row.stored = _checked_length((row.stored or "") + text)
            elif name == "f" and parent == "c":
                row.has_formula = True
            elif name == "row" and parent == "sheetData":
                number = int(float(attributes.get("r", number + 1)))
                if row.shown:
                    characters = _checked_total(characters + sum(map(len, row.shown.values())))
                    yield number, row.cells()
                row = _Row(sheet)
            elif name == "mergeCell":
                _note_merged(sheet, attributes.get("ref", ""))


class _Row:
    """A row while its elements arrive. `stored` and `has_formula` are of the cell that has yet to end."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.shown: dict[int, str] = {}  # by column, from 1
        self.column = 0
        self.stored: str | None = None
        self.has_formula = False

    def end_cell(self, attributes: dict[str, str]) -> None:
        if reference := attributes.get("r"):
            self.column = column_number(reference.rstrip("0123456789")[:5])
        else:
            self.column += 1
        if self.column > WIDEST_ROW:
            raise too_much(f"{WIDEST_ROW:,} cells in one row")
        if self.stored and self.column <= MOST_COLUMNS:
            self.shown[self.column] = self._shown(self.stored, attributes)
        elif self.has_formula and not self.stored and (self.stored is None or attributes.get("t") != "str"):
            self.sheet.cautions["formulas"] = _UNSAVED_FORMULAS
        self.stored = None
        self.has_formula = False

    def _shown(self, stored: str, attributes: dict[str, str]) -> str:
        book = self.sheet.book
        kind = attributes.get("t", "n")
        if kind == "s":
            return book.strings[int(stored)]
        style = int(attributes.get("s") or 0)
        number_format = book.number_formats[style] if style < len(book.number_formats) else ""
        return shown_value(kind, stored, number_format, counts_from_1904=book.counts_from_1904)

    def cells(self) -> list[str]:
        width = max(*self.shown, min(self.column, MOST_COLUMNS))
        return [self.shown.get(column, "") for column in range(1, width + 1)]


def _note_merged(sheet: Sheet, reference: str) -> None:
    rows = _MERGED_RANGE.fullmatch(reference)
    if rows and rows[1] != rows[2]:
        caution = f"Cells such as {reference} are merged. Only their first row has the value: unmerge and fill them."
        sheet.cautions.setdefault("merged", caution)


def cautions(content: bytes) -> Iterator[str]:
    """What any visible sheet gives as blank without a word."""
    for sheet in sheets_of(content).values():
        for _ in rows_of(sheet):
            pass
        yield from cautions_of(sheet)


def cautions_of(sheet: Sheet) -> list[str]:
    """The same for one sheet, once its rows have been read."""
    return [sheet.cautions[kind] for kind in ("merged", "formulas") if kind in sheet.cautions]
