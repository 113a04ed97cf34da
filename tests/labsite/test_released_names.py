"""A program that imports what a release had, or a job that a release queued, keeps working."""

import gzip
import json
import subprocess
import sys
from importlib import import_module
from inspect import getattr_static
from pathlib import Path

import pytest
from celery import current_app

from moved_modules import MOVED

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("names-*.json.gz"))
TASKS_OF_0_1_0 = {
    "core.services.resets.mail_reset_link",
    "core.tasks.analyse_worksheet",
    "core.tasks.schedule_today",
    "core.tasks.sweep",
    "core.webhooks.delivery.deliver",
    "equipment.tasks.check_item",
    "labsite.search_words.gather_project_words",
    "labsite.tasks.daily_check",
    "labsite.tasks.nightly_backup",
    "reports.tasks.issue_report",
    "tests_app.imports.services.store_import",
}
MISSING = object()


def has(module, name):
    owner, _, member = name.partition(".")
    found = getattr(module, owner, MISSING)
    if member and found is not MISSING:
        found = getattr_static(found, member, MISSING)
    return found is not MISSING


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_every_released_name_is_where_it_was(path):
    released = json.loads(gzip.decompress(path.read_bytes()))
    modules = {name: import_module(name) for name in released}
    assert len(modules) > 200
    assert [f"{at}.{name}" for at, names in released.items() for name in names if not has(modules[at], name)] == []


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_very_same_things(old, new):
    before, now = import_module(old), import_module(new)
    assert now.__name__ == new
    own = [name for name, value in vars(now).items() if getattr(value, "__module__", "") == new and name[0] != "_"]
    assert all(getattr(before, name) is getattr(now, name) for name in own)


@pytest.mark.parametrize(
    "statement",
    [
        "from standards import d2216; d2216.D2216_19",
        "import core.tables.grid; core.tables.grid.MOST_TITLES",
        "from core.tables import decoding",
        "from core.refusals import Refused",
        "import core.api",
    ],
)
def test_an_old_path_works_as_a_programs_first_import(statement):
    assert subprocess.run([sys.executable, "-c", statement]).returncode == 0


def test_every_released_task_keeps_its_name():
    current_app.loader.import_default_modules()
    assert set(current_app.tasks) >= TASKS_OF_0_1_0


def test_a_session_of_the_first_release_stays_logged_in(lab, client):
    client.force_login(lab.tech, backend="core.passwords.ThrottledBackend")
    assert client.get("/").status_code == 200
