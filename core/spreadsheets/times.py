"""The time of day in a cell, alone or after a date."""

import re
from datetime import UTC, time, timedelta, timezone, tzinfo

from core.spreadsheets.dates import DAY_NUMBER, TIME_AFTER_DATE

SECONDS_A_DAY = 86_400
_CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})(?:[:.h]?(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,][0-9]+)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|h|hrs)?"
    r"\s*(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?",
    re.IGNORECASE,
)


def time_of_day(text: str) -> time:
    """Read such as 14:30, 2:30 PM or 1430. It has a zone only if it gives an offset. Raises `ValueError`."""
    found = _CLOCK.fullmatch(text.strip()[:60])
    if not found or not (found["minute"] or found["half"]):
        raise ValueError(text)
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour %= 12
        if found["half"].lower() == "p":
            hour += 12
    return time(hour, int(found["minute"] or 0), int(found["second"] or 0), tzinfo=_zone(found["zone"]))


def _zone(text: str | None) -> tzinfo | None:
    if not text:
        return None
    if text.isalpha():
        return UTC
    digits = text[1:].replace(":", "")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
    return timezone(-offset if text[0] == "-" else offset)


def time_after_date(text: str) -> time | None:
    """Give the time in a cell that `dates.meanings` can read, if it has one. Raises `ValueError`."""
    text = text[:60]
    if found := TIME_AFTER_DATE.search(text):
        return time_of_day(found["time"])
    if (number := DAY_NUMBER.fullmatch(text)) and number["fraction"]:
        seconds = round(float(f"0.{number['fraction']}") * SECONDS_A_DAY)
        minutes, second = divmod(min(seconds, SECONDS_A_DAY - 1), 60)
        return time(minutes // 60, minutes % 60, second)
    return None
