"""Everyday operations over HTTP on loopback, each as a multiple of the floor that is measured beside it."""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from tests.processes import Server, environment, subgrade
from tests.server.labs import PASSWORD, RELEASED
from tests.services import PostgreSQL

MOST_RUNS, MOST_SECONDS = 30, 2
PAGES = ("/", "/samples/", "/tests/", "/reports/", "/samples/1/", "/projects/1/", "/equipment/", "/review/")


class Browser:
    """One connection that is kept alive, with its cookies."""

    def __init__(self, url: str) -> None:
        self.connection, self.cookies = HTTPConnection(urlsplit(url).netloc, timeout=300), dict[str, str]()

    def send(self, path: str, body: object = None) -> bytes:
        headers = {
            "Cookie": "; ".join(map("=".join, self.cookies.items())),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
            "Content-Type": "application/x-www-form-urlencoded" if isinstance(body, str) else "application/json",
        }
        content = body if body is None or isinstance(body, str) else json.dumps(body)
        self.connection.request("GET" if body is None else "POST", path, content, headers)
        response = self.connection.getresponse()
        self.cookies.update(re.findall(r"^Set-Cookie: *(\w+)=(\w+)", str(response.headers), re.MULTILINE))
        reply = response.read()
        if response.status >= 400:
            raise RuntimeError(f"{path}: {response.status} {reply[:300]!r}")
        return reply

    def call(self, path: str, body: object = None) -> Any:
        return json.loads(self.send(path, body))


def median(operation: Callable[[], object]) -> float:
    operation()
    times: list[float] = []
    while len(times) < 3 or (len(times) < MOST_RUNS and sum(times) < MOST_SECONDS):
        began = time.perf_counter()
        operation()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def operations(lab: Browser) -> Iterator[tuple[str, int, Callable[[], object]]]:
    """Each with the multiple of the floor that it should stay under."""
    lab.send("/login/")
    lab.send("/login/", urlencode({"username": "tech", "password": PASSWORD}))
    intake = {"samples": [{"project": 1, "description": "Clay"}], "tests": ["d698-00a", "d2216-19", "d854-02"]}
    yield "Register a sample with three tests", 7, partial(lab.send, "/api/v1/intake/", intake)

    readings = lab.call("/api/v1/tests/?method=d698-00a&status=approved&ordering=id&page_size=1")["results"][0][
        "readings"
    ]
    test = lab.call("/api/v1/tests/", {"sample": 1, "method": "d698-00a", "readings": readings})

    def save() -> None:
        readings["points"][0]["tare"] = f"{110 + test['version'] % 20 / 10:.1f}"
        body = {"version": test["version"], "readings": readings, "save": True}
        test["version"] = lab.call(f"/tests/{test['id']}/live/", body)["version"]

    yield "Save a reading", 6, save
    yield "API list of 50 samples", 4, partial(lab.send, "/api/v1/samples/")
    yield "Worksheet", 10, partial(lab.send, f"/tests/{test['id']}/")
    for page in (*PAGES, "/search/?q=brown", "/search/?q=absent"):
        yield f"`{page}`", 10, partial(lab.send, page)


class DurablePostgreSQL(PostgreSQL):  # type: ignore[misc]
    def command(self) -> list[str]:
        return [word for word in super().command() if word != "-F"]


def measure(database: str, sizes: list[int]) -> Iterator[tuple[str, str, str]]:
    """Row, column and figure."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "lab"
        more = {"PYTHONPATH": str(Path(__file__).parents[1])}
        if database == "postgresql":
            more["DATABASE_URL"] = stack.enter_context(DurablePostgreSQL()).create()
        subgrade("restore", str(RELEASED[-1]), folder=folder, more=more).check_returncode()
        for size in sizes:
            grow = [sys.executable, "-m", "benchmarks.growing", str(size)]
            subprocess.run(grow, env=environment(folder, more), check=True)
            with Server("", folder, more, [sys.executable, "-m", "benchmarks.floor"]) as bare:
                bare.log.rename(bare.log.with_suffix(".floor"))
                with Server("serve", folder, more) as server:
                    column, floor, floors = f"{database}, {size:,}", partial(Browser(bare.url).send, "/"), []
                    for name, target, operation in operations(Browser(server.url)):
                        floors.append(median(floor))
                        yield f"{name} | {target}", column, f"{median(operation) / floors[-1]:.1f}"
                    yield "The floor, ms | ", column, f"{1000 * statistics.median(floors):.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--databases", nargs="+", choices=["sqlite", "postgresql"], default=["sqlite", "postgresql"])
    parser.add_argument("--sizes", nargs="+", type=int, default=[10_000, 100_000])
    options, table = parser.parse_args(), dict[str, dict[str, str]]()
    for database in options.databases:
        for row, column, figure in measure(database, sorted(options.sizes)):
            print(f"{column}: {row}: {figure}", file=sys.stderr, flush=True)
            table.setdefault(row, {})[column] = figure
    columns = list(next(iter(table.values())))
    print(f"| Operation | Target | {' | '.join(columns)} |\n|{'---|' * (len(columns) + 2)}")
    for row, figures in table.items():
        print(f"| {row} | {' | '.join(figures.values())} |")


if __name__ == "__main__":
    main()
