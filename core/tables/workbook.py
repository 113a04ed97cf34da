"""The sheets of an xlsx file, with each cell as the text that it shows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from core.tables.outcome import Unusable

LARGEST_UNPACKED = 200 * 1024 * 1024
MOST_COLUMNS = 200


class Exact(str):
    """A number that the workbook holds as one, so its point cannot be a separator of thousands."""


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def _damaged() -> Unusable:
    return Unusable("The workbook is damaged or cut short. Open it, and save it again as xlsx or CSV.")


def sheets_of(content: bytes) -> dict[str, Any]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise Unusable("The workbook unpacks to over 200 MB. Save the one sheet as CSV.")
            if "xl/workbook.xml" not in archive.namelist():
                raise Unusable("This is a ZIP archive, or a workbook of another kind. Save it as xlsx or CSV.")
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Unusable:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise.
        raise _damaged() from None
    for sheet in book.worksheets:
        # Some programs write a size that is wrong.
        sheet.reset_dimensions()
    return {sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"}


def cautions(content: bytes) -> Iterator[str]:
    """What openpyxl, reading row by row, would give as blank without a word."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+[.]xml", name)):
            sheet = archive.read(name)
            spans = re.finditer(rb'<mergeCell ref="([A-Z]+([0-9]+):[A-Z]+([0-9]+))"', sheet)
            if tall := next((span[1].decode() for span in spans if span[2] != span[3]), None):
                yield f"Cells such as {tall} are merged. Only their first row has the value: unmerge and fill them."
            if re.search(rb"</f>(<v ?/>|<v></v>)?</c>", sheet):
                yield "Some formulas have no saved result, and were read as blank. Open the file, and save it again."


def rows_of(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    try:
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield number, [_shown(cell) for cell in cells[:MOST_COLUMNS]]
    except Exception:
        raise _damaged() from None


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"0:00:{value.total_seconds():f}".rstrip("0").rstrip(".")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    # A format adds zeros, as in 007 and 0.50. It never hides a digit here.
    whole, _, fraction = f"{Decimal(f'{abs(value):.15g}'):f}".partition(".")
    shown_as = (cell.number_format or "").replace("\\", "")
    if zeros := re.match(r'(?:"([^"]*)")?[#,]*(0+)(?:"?\+"?(0+))?(?:\.(0+))?', shown_as):
        prefix, digits, after_plus, places = (part or "" for part in zeros.groups())
        whole, fraction = whole.zfill(len(digits + after_plus)), fraction.ljust(len(places), "0")
        if prefix or after_plus:
            # A label such as S-007, or a station such as 12+50.
            whole = f"{whole[: -len(after_plus)]}+{whole[-len(after_plus) :]}" if after_plus else whole
            return f"{prefix}{whole}{'.' if fraction else ''}{fraction}"
    return Exact(f"{'-' if value < 0 else ''}{whole}{'.' if fraction else ''}{fraction}")
