"""A column of dates. 03/04/2026 is settled by the file's other dates, or else asked about."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.spreadsheets.columns import folded
from core.spreadsheets.numbers import MISSING
from core.spreadsheets.table import Table
from standards.parsing import quoted

ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
# English, German, French, Spanish and Portuguese.
_MONTHS = [
    "january januar janvier enero janeiro",
    "february februar fevrier febrero fevereiro",
    "march marz mrz mars marzo marco",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august aout agosto",
    "september septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro",
]
TIME_AFTER_DATE = re.compile(r"(?:T|[\s,]+(?:at )?)(?P<time>[0-9]{1,2}(?::[0-9]{2}.*|\s?[ap]\.?m\.?$))", re.IGNORECASE)
# A spreadsheet counts days, and the time is the fraction.
DAY_NUMBER = re.compile(r"[2-6][0-9]{4}(?:[.,](?P<fraction>[0-9]+))?")
_FILLER = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|de|[年月日]")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def _month(word: str) -> int | None:
    found = {n for n, names in enumerate(_MONTHS, 1) for name in names.split() if name.startswith(word)}
    return found.pop() if len(found) == 1 and len(word) > 2 else None


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2 or len(month) > 4 or not (year + day).isdecimal():
        return None
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, int(month) if month.isdecimal() else _month(month) or 0, int(day))
    except ValueError:
        return None


@lru_cache(maxsize=4096)
def meanings(text: str) -> dict[str, date]:
    """By the order of its parts, what it could be. A date with one meaning has it in every order."""
    text = TIME_AFTER_DATE.sub("", text[:60])
    if DAY_NUMBER.fullmatch(text):
        return dict.fromkeys(ORDERS, _SPREADSHEET_EPOCH + timedelta(days=int(text[:5])))
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = [folded(part) for part in re.findall(r"[0-9]+|[^\W\d_]+", text) if not _FILLER.fullmatch(part.lower())]
    if len(parts) != 3:
        return {}
    first, second, third = (str(_month(part) or "none") if part.isalpha() else part for part in parts)
    read = {"dmy": _date(third, second, first), "mdy": _date(third, first, second), "ymd": _date(first, second, third)}
    sure = "ymd" if len(first) == 4 else "mdy" if parts[0].isalpha() else "dmy" if parts[1].isalpha() else ""
    if sure:
        return dict.fromkeys(ORDERS, day) if (day := read[sure]) else {}
    return {order: day for order, day in read.items() if day}


class _Cell(NamedTuple):
    name: str  # of its column
    row: int
    text: str


def read_dates(table: Table, name: str) -> list[date | None]:
    return read_date_columns(table, [name])[name]


def read_date_columns(table: Table, names: Sequence[str]) -> dict[str, list[date | None]]:
    """Read a file's columns of dates together, since one may settle the order of another."""
    read: dict[str, list[dict[str, date]]] = {}
    doubtful = []
    for name in names:
        texts = table.texts(name)
        read[name] = [meanings(text) for text in texts]
        for index, (text, days) in enumerate(zip(texts, read[name], strict=True)):
            if not days and text.casefold() not in MISSING:
                table.fault(name, index, f"{quoted(text)} is not a date. Write it as YYYY-MM-DD.")
            elif _depends_on_order(days):
                doubtful.append(_Cell(name, index, text))
    order = _order(table, doubtful) if doubtful else "ymd"
    for cell in doubtful:
        if order and order not in meanings(cell.text):
            table.fault(cell.name, cell.row, f"{quoted(cell.text)} is no date with the {ORDERS[order].lower()}.")
    return {name: [days.get(order) for days in column] for name, column in read.items()}


def read_optional_dates(table: Table, name: str, beside: Sequence[str]) -> list[date | None]:
    """Read a column that the file can be imported without. What cannot be read is noted and left blank.

    The columns `beside` it help to settle its order.
    """
    cells = _cells_of(table, name)
    order = ""
    if doubtful := [cell for cell in cells if _depends_on_order(meanings(cell.text))]:
        others = [cell for other in beside for cell in _cells_of(table, other)]
        evidence = doubtful + [cell for cell in others if _depends_on_order(meanings(cell.text))]
        order = _choose_order(table, doubtful[0].text, _evident_order(table, evidence))
        if not order:
            table.reader.note(
                f"Dates such as {quoted(doubtful[0].text)} in {table.heading(name)} are not used "
                "until you say whether the day or the month comes first."
            )
    return [_optional_date(table, cell, order) for cell in cells]


