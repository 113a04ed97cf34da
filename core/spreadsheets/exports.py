"""Lists as spreadsheets. Text stays text, and a number keeps the digits that the page shows."""

import csv
import io
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

from django.db.models import QuerySet
from django.http import FileResponse

from core.models import Lab
from core.records.refusals import Refused
from standards.control_characters import without_controls

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_XLSX_ROWS = 1_048_575

Cell = str | int | Decimal | date | None
# By heading, an attribute's dotted path or a function of the row.
Columns = Mapping[str, str | Callable[[Any], object]]


def number(name: str) -> Callable[[Any], Decimal | None]:
    """For a number that is stored as text."""
    return lambda row: Decimal(text) if (text := getattr(row, name)) else None


def export(form: str, name: str, columns: Columns, rows: Iterable[Any]) -> FileResponse:
    zone = Lab.get().zone

    def cell(row: Any, source: str | Callable[[Any], object]) -> Cell:
        value = source(row) if callable(source) else row
        for attribute in () if callable(source) else source.split("."):
            value = None if value is None else getattr(value, attribute)
        value = value() if callable(value) else value
        if isinstance(value, datetime):
            return value.astimezone(zone).replace(tzinfo=None, microsecond=0)
        if isinstance(value, bool):
            return "Yes" if value else "No"
        return value if value is None or isinstance(value, int | Decimal | date) else str(value)

    rows = rows.iterator(500) if isinstance(rows, QuerySet) else rows
    return spreadsheet(form, name, list(columns), ([cell(row, source) for source in columns.values()] for row in rows))


def spreadsheet(form: str, name: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> FileResponse:
    if form not in ("csv", "xlsx"):
        raise Refused.at("export", "A list is exported as csv or xlsx.")
    stream = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    (_write_csv if form == "csv" else _write_xlsx)(stream, _cleaned(headings), map(_cleaned, rows))
    stream.seek(0)
    kind = "text/csv; charset=utf-8" if form == "csv" else XLSX
    return FileResponse(stream, as_attachment=True, filename=f"{name}.{form}", content_type=kind)


def _cleaned(row: Sequence[Any]) -> list[Any]:
    """An earlier release stored control characters, and a workbook cannot hold them."""
    return [without_controls(cell) if isinstance(cell, str) else cell for cell in row]


def inert(text: str) -> str:
    """CSV has no types, so what a spreadsheet would take for a formula is marked as text."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _write_csv(stream: IO[bytes], headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    text = io.TextIOWrapper(stream, "utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(headings)
    for row in rows:
        writer.writerow(inert(c) if isinstance(c, str) else f"{c:f}" if isinstance(c, Decimal) else c for c in row)
    text.detach()


def _write_xlsx(stream: IO[bytes], headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Subgrade")
    sheet.freeze_panes = "A2"
    for place, heading in enumerate(headings, 1):
        sheet.column_dimensions[get_column_letter(place)].width = max(19, len(heading) + 3)

    def cells(row: Sequence[Cell], font: Font | None = None) -> Iterator[Any]:
        for value in row:
            held: Any = value or None if isinstance(value, str) else value
            made = WriteOnlyCell(sheet, held)
            if isinstance(made.value, str):
                made.data_type = "s"
            elif isinstance(value, Decimal):
                made.number_format = f"0.{'0' * len(f'{value:f}'.partition('.')[2])}".rstrip(".")
            if font:
                made.font = font
            yield made

    sheet.append(list(cells(headings, Font(bold=True))))
    for count, row in enumerate(rows, 1):
        if count > MOST_XLSX_ROWS:
            raise Refused("A workbook cannot hold so many rows. Filter the list, or export it as CSV.")
        sheet.append(list(cells(row)))
    book.save(stream)
