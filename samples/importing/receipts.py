"""When each sample of a list was received. A day with no time is taken from its start."""

from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo

from core.spreadsheets import dates
from core.spreadsheets.columns import Column
from core.spreadsheets.numbers import MISSING
from core.spreadsheets.table import Table
from core.spreadsheets.times import time_after_date, time_of_day
from samples.limits import CLOCK_SLACK, EARLIEST_YEAR
from standards.parsing import quoted

DAY = Column(
    "received_at",
    "Received on",
    "date received, received date, date of receipt, receipt date, date time received, date and time received, "
    "received date time, received date and time, date and time of receipt, date sample received, sample received, "
    "date received in lab, date received at lab, date received by lab, lab received date, date recd, date rcvd, "
    "recd date, rcvd date, date in, date delivered, delivery date, arrival date, received, recd, rcvd",
)
TIME = Column("received_time", "Time received", "received time, time of receipt, receipt time, time recd, time in")
# A column headed "Received" may only tick each sample off.
TICKS = ("y", "n", "yes", "no", "x", "true", "false", "✓", "✔")


def pass_over_ticks(table: Table) -> None:
    if DAY.name not in table.places:
        return
    cells = {line.at(table.places[DAY.name]).casefold() for line in table.lines} - {*MISSING}
    if cells and cells <= {*TICKS}:
        table.reader.note(f"There are no dates in {table.heading(DAY.name)}, so it is not used.")
        del table.places[DAY.name]


def read_receipts(
    table: Table, days: Sequence[date | None], sampled: Sequence[date | None], now: datetime
) -> list[str | None]:
    """Give each row's receipt in ISO 8601, by the clock of `now`. A row that gives none is received at the import."""
    receipts: list[str | None] = []
    for index, (day, clock_time) in enumerate(zip(days, _times(table), strict=True)):
        if day is None:
            receipts.append(None)
            continue
        moment = _local(day, clock_time, now.tzinfo)
        if fault := _fault(moment, sampled[index], now):
            table.fault(DAY.name, index, f"{_written(moment).replace('T', ' ')} {fault}.")
        receipts.append(_written(moment))
    return receipts


def _times(table: Table) -> list[time | None]:
    times: list[time | None] = []
    for index, (day, own) in enumerate(zip(table.texts(DAY.name), table.texts(TIME.name), strict=True)):
        has_own = own.casefold() not in MISSING
        if has_own and day.casefold() in MISSING:
            table.fault(TIME.name, index, "Give the date of receipt too.")
        try:
            times.append(time_of_day(own) if has_own else time_after_date(day))
        except ValueError:
            name, text = (TIME.name, own) if has_own else (DAY.name, day)
            table.fault(name, index, f"The time in {quoted(text)} cannot be read. Write it as 14:30 or 2:30 PM.")
            times.append(None)
    return times


def _local(day: date, clock_time: time | None, zone: tzinfo | None) -> datetime:
    """Give the moment as the lab's clock showed it. With no lab's zone, a time keeps any offset that it has."""
    moment = datetime.combine(day, clock_time or time())
    if moment.tzinfo and zone is None:
        return moment
    if moment.tzinfo and EARLIEST_YEAR <= day.year < date.max.year:
        return moment.astimezone(zone).replace(tzinfo=None)
    return moment.replace(tzinfo=None)


def _written(moment: datetime) -> str:
    if moment.time() == time() and not moment.tzinfo:
        return moment.date().isoformat()
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def _fault(moment: datetime, sampled: date | None, now: datetime) -> str:
    if moment.year < EARLIEST_YEAR:
        return "is too long ago"
    if moment.replace(tzinfo=None) > now.replace(tzinfo=None) + CLOCK_SLACK:
        return "has not come yet"
    if sampled and moment.date() < sampled:
        return f"is before the date sampled, {sampled}"
    return ""


def typed_receipt(text: str, zone: tzinfo) -> datetime:
    """Read one box of a form. Raises `ValueError`, with advice, unless it has one meaning."""
    by_order = dates.meanings(text)
    # A year of two digits is taken to come last, as it is in files.
    days = {day for order, day in by_order.items() if order != "ymd"}
    if len(days) != 1:
        raise ValueError("Write the date as YYYY-MM-DD, with the time after it if you like.")
    try:
        return _local(days.pop(), time_after_date(text), zone).replace(tzinfo=zone)
    except ValueError:
        raise ValueError("Write the time as 14:30 or 2:30 PM.") from None
