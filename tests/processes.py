"""The real `subgrade` command, on a data folder and a loopback port of its own."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

SUBGRADE = str(Path(sys.executable).with_name("subgrade"))


def environment(folder):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("SUBGRADE_", "DJANGO_"))}
    return {**kept, "SUBGRADE_DATA": str(folder)}


def subgrade(*arguments, folder, stdin=None):
    return subprocess.run(
        [SUBGRADE, *arguments], input=stdin, env=environment(folder), capture_output=True, timeout=120
    )


def eventually(probe, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := probe()):
        assert time.monotonic() < deadline, "It never happened"
        time.sleep(0.1)
    return found


class Server:
    def __init__(self, command, folder):
        self.command, self.folder, self.log = command, folder, folder.with_suffix(".log")

    def __enter__(self):
        with self.log.open("wb") as log:
            arguments = [SUBGRADE, self.command, "--port", "0"]
            self.process = subprocess.Popen(arguments, env=environment(self.folder), stdout=log, stderr=log)
        try:
            eventually(lambda: "Ctrl-C" in self.printed or self.process.poll() is not None, 240)
            assert self.process.poll() is None, self.printed
        except BaseException:
            self.__exit__()
            raise
        self.url = re.search(r"http://127.0.0.1:\d+", self.printed)[0]
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()

    @property
    def printed(self):
        return self.log.read_text()

    def token(self, username):
        return subgrade("token", username, folder=self.folder).stdout.decode().strip()

    def call(self, token, path, body=None, method=None, **headers):
        request = urllib.request.Request(
            f"{self.url}/api/v1/{path}",
            None if body is None else json.dumps(body).encode(),
            {"Authorization": f"Token {token}", "Content-Type": "application/json"}
            | {name.replace("_", "-"): value for name, value in headers.items()},
            method=method,
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
            content = response.read()
            return json.loads(content) if response.headers["Content-Type"] == "application/json" else content
