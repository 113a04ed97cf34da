import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.people import Demo, Person
from tests.processes import Server

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def chromium():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=[*QUIET, "--disable-component-update", "--disable-sync"]
        )


@pytest.fixture
def visit(chromium):
    """Opens a browser of its own for each person, and fails the test on any error in a page's scripts."""
    people = []

    def open_browser(server):
        people.append(Person(chromium.new_context(base_url=server.url, viewport={"width": 1366, "height": 880})))
        return people[-1]

    yield open_browser
    for person in people:
        person.page.context.close()
    assert [error for person in people for error in person.script_errors] == []


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    with Server("demo", tmp_path_factory.mktemp("browser") / "demo") as server:
        server.tech_token, server.sessions = server.token("tech"), {}
        yield server


@pytest.fixture
def demo(visit, demo_server):
    return Demo(demo_server, visit)
