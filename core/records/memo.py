"""What is read once for a request, and once more for each transaction that it writes in."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
_memo = ContextVar[dict[str, Any] | None]("memo", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """It starts with nothing. What was remembered around it is forgotten too, since it may have been changed within."""
    token = _memo.set({})
    try:
        yield
    finally:
        _memo.reset(token)
        forget()


def remembered(name: str, read: Callable[[], T]) -> T:
    if (memo := _memo.get()) is None:
        return read()
    if name not in memo:
        memo[name] = read()
    value: T = memo[name]
    return value


def forget() -> None:
    if memo := _memo.get():
        memo.clear()
