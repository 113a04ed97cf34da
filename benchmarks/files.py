"""Imports and exports: the time for each row, and the server's peak memory. Each has a server of its own."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.timing import Figure, peak_megabytes, seconds
from benchmarks.visitor import Visitor


def _import_samples(technician: Visitor, rows: int) -> None:
    lines = (f"R{rows}-{row},BH-{row % 900},{row % 30}.50,2026-01-15,Brown silty clay,12.5" for row in range(rows))
    table = "\n".join(["Client reference,Location,Depth (m),Sampled on,Description,Mass (kg)", *lines])
    parts = {'name="kind"': "samples", 'name="project"': "2", 'name="file"; filename="list.csv"': table}
    form = "".join(
        f"--part\r\nContent-Disposition: form-data; {name}\r\n\r\n{text}\r\n" for name, text in parts.items()
    )
    technician.send("/api/v1/imports/", f"{form}--part--\r\n".encode(), "multipart/form-data; boundary=part")
    address = f"/api/v1/imports/{technician.call('/api/v1/imports/')['results'][0]['id']}/"
    state = technician.call(f"{address}confirm/", {})
    while state["status"] == "running":
        time.sleep(0.5)
        state = technician.call(address)
    if (state["status"], state["new"]) != ("done", rows):
        raise RuntimeError(f"The import failed: {state['error']}")


def _export(name: str, form: str, technician: Visitor, rows: int) -> None:
    technician.send(f"/{name}/?export={form}&to_id={rows}")


JOBS: dict[str, Callable[[Visitor, int], None]] = {
    "Export samples as CSV": partial(_export, "samples", "csv"),
    "Export samples as xlsx": partial(_export, "samples", "xlsx"),
    "Import samples from CSV": _import_samples,
}


def measure(serve: Callable[[], Any], rows: int) -> Iterator[Figure]:
    for name, job in JOBS.items():
        with serve() as server:
            technician = Visitor(server.url).log_in("tech")
            yield Figure(f"{name}, ms a row", "Steady", 1000 * seconds(partial(job, technician, rows)) / rows)
            yield Figure(f"{name}, peak MB", "300", peak_megabytes(server.process.pid))
