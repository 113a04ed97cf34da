"""One writer at a time."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_LAB_LOCK = 0x5B64ADE


@contextmanager
def writing() -> Iterator[None]:
    """A transaction that holds the lab's write lock. It is also a decorator.

    SQLite's IMMEDIATE transactions are such a lock already. Taking one on PostgreSQL too means that on both a guard
    cannot be overtaken between its check and its write, numbers have no gaps, and events commit in the order of
    their ids. Keep slow work, such as checking a password or rendering a PDF, outside.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LAB_LOCK])
        yield
