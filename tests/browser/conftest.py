import os
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import find_chromium, launch
from tests.browser.people import Demo, Person
from tests.processes import Server, subgrade

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def chromium():
    path = find_chromium()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield launch(playwright, path)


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
def demo_server(tmp_path_factory, new_database):
    folder, database = tmp_path_factory.mktemp("browser") / "demo", new_database()
    if database:
        # The demo is always built on SQLite, so it moves as a real lab would.
        with Server("demo", folder):
            archive = str(folder.with_suffix(".zip"))
            assert subgrade("backup", archive, folder=folder).returncode == 0
        assert subgrade("restore", archive, folder=folder, more=database).returncode == 0
    with Server("serve" if database else "demo", folder, database) as server:
        server.tech_token, server.sessions = server.token("tech"), {}
        yield server


@pytest.fixture
def demo(visit, demo_server):
    return Demo(demo_server, visit)


@pytest.fixture
def copy_of_demo(demo_server, visit, tmp_path):
    """Serves the demo lab again from its backup, with more in its environment or by another command."""

    @contextmanager
    def serve(more, command=None):
        folder, archive = tmp_path / "lab", str(tmp_path / "lab.zip")
        assert subgrade("backup", archive, folder=demo_server.folder, more=demo_server.more).returncode == 0
        assert subgrade("restore", archive, folder=folder).returncode == 0
        (folder / "demo-password").write_text((demo_server.folder / "demo-password").read_text())
        with Server("serve", folder, more, command) as server:
            server.tech_token, server.sessions = server.token("tech"), {}
            yield Demo(server, visit)

    return serve


@pytest.fixture
def trial_lab(copy_of_demo):
    command = [sys.executable, "-m", "tests.trial_method", "serve", "--port", "0"]
    with copy_of_demo({"PYTHONPATH": str(Path(__file__).parents[2])}, command) as lab:
        yield lab
