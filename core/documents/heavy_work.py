"""Keeping the memory of large requests from adding up."""

import gc
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager


def make_room() -> None:
    """Free what earlier requests left. A request and its reply refer to each other, so only a collection frees them."""
    gc.collect()


class Turns:
    """Work of one kind that a process does one piece at a time, while other requests go on."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    @contextmanager
    def take(self) -> Iterator[None]:
        with self._lock:
            make_room()
            try:
                yield
            except Exception as fault:
                # Its traceback holds all that had been read, and would outlast the turn.
                traceback.clear_frames(fault.__traceback__)
                raise
