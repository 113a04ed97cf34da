"""Someone at the lab's server, over one connection that is kept alive."""

import json
import re
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode, urlsplit

from tests.server.labs import PASSWORD

FORM = "application/x-www-form-urlencoded"


class Visitor:
    def __init__(self, url: str, cookies: dict[str, str] | None = None) -> None:
        self.url, self.cookies = url, dict(cookies or {})
        self.connection = HTTPConnection(urlsplit(url).netloc, timeout=600)

    def log_in(self, username: str) -> "Visitor":
        self.send("/login/")
        self.send("/login/", urlencode({"username": username, "password": PASSWORD}).encode(), FORM)
        return self

    def send(self, path: str, body: bytes | None = None, kind: str = "application/json") -> bytes:
        headers = {
            "Cookie": "; ".join(map("=".join, self.cookies.items())),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
            "Content-Type": kind,
        }
        self.connection.request("GET" if body is None else "POST", path, body, headers)
        response = self.connection.getresponse()
        self.cookies.update(re.findall(r"^Set-Cookie: *(\w+)=(\w+)", str(response.headers), re.MULTILINE))
        reply = response.read()
        if response.status >= 400:
            raise RuntimeError(f"{path}: {response.status} {reply[:300]!r}")
        return reply

    def call(self, path: str, body: object = None) -> Any:
        return json.loads(self.send(path, None if body is None else json.dumps(body).encode()) or "null")


class Proctor:
    """A full five-point sheet, as a copy of the lab's first."""

    def __init__(self, technician: Visitor) -> None:
        first = technician.call("/api/v1/tests/?method=d698-00a&status=approved&ordering=id&page_size=1")["results"][0]
        self.technician, self.readings = technician, first["readings"]
        started = technician.call("/api/v1/tests/", {"sample": 2, "method": "d698-00a", "readings": self.readings})
        self.id, self.version = started["id"], started["version"]
        self.address = f"/tests/{self.id}/"

    def save_a_reading(self) -> None:
        self.readings["points"][0]["tare"] = f"{110 + self.version % 20 / 10:.1f}"
        body = {"version": self.version, "readings": self.readings, "save": True}
        self.version = self.technician.call(f"{self.address}live/", body)["version"]

    def submit(self) -> "Proctor":
        self.version = self.technician.call(f"/api/v1{self.address}submit/", {"reason": "As found"})["version"]
        return self
