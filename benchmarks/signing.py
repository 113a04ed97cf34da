"""From the press of Sign to the sealed PDF in hand."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import datetime
from functools import partial

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from benchmarks.timing import Figure, Floor, seconds
from benchmarks.visitor import Proctor, Visitor
from tests.processes import eventually
from tests.server.labs import PASSWORD

REPORTS = 15


def _approve(supervisor: Visitor, sheet: Proctor) -> tuple[int, float]:
    """Asking whether it is ready would slow the server, so the time of issue is read from the audit trail."""
    time.sleep(0.3)  # for the analysis that submission starts
    began = time.time()
    report = supervisor.call(f"/api/v1{sheet.address}approve/", {"password": PASSWORD})["report"]
    time.sleep(0.6)
    events = f"/api/v1/events/?subject_type=report&subject_id={report}&action=issued"
    issued = datetime.fromisoformat(eventually(lambda: supervisor.call(events)["results"])[0]["at"]).timestamp()
    fetching = seconds(partial(supervisor.send, f"/api/v1/reports/{report}/pdf/"))
    if supervisor.call(f"/api/v1/reports/{report}/")["pages"] != 1:
        raise RuntimeError("The report is not of one page")
    return report, issued - began + fetching - seconds(partial(PBKDF2PasswordHasher().encode, PASSWORD, "salt"))


def measure(technician: Visitor, supervisor: Visitor, floor: Floor, environment: dict[str, str]) -> Iterator[Figure]:
    ours, bare, floors = [], [], list[float]()
    command, pipe = [sys.executable, "-m", "benchmarks.bare_pdf"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as alone:
        assert alone.stdout is not None
        for _ in range(REPORTS + 1):
            report, took = _approve(supervisor, Proctor(technician).submit())
            print(report, file=alone.stdin, flush=True)
            ours.append(took)
            bare.append(float(alone.stdout.readline()))
            floors += floor.sample()
    # The first of each loads the libraries.
    usual = statistics.median(ours[1:])
    yield Figure("Signing to sealed PDF", "100", usual / statistics.median(floors))
    yield Figure("The same, in multiples of bare WeasyPrint", "1.5", usual / statistics.median(bare[1:]))
