"""Numbers for people, without gaps. Call these inside `writing()`."""

from core import clock
from core.models import Counter


def next_number(prefix: str, digits: int = 4) -> str:
    counter, _ = Counter.objects.get_or_create(prefix=prefix)
    counter.last += 1
    counter.save(update_fields=["last"])
    return f"{prefix}-{counter.last:0{digits}}"


def next_number_this_year(letter: str) -> str:
    """Such as S-26-0142."""
    return next_number(f"{letter}-{clock.today():%y}")
