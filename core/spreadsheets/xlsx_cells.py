"""A workbook's stored value as the text that its cell shows."""

import math
import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache


class Exact(str):
    """A number that the workbook holds as one, so its point cannot be a separator of thousands."""


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters.strip("$"))


def shown_value(kind: str, stored: str, number_format: str, *, counts_from_1904: bool) -> str:
    """`kind` is the cell's type, as the file names it. Text, and an error such as #N/A, show as they are stored."""
    if kind == "b":
        return str(bool(int(stored)))
    if kind == "d":
        from openpyxl.utils.datetime import from_ISO8601

        return _shown_moment(from_ISO8601(stored))
    if kind != "n":
        return stored
    number = float(stored)
    if not math.isfinite(number):
        return "#NUM!"
    if _is_for_dates(number_format):
        return _shown_day_number(number, number_format, counts_from_1904=counts_from_1904)
    return _shown_number(number, number_format)


@lru_cache(maxsize=1024)
def _is_for_dates(number_format: str) -> bool:
    from openpyxl.styles.numbers import is_date_format

    return is_date_format(number_format)


def _shown_day_number(days: float, number_format: str, *, counts_from_1904: bool) -> str:
    from openpyxl.styles.numbers import is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH
    try:
        return _shown_moment(from_excel(days, epoch, timedelta=is_timedelta_format(number_format)))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _shown_moment(value: date | time | timedelta | None) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, timedelta):
        return f"0:00:{value.total_seconds():f}".rstrip("0").rstrip(".")
    return value.isoformat() if value is not None else ""


def _shown_number(value: float, number_format: str) -> str:
    # A format adds zeros, as in 007 and 0.50. It never hides a digit here.
    whole, _, fraction = f"{Decimal(f'{abs(value):.15g}'):f}".partition(".")
    shown_as = number_format.replace("\\", "")
    if zeros := re.match(r'(?:"([^"]*)")?[#,]*(0+)(?:"?\+"?(0+))?(?:\.(0+))?', shown_as):
        prefix, digits, after_plus, places = (part or "" for part in zeros.groups())
        whole = whole.zfill(len(digits + after_plus))
        fraction = fraction.ljust(len(places), "0")
        if prefix or after_plus:
            # A label such as S-007, or a station such as 12+50.
            whole = f"{whole[: -len(after_plus)]}+{whole[-len(after_plus) :]}" if after_plus else whole
            return f"{prefix}{whole}{'.' if fraction else ''}{fraction}"
    return Exact(f"{'-' if value < 0 else ''}{whole}{'.' if fraction else ''}{fraction}")
