"""One time limit for a whole exchange. A socket's own timeout is for each read, which a trickle never reaches."""

import socket
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import TypeVar

T = TypeVar("T")


class Deadline:
    """Each method raises `TimeoutError` once the time is up."""

    def __init__(self, seconds: float) -> None:
        self._ends_at = time.monotonic() + seconds

    def seconds_left(self) -> float:
        left = self._ends_at - time.monotonic()
        if left <= 0:
            raise TimeoutError
        return left

    def wait_for(self, work: Callable[[], T]) -> T:
        """Work that cannot be interrupted, such as looking up a name, is left to finish in a thread of its own."""
        outcome: Future[T] = Future()

        def run() -> None:
            try:
                outcome.set_result(work())
            except Exception as fault:
                outcome.set_exception(fault)

        threading.Thread(target=run, daemon=True).start()
        return outcome.result(self.seconds_left())

    @contextmanager
    def watching(self, connected: socket.socket) -> Iterator[None]:
        """The connection is cut when the time is up, which ends any read or write that waits on it."""
        has_cut = threading.Event()
        connected.settimeout(self.seconds_left())
        # TLS takes the socket over, so the timer needs a handle of its own.
        with connected.dup() as handle:

            def cut() -> None:
                has_cut.set()
                with suppress(OSError):
                    handle.shutdown(socket.SHUT_RDWR)

            timer = threading.Timer(self.seconds_left(), cut)
            timer.start()
            try:
                yield
            finally:
                timer.cancel()
                timer.join()
                # A reply that was cut off can look whole, or can fail in some other way.
                if has_cut.is_set():
                    raise TimeoutError
