"""Grow a lab on each database, measure it at each size, and print the table of docs/speed.md."""

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from benchmarks import crowd, everyday, files, keystrokes, signing
from benchmarks.timing import Figure, Floor, peak_megabytes
from benchmarks.visitor import Visitor
from tests.processes import Server, environment, subgrade
from tests.server.labs import RELEASED
from tests.services import PostgreSQL


class DurablePostgreSQL(PostgreSQL):  # type: ignore[misc]
    def command(self) -> list[str]:
        return [word for word in super().command() if word != "-F"]


def _at_work(folder: Path, more: dict[str, str]) -> Iterator[Figure]:
    with Server("", folder, more, [sys.executable, "-m", "benchmarks.floor"]) as bare:
        bare.log.rename(bare.log.with_suffix(".floor"))
        with Server("serve", folder, more) as server:
            floor = Floor(partial(Visitor(bare.url).send, "/"))
            technician = Visitor(server.url).log_in("tech")
            yield from everyday.measure(technician, floor)
            supervisor = Visitor(server.url).log_in("supervisor")
            yield from signing.measure(technician, supervisor, floor, environment(folder, more))
            yield Figure("The floor itself, ms", "", 1000 * statistics.median(floor.times))
            yield from keystrokes.measure(technician)
            yield from crowd.measure(technician, supervisor)
            yield Figure("The server's peak after all that, MB", "300", peak_megabytes(server.process.pid))


def measure(database: str, sizes: list[int], *, with_files: bool) -> Iterator[tuple[int, Figure]]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "lab"
        more = {"PYTHONPATH": str(Path(__file__).parents[1])}
        if database == "postgresql":
            more["DATABASE_URL"] = stack.enter_context(DurablePostgreSQL()).create()
        subgrade("restore", str(RELEASED[-1]), folder=folder, more=more).check_returncode()
        for size in sizes:
            grow = [sys.executable, "-m", "benchmarks.growing", str(size)]
            subprocess.run(grow, env=environment(folder, more), check=True)
            yield from ((size, figure) for figure in _at_work(folder, more))
        # These come last, since an import adds to the lab.
        for size in sizes if with_files else ():
            yield from ((size, figure) for figure in files.measure(partial(Server, "serve", folder, more), size))


def _shown(value: float) -> str:
    return f"{value:.{0 if value >= 20 or not value else 1 if value >= 2 else 2}f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--databases", nargs="+", choices=["sqlite", "postgresql"], default=["sqlite", "postgresql"])
    parser.add_argument("--sizes", nargs="+", type=int, default=[10_000, 100_000])
    parser.add_argument("--no-files", action="store_true", help="leave out imports and exports")
    options, table = parser.parse_args(), dict[str, dict[str, str]]()
    for database in options.databases:
        for size, figure in measure(database, sorted(options.sizes), with_files=not options.no_files):
            column = f"{database}, {size:,}"
            print(f"{column}: {figure.name}: {_shown(figure.value)}", file=sys.stderr, flush=True)
            table.setdefault(f"{figure.name} | {figure.target}", {})[column] = _shown(figure.value)
    columns = list(next(iter(table.values())))
    print(f"| Operation | Target | {' | '.join(columns)} |\n|{'---|' * (len(columns) + 2)}")
    for row, figures in table.items():
        print(f"| {row} | {' | '.join(figures.values())} |")


if __name__ == "__main__":
    main()
