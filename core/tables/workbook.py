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
    if zeros := re.match(r"[#,]*(0+)(?:\.(0+))?", cell.number_format or ""):
        whole, fraction = whole.zfill(len(zeros[1])), fraction.ljust(len(zeros[2] or ""), "0")
    return Exact(f"{'-' if value < 0 else ''}{whole}{'.' if fraction else ''}{fraction}")
