"""Every route, found from the URL configuration, so that a new one cannot be forgotten."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver

from core.models import Event
from core.services import signoff
from core.services.attachments import attach
from equipment.services import add_item
from tests.lab import days_ago

OPEN_TO_ALL = {"/login/", "/healthz", "/api/v1/schema/", "/api/v1/docs/"}
# What anyone who is logged in may post to.
HARMLESS = {"/login/", "/logout/", "/account/password/", "/api/v1/calculate/", "/healthz"}


def routes(patterns=None, prefix="/"):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(entry.pattern).strip("^$")
        yield from routes(entry.url_patterns, path) if isinstance(entry, URLResolver) else [path]


def addresses(ids):
    for route in routes():
        if not route.startswith("/setup/"):
            resource = route.removeprefix("/api/v1").split("/")[1]
            route = route.replace("<str:field>", "specimens.0.loading")
            yield re.sub(r"\(\?P<pk>.*?\)|<id:\w+>", lambda _, key=resource: str(ids[key]), route)


@pytest.fixture
def ids(lab):
    test = lab.draft()
    return {
        "people": lab.tech.pk,
        "clients": lab.project.client_id,
        "projects": lab.project.pk,
        "samples": test.sample_id,
        "equipment": lab.mold.pk,
        "calibrations": lab.mold.calibrations.get().pk,
        "tests": test.pk,
        "reports": lab.issued(lab.approved()).pk,
        "events": Event.objects.first().pk,
        "studies": lab.study().pk,
        "methods": "d698-00a",
        "attachments": attach(lab.tech, lab.mold, "certificate.pdf", b"%PDF-1.4").pk,
        "impact-reviews": lab.calibrate_mold(lab.mold, days_ago(0), "mold-deformed").item.impact_reviews.get().pk,
        "notices": lab.mold.notices.get().pk,
    }


def test_nobody_gets_in_without_logging_in(ids, client):
    for address in set(addresses(ids)) - OPEN_TO_ALL:
        response = client.get(address)
        assert response.status_code == 401 or response.url.startswith("/login/"), address


@pytest.mark.parametrize("role", ["tech", "supervisor", "manager", "viewer"])
def test_every_route_answers_every_role(lab, ids, role):
    browser = lab.browser(getattr(lab, role))
    for address in addresses(ids):
        if "preview" not in address or role == "tech":
            assert browser.get(address).status_code in (200, 400, 403, 405, 409), address


def test_a_viewer_can_write_nowhere(lab, ids):
    browser, events = lab.browser(lab.viewer), Event.objects.count()
    for address in set(addresses(ids)) - HARMLESS:
        body = {"version": 1, "save": True, "reason": "x"} if "live" in address else {}
        response = browser.post(address, body, content_type="application/json")
        assert response.status_code in (200, 400, 403, 405, 409), address
    assert Event.objects.count() == events


def test_an_empty_form_never_crashes(lab, ids):
    browser = lab.browser(lab.manager)
    for address in addresses(ids):
        if "logout" not in address and "preview" not in address:
            assert browser.post(address, {}).status_code < 500, address


def test_lists_take_as_many_queries_for_many_rows_as_for_few(lab):
    browser = lab.browser(lab.manager)
    lists = [route for route in routes() if "<" not in route and "logout" not in route and "schema" not in route]

    def add_work_and_count():
        signoff.amend(lab.tech, lab.approved(), "Typo")
        lab.submitted()
        lab.edit(lab.study().tests.first(), molded_on=str(days_ago(7)))
        lab.sample()
        lab.calibrate_mold(add_item(lab.tech, kind="mold"), days_ago(1), "mold-deformed")
        counts = {}
        for address in lists:
            with CaptureQueriesContext(connection) as queries:
                browser.get(address)
            counts[address] = len(queries)
        return counts

    assert add_work_and_count() == add_work_and_count()


def test_search_goes_straight_to_a_number_and_lists_words(lab):
    test, browser = lab.draft(), lab.browser(lab.viewer)
    assert browser.get("/search/", {"q": test.number.lower()}).url == test.get_absolute_url()
    assert test.sample.number in browser.get("/search/", {"q": "clay brown"}).text


def test_an_id_too_long_for_the_database_is_not_found(lab):
    browser = lab.browser(lab.tech)
    assert {browser.get(f"{base}/tests/{'9' * 30}/").status_code for base in ("", "/api/v1")} == {404}
