"""Numbers for people, without gaps. Call these inside `writing()`."""

from core import clock
from core.models import Counter


def next_numbers(prefix: str, count: int, digits: int = 4) -> list[str]:
    counter, _ = Counter.objects.get_or_create(prefix=prefix)
    counter.last += count
    counter.save(update_fields=["last"])
    return [f"{prefix}-{number:0{digits}}" for number in range(counter.last - count + 1, counter.last + 1)]


def next_number(prefix: str, digits: int = 4) -> str:
    return next_numbers(prefix, 1, digits)[0]


def this_year(letter: str) -> str:
    return f"{letter}-{clock.today():%y}"


def next_number_this_year(letter: str) -> str:
    """Such as S-26-0142."""
    return next_number(this_year(letter))