def pass_over_date(table: Table, name: str, index: int, why: str) -> None:
    place = f"row {table.lines[index].number}, {table.heading(name)}"
    table.reader.note_on_a_row(f"In {place}, {why}, so it is not used.")


def _optional_date(table: Table, cell: _Cell, order: str) -> date | None:
    days = meanings(cell.text)
    if not days:
        if cell.text and cell.text.casefold() not in MISSING:
            pass_over_date(table, cell.name, cell.row, f"{quoted(cell.text)} is not a date")
        return None
    if not _depends_on_order(days):
        return days["ymd"]
    if order and order not in days:
        pass_over_date(table, cell.name, cell.row, f"{quoted(cell.text)} is no date with the {ORDERS[order].lower()}")
    return days.get(order)


def _cells_of(table: Table, name: str) -> list[_Cell]:
    if name not in table.places:
        return []
    return [_Cell(name, index, line.at(table.places[name])) for index, line in enumerate(table.lines)]


def _depends_on_order(days: dict[str, date]) -> bool:
    return 0 < len(days) < len(ORDERS) or len({*days.values()}) > 1


def _stated_orders(table: Table, doubtful: list[_Cell]) -> list[str]:
    places = {table.places[cell.name] for cell in doubtful}
    headings = " ".join(folded(table.header.at(place) + table.units_row.at(place)) for place in places)
    return [order for order, mark in (("dmy", "ddmmyy"), ("mdy", "mmddyy"), ("ymd", "yymmdd")) if mark in headings]


def _fitting_orders(doubtful: list[_Cell]) -> list[str]:
    fitting = [order for order in ORDERS if all(order in meanings(cell.text) for cell in doubtful)]
    # 17/03/26 could be of 2017, but such dates are written with the year last unless the user says otherwise.
    return [order for order in fitting if order != "ymd"] or fitting


def _differing(doubtful: list[_Cell], orders: list[str]) -> list[_Cell]:
    return [cell for cell in doubtful if len({meanings(cell.text)[order] for order in orders}) > 1]


def _evident_order(table: Table, doubtful: list[_Cell]) -> str:
    """Give the order that the headings state or the dates show. It is blank if they leave a doubt."""
    if stated := _stated_orders(table, doubtful):
        return stated[0] if len(stated) == 1 else ""
    fitting = _fitting_orders(doubtful)
    return fitting[0] if fitting and not _differing(doubtful, fitting) else ""


def _choose_order(table: Table, example: str, evident: str) -> str:
    order = table.reader.choose("date_order", "Dates have the", ORDERS, evident)
    if day := meanings(example).get(order):
        table.reader.note(f"Dates were read with the {ORDERS[order].lower()}: {example} is {day.day} {day:%B %Y}.")
    return order


def _order(table: Table, doubtful: list[_Cell]) -> str:
    if len(_stated_orders(table, doubtful)) > 1:
        table.fault(doubtful[0].name, doubtful[0].row, "The headings give dates in different orders. Use one order.")
        return ""
    if order := _choose_order(table, doubtful[0].text, _evident_order(table, doubtful)):
        return order
    fitting = _fitting_orders(doubtful)
    if differing := _differing(doubtful, fitting):
        cell = differing[0]
        days = (meanings(cell.text)[each] for each in fitting)
        either = " or ".join(f"{day.day} {day:%B %Y}" for day in days)
        message = f"{quoted(cell.text)} could be {either}. Say whether the day or the month comes first."
        table.fault(cell.name, cell.row, message, "date_order")
    else:
        cell = doubtful[0]
        table.fault(cell.name, cell.row, "Some dates have the day first, and some the month. Use one order.")
    return ""
