import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

ROUNDS, CALLS = 6, 8


class Figure(NamedTuple):
    name: str
    target: str
    value: float


def seconds(operation: Callable[[], object]) -> float:
    began = time.perf_counter()
    operation()
    return time.perf_counter() - began


class Floor:
    def __init__(self, call: Callable[[], object]) -> None:
        self.call, self.times = call, list[float]()

    def sample(self) -> list[float]:
        self.call()
        self.times += (times := [seconds(self.call) for _ in range(CALLS)])
        return times

    def multiple(self, operation: Callable[[], object]) -> float:
        """They take turns, so that the machine's own changes of pace fall on both."""
        floors, own = list[float](), list[float]()
        for _ in range(ROUNDS):
            floors += self.sample()
            operation()
            own += (seconds(operation) for _ in range(CALLS))
        return statistics.median(own) / statistics.median(floors)


def peak_megabytes(pid: int) -> float:
    """The most that a process has had resident, as Linux keeps it."""
    status = dict(line.split(":") for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6
