"""Receivers that hang hold up neither reports nor each other."""

from contextlib import contextmanager

import pytest

from tests.processes import eventually, kill, spawn
from tests.receivers import slow_receiver
from tests.server.labs import RunningLab, as_in_compose
from tests.services import Redis

RELEASED_WORKER = "celery --app labsite.celery worker --without-gossip --without-mingle --without-heartbeat"
TRICKLE = {"opening": b"HTTP/1.1 200 OK\r\nWait: ", "drip": b"."}
PROMPT = {"opening": b"HTTP/1.1 204 No Content\r\n\r\n"}


@contextmanager
def lab_with(folder, postgresql, worker_options):
    if worker_options is None:
        with RunningLab(folder) as lab:
            yield lab
        return
    with Redis() as redis, RunningLab(folder, DATABASE_URL=postgresql.create(), CELERY_BROKER_URL=redis.url) as lab:
        kill(lab.celery["worker"])
        with folder.with_suffix(".worker.log").open("ab") as log:
            lab.celery["worker"] = spawn(as_in_compose(f"{RELEASED_WORKER} {worker_options}"), folder, lab.more, log)
        yield lab


class Manager:
    def __init__(self, lab):
        self.lab, self.token = lab, lab.web.token("manager")
        version = self.call("lab/")["version"]
        self.call("lab/", {"allow_private_webhooks": True}, "PATCH", If_Match=f'"{version}"')

    def call(self, *arguments, **options):
        return self.lab.web.call(self.token, *arguments, **options)

    def add_webhook(self, receiver):
        values = {"name": "Portal", "url": f"http://{receiver.address}/", "events": ["test.approved"]}
        return self.call("webhooks/", values)["id"]

    def deliveries(self, webhook):
        return self.call(f"deliveries/?webhook={webhook}&ordering=id")["results"]


@pytest.mark.parametrize("worker_options", [None, "--concurrency 1"], ids=["embedded", "one slot"])
def test_reports_and_other_receivers_go_on_while_one_hangs(tmp_path, postgresql, worker_options):
    with (
        lab_with(tmp_path / "lab", postgresql, worker_options) as lab,
        slow_receiver(**TRICKLE) as hanging,
        slow_receiver(**PROMPT) as prompt,
    ):
        manager = Manager(lab)
        hung, sound = manager.add_webhook(hanging), manager.add_webhook(prompt)
        lab.approve()
        (first,) = manager.deliveries(hung)
        # These would take five minutes, if anything waited for them.
        for _ in range(30):
            manager.call(f"deliveries/{first['id']}/resend/", {})
        eventually(lambda: hanging.calls)

        lab.assert_one_report(lab.approve())
        eventually(lambda: [each["status"] for each in manager.deliveries(sound)] == ["delivered"] * 2)
        assert len(prompt.calls) == 2
        assert manager.deliveries(hung)[-1]["attempts"] == []
        attempts = eventually(lambda: manager.deliveries(hung)[0]["attempts"])
        assert attempts[0]["outcome"] == "The receiver did not answer within 10 s."


def test_a_worker_that_renews_its_processes_still_delivers_and_retries(tmp_path, postgresql):
    with (
        lab_with(tmp_path / "lab", postgresql, "--concurrency 1 --max-tasks-per-child 1") as lab,
        slow_receiver(b"HTTP/1.1 500 Fault\r\n\r\n") as failing,
    ):
        manager = Manager(lab)
        webhook = manager.add_webhook(failing)
        lab.approve()
        eventually(lambda: len(manager.deliveries(webhook)[0]["attempts"]) >= 2)
        assert {attempt["outcome"] for attempt in manager.deliveries(webhook)[0]["attempts"]} == {"HTTP 500"}
