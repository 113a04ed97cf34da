"""A lab with work in it, run by real processes."""

import shlex
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.error import HTTPError

import psycopg
import yaml

from tests.processes import SUBGRADE, Server, eventually, kill, spawn, subgrade

ROOT = Path(__file__).parents[2]
RELEASED = sorted((ROOT / "tests" / "released").glob("lab-*.zip"))
# Of everyone in those labs.
PASSWORD = "a released lab"
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())


def as_in_compose(words):
    """The very command, but for where its program is, and for loopback in place of every address."""
    program, *rest = shlex.split(words) if isinstance(words, str) else words
    return [str(Path(SUBGRADE).with_name(program)), *({"0.0.0.0": "127.0.0.1", "8000": "0"}.get(w, w) for w in rest)]


def refusal(call):
    try:
        call()
    except HTTPError as refused:
        return refused


class RunningLab:
    """Embedded, unless it is given a database and a broker."""

    def __init__(self, folder, **more):
        self.folder, self.more, self.celery = folder, more, {}
        self.web = Server("serve", folder, more, as_in_compose(COMPOSE["services"]["web"]["command"]))

    def __enter__(self):
        restored = self.run("restore", str(RELEASED[-1]))
        assert restored.returncode == 0, restored
        self.web.__enter__()
        for name in ("worker", "beat") if self.more else ():
            self.start(name)
        self.tech, self.supervisor = self.web.token("tech"), self.web.token("supervisor")
        self.project = self.call("projects/")["results"][0]["id"]
        return self

    def __exit__(self, *exception):
        for process in (self.web.process, *self.celery.values()):
            kill(process)

    def start(self, name):
        with self.folder.with_suffix(f".{name}.log").open("ab") as log:
            self.celery[name] = spawn(as_in_compose(COMPOSE["services"][name]["command"]), self.folder, self.more, log)

    def run(self, *arguments):
        return subgrade(*arguments, folder=self.folder, more=self.more)

    def call(self, *arguments, **options):
        return self.web.call(self.tech, *arguments, **options)

    def query(self, statement):
        url = self.more.get("DATABASE_URL")
        with closing(psycopg.connect(url) if url else sqlite3.connect(self.folder / "lab.sqlite3")) as database:
            return database.execute(statement).fetchall()

    def sample(self):
        return self.call("samples/", {"project": self.project, "description": "Clay"})

    def draft(self):
        return self.call("tests/", {"sample": self.sample()["id"], "method": "d2216-19"})

    def save(self, test, **readings):
        return self.call(f"tests/{test['id']}/", {"readings": readings}, "PATCH", If_Match=f'"{test["version"]}"')

    def approve(self):
        """A test that is signed. It is dated as one of the lab's own was, when its equipment was fit."""
        (model, *_) = self.call("tests/?method=d2216-19&status=approved&ordering=id")["results"]
        test = self.save(self.draft(), **model["readings"])
        self.call(f"tests/{test['id']}/submit/", {"reason": "As found"})
        return self.web.call(self.supervisor, f"tests/{test['id']}/approve/", {"password": PASSWORD})

    def assert_one_report(self, test):
        eventually(lambda: self.call(f"reports/{test['report']}/")["issued_at"])
        assert [each["id"] for each in self.call(f"reports/?test={test['id']}")["results"]] == [test["report"]]
        assert len(self.call(f"events/?subject_type=report&subject_id={test['report']}&action=issued")["results"]) == 1
        assert self.call(f"reports/{test['report']}/pdf/").startswith(b"%PDF")

    def assert_sound(self):
        verified = self.run("verify")
        assert verified.returncode == 0, verified.stdout
