"""What people do all day, each as a multiple of the floor."""

from base64 import b64encode
from collections.abc import Iterator
from functools import partial
from urllib.parse import quote

from benchmarks.timing import Figure, Floor
from benchmarks.visitor import Proctor, Visitor

PAGES = {
    "Home": "/",
    "Sample page": "/samples/1/",
    "Page of the largest project": "/projects/1/",
    "Samples": "/samples/",
    "Tests": "/tests/",
    "Tests, signed Proctors only": "/tests/?status=approved&method=d698-00a",
    "Reports": "/reports/",
    "Projects": "/projects/",
    "Clients": "/clients/",
    "Equipment": "/equipment/",
    "Review queue": "/review/",
    "Curing schedule": "/curing/",
    "Search, a word in most records": "/search/?q=brown",
    "Search, one sample's reference": "/search/?q=b395950",
    "Search, a word in none": "/search/?q=absent",
    "Search, two letters in none": "/search/?q=zq",
}
# The page that starts at id 200, behind all the copies.
DEEP = "?cursor=" + quote(b64encode(b'p=["200"]'))


def measure(technician: Visitor, floor: Floor) -> Iterator[Figure]:
    sheet, get = Proctor(technician), technician.send
    for name, address in {
        "Worksheet": sheet.address,
        **PAGES,
        "Tests, one of the last pages": f"/tests/{DEEP}",
    }.items():
        yield Figure(name, "10", floor.multiple(partial(get, address)))
    yield Figure("API list of 50 samples", "4", floor.multiple(partial(get, "/api/v1/samples/")))
    yield Figure("API list, one of the last pages", "4", floor.multiple(partial(get, f"/api/v1/samples/{DEEP}")))
    yield Figure("Save a reading", "6", floor.multiple(sheet.save_a_reading))
    intake = {"samples": [{"project": 1, "description": "Clay"}], "tests": ["d698-00a", "d2216-19", "d854-02"]}
    register = partial(technician.call, "/api/v1/intake/", intake)
    yield Figure("Register a sample with three tests", "7", floor.multiple(register))
