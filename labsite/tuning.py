"""How the embedded server's one process shares its time and memory among threads."""

import ctypes
import gc
import sys
from contextlib import suppress
from importlib import import_module

_M_ARENA_MAX = -8


def tune() -> None:
    """Before any thread starts."""
    # A save gives the interpreter up at each query, and would wait 5 ms each time behind a report that is rendering.
    sys.setswitchinterval(0.0001)
    # Rendering makes a great many small objects, and Python would stop to collect after every 700.
    gc.set_threshold(20_000)
    # glibc would give each thread a heap of its own, which the others could not reuse.
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def warm_up() -> None:
    """The fits take most of a second to import, which the first reading typed should not wait for."""
    import_module("scipy.interpolate")
    # What is loaded by now stays loaded, so no collection needs to look through it.
    gc.freeze()
