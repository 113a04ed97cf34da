"""Twenty technicians who each save once a second, for as long as the server has reports to make."""

import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.timing import Figure
from benchmarks.visitor import Proctor, Visitor
from tests.server.labs import PASSWORD

TECHNICIANS, REPORTS, MOST_SECONDS = 20, 20, 120


def _keep_saving(sheet: Proctor, start: float, done: threading.Event) -> tuple[list[float], int]:
    """Each wait is counted from when the save was due, so a slow one cannot hide the next."""
    waits, errors = [], 0
    for second in range(MOST_SECONDS):
        if done.wait(max(start + second - time.perf_counter(), 0)):
            break
        try:
            sheet.save_a_reading()
        except (OSError, RuntimeError):
            errors += 1
        waits.append(time.perf_counter() - start - second)
    return waits, errors


def measure(technician: Visitor, supervisor: Visitor) -> Iterator[Figure]:
    sheets = [Proctor(Visitor(technician.url, technician.cookies)) for _ in range(TECHNICIANS)]
    waiting = [Proctor(technician).submit() for _ in range(REPORTS)]
    records = [{"id": sheet.id, "version": sheet.version} for sheet in waiting]
    supervisor.call("/api/v1/review/approve/", {"records": records, "password": PASSWORD})
    start, done = time.perf_counter(), threading.Event()
    with ThreadPoolExecutor(TECHNICIANS) as pool:
        working = [pool.submit(_keep_saving, sheet, start + n / TECHNICIANS, done) for n, sheet in enumerate(sheets)]
        for _ in range(MOST_SECONDS):
            time.sleep(1)
            if supervisor.call("/api/v1/reports/?page_size=1")["results"][0]["issued_at"]:
                break
        done.set()
    waits = [wait for each in working for wait in each.result()[0]]
    yield Figure("20 technicians: 95th percentile, ms", "250", 1000 * statistics.quantiles(waits, n=20)[-1])
    yield Figure("20 technicians: errors", "0", sum(each.result()[1] for each in working))
