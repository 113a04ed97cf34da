"""What the benchmark's operations ask of the database. A change that adds a query should mean to."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

# The lab's settings, the session and its person are three of each.
PAGES = {
    "/": 15,
    "/samples/": 5,
    "/tests/": 5,
    "/reports/": 6,
    "/projects/": 5,
    "/clients/": 5,
    "/equipment/": 8,
    "/review/": 6,
    "/curing/": 6,
    "/search/?q=-0": 15,
    "/api/v1/samples/": 4,
    "/api/v1/tests/": 7,
}
# What only one of the databases is asked.
OWN = ("SAVEPOINT", "SELECT JSON(", "pg_advisory_xact_lock", "_words MATCH")


def count(call, *arguments, **options):
    with CaptureQueriesContext(connection) as queries:
        assert call(*arguments, **options).status_code < 300
    return sum(not any(word in query["sql"] for word in OWN) for query in queries)


@pytest.fixture
def browser(lab):
    lab.approved()
    lab.submitted()
    return lab.browser(lab.tech)


def test_lists(browser):
    assert {address: count(browser.get, address) for address in PAGES} == PAGES


def test_a_sheet_and_its_sample(lab, browser):
    test = lab.draft()
    address, typed = test.get_absolute_url(), {"version": test.version, "readings": {**test.readings, "remarks": "Wet"}}
    counts = {
        "sample": count(browser.get, test.sample.get_absolute_url()),
        "open": count(browser.get, address),
        "type": count(browser.post, f"{address}live/", typed, "application/json"),
        "save": count(browser.post, f"{address}live/", {**typed, "save": True}, "application/json"),
    }
    assert counts == {"sample": 15, "open": 16, "type": 10, "save": 17}


@pytest.mark.parametrize("samples", [1, 3])
def test_registering_takes_two_more_for_each_test(lab, browser, samples):
    intake = {
        "samples": [{"project": lab.project.pk, "description": "Clay"}] * samples,
        "tests": ["d698-00a", "d2216-19", "d854-02"],
    }
    # Each sample's project is looked up, and each test is a row in two tables.
    assert count(browser.post, "/api/v1/intake/", intake, "application/json") == 22 + samples * (1 + 3 * 2)
