"""The real `subgrade` command, on a data folder and a loopback port of its own."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

SUBGRADE = str(Path(sys.executable).with_name("subgrade"))
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
OURS = ("SUBGRADE_", "DJANGO_", "DATABASE_URL", "CELERY_", "EMAIL_URL")


def environment(folder, more=None):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(OURS)}
    return {**kept, "SUBGRADE_DATA": str(folder), **(more or {})}


def subgrade(*arguments, folder, stdin=None, more=None):
    return subprocess.run(
        [SUBGRADE, *arguments], input=stdin, env=environment(folder, more), capture_output=True, timeout=120
    )


def spawn(arguments, folder, more, log):
    env = environment(folder, more)
    return subprocess.Popen(arguments, env=env, cwd=folder.parent, stdout=log, stderr=log, start_new_session=True)


def kill(process):
    """As `kill -9` does, with the processes that it forked."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def eventually(probe, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        assert time.monotonic() < deadline, "It never happened"
        time.sleep(0.1)
    return found


class Server:
    """`more` is added to its environment."""

    def __init__(self, command, folder, more=None, arguments=None):
        self.folder, self.more, self.log = folder, more, folder.with_suffix(".log")
        self.arguments = arguments or [SUBGRADE, command, "--port", "0"]

    def __enter__(self):
        with self.log.open("wb") as log:
            self.process = spawn(self.arguments, self.folder, self.more, log)
        try:
            eventually(lambda: "Ctrl-C" in self.printed or self.process.poll() is not None, 240)
            assert self.process.poll() is None, self.printed
        except BaseException:
            self.__exit__()
            raise
        self.url = re.search(r"http://127.0.0.1:\d+", self.printed)[0]
        return self

    def __exit__(self, *exception):
        kill(self.process)

    @property
    def printed(self):
        return self.log.read_text()

    def token(self, username):
        return subgrade("token", username, folder=self.folder, more=self.more).stdout.decode().strip()

    def get(self, path, **headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        return DIRECT.open(urllib.request.Request(self.url + path, headers=named), timeout=60)

    def call(self, token, path, body=None, method=None, **headers):
        request = urllib.request.Request(
            f"{self.url}/api/v1/{path}",
            None if body is None else json.dumps(body).encode(),
            {"Authorization": f"Token {token}", "Content-Type": "application/json"}
            | {name.replace("_", "-"): value for name, value in headers.items()},
            method=method,
        )
        with DIRECT.open(request, timeout=60) as response:
            content = response.read()
            return json.loads(content) if response.headers["Content-Type"] == "application/json" else content
