"""One writer at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import OperationalError, connection, transaction

from core.records.memo import remembering

_LAB_LOCK = 0x5B64ADE
_in_this_process = threading.Lock()
_is_writing = ContextVar("is_writing", default=False)


@contextmanager
def _turn() -> Iterator[None]:
    """SQLite has a writer that waits sleep and try again, for ever longer. Threads can hand over at once."""
    if connection.vendor != "sqlite":
        yield
        return
    if not _in_this_process.acquire(timeout=connection.settings_dict["OPTIONS"]["timeout"]):
        raise OperationalError("database is locked")
    try:
        yield
    finally:
        _in_this_process.release()


@contextmanager
def writing() -> Iterator[None]:
    """A transaction that holds the lab's write lock. It is also a decorator.

    SQLite's IMMEDIATE transactions are such a lock already. Taking one on PostgreSQL too means that on both a guard
    cannot be overtaken between its check and its write, numbers have no gaps, and events commit in the order of
    their ids. Keep slow work, such as checking a password or rendering a PDF, outside. Within another, it is part
    of that one.
    """
    if _is_writing.get():
        yield
        return
    with _turn(), transaction.atomic(), remembering():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LAB_LOCK])
        token = _is_writing.set(True)
        try:
            yield
        finally:
            _is_writing.reset(token)


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the lab as it is at one moment, while others go on writing."""
    if connection.in_atomic_block:
        yield
        return
    connection.ensure_connection()
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # Django's own transaction would be IMMEDIATE, and keep writers out.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")
