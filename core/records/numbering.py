"""Numbers for people, without gaps. Call these inside `writing()`."""

from django.db import connection

from core.records import clock


def next_numbers(prefix: str, count: int, digits: int = 4) -> list[str]:
    """In plain SQL, which holds the write lock for less time than the ORM would."""
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO core_counter (prefix, last) VALUES (%s, %s) "
            "ON CONFLICT (prefix) DO UPDATE SET last = core_counter.last + excluded.last",
            [prefix, count],
        )
        cursor.execute("SELECT last FROM core_counter WHERE prefix = %s", [prefix])
        (last,) = cursor.fetchone()
    return [f"{prefix}-{number:0{digits}}" for number in range(last - count + 1, last + 1)]


def next_number(prefix: str, digits: int = 4) -> str:
    return next_numbers(prefix, 1, digits)[0]


def this_year(letter: str) -> str:
    return f"{letter}-{clock.today():%y}"


def next_number_this_year(letter: str) -> str:
    """Such as S-26-0142."""
    return next_number(this_year(letter))
