"""Nothing acknowledged is lost."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count

from redis import Redis

from tests.processes import eventually, kill
from tests.server.labs import refusal


def test_8_clients_register_50_samples_each(either):
    def register(_):
        return [int(either.sample()["number"].rpartition("-")[2]) for _ in range(50)]

    with ThreadPoolExecutor(8) as clients:
        numbers = sorted(number for batch in clients.map(register, range(8)) for number in batch)
    assert numbers == list(range(numbers[0], numbers[0] + 400))
    either.assert_sound()


def test_of_two_who_edit_one_sheet_at_once_one_is_told(either):
    for _ in range(10):
        test = either.draft()
        with ThreadPoolExecutor(2) as people:
            replies = list(people.map(lambda text, test=test: refusal(lambda: either.save(test, remarks=text)), "AB"))
        assert [reply.code for reply in replies if reply] == [412]
        assert either.call(f"tests/{test['id']}/")["readings"] == {"remarks": "AB"[replies.index(None)]}


def test_killing_the_embedded_server_during_writes(embedded):
    tests, acknowledged = [embedded.draft() for _ in range(3)], {}

    def type_on(test):
        with suppress(OSError, HTTPException):
            for number in count(1):
                test = embedded.save(test, remarks=str(number))
                acknowledged[test["id"]] = number

    with ThreadPoolExecutor(3) as people:
        typing = people.map(type_on, tests)
        try:
            eventually(lambda: len(acknowledged) == 3 and min(acknowledged.values()) > 5)
            signed = embedded.approve()
        finally:
            kill(embedded.web.process)
        list(typing)
    embedded.web.__enter__()
    for pk, last in acknowledged.items():
        assert int(embedded.call(f"tests/{pk}/")["readings"]["remarks"]) in (last, last + 1)
    embedded.assert_one_report(signed)
    embedded.assert_sound()


def test_killing_a_worker_in_the_middle_of_a_pdf(served):
    # A new worker has WeasyPrint still to load, which leaves time to catch it.
    kill(served.celery["worker"])
    test = served.approve()
    served.start("worker")
    job = f"SELECT state, attempts FROM core_job WHERE key = 'report:{test['report']}'"
    eventually(lambda: served.query(job) == [("running", 1)])
    kill(served.celery["worker"])
    assert served.query(job) == [("running", 1)]
    served.start("worker")
    served.assert_one_report(test)
    served.assert_sound()


def test_with_redis_down_hung_or_emptied_work_goes_on_and_jobs_finish_later(served, redis):
    redis.stop()
    while_down = served.approve()
    assert served.call(f"reports/{while_down['report']}/")["issued_at"] is None
    redis.start()
    served.assert_one_report(while_down)

    # It takes connections and never answers, so a request that waited for it would not come back.
    redis.process.send_signal(signal.SIGSTOP)
    try:
        while_hung = served.approve()
    finally:
        redis.process.send_signal(signal.SIGCONT)
    served.assert_one_report(while_hung)

    kill(served.celery["worker"])
    forgotten = served.approve()
    Redis.from_url(redis.url).flushall()
    served.start("worker")
    served.assert_one_report(forgotten)


def test_restarting_postgresql(served, postgresql):
    test = served.save(served.draft(), remarks="Before")
    postgresql.stop()
    try:
        for _ in range(10):
            refused = refusal(lambda: served.save(test, remarks="During"))
            assert (refused.code, json.load(refused)["code"]) == (503, "unavailable")
        assert refusal(lambda: served.web.get("/healthz")).code == 503
        page = refusal(lambda: served.web.get("/login/"))
        assert (page.code, b"The database is busy or cannot be reached" in page.read()) == (503, True)
    finally:
        postgresql.start()
    assert {served.call(f"tests/{test['id']}/")["readings"]["remarks"] for _ in range(10)} == {"Before"}
    served.assert_one_report(served.approve())


def test_a_file_that_cannot_be_written(either):
    files, aside, manager = either.folder / "files", either.folder / "aside", either.web.token("manager")
    files.rename(aside)
    files.write_text("Not a folder")
    try:
        test = either.approve()
        (job,) = eventually(lambda: either.web.call(manager, "operations/")["failed_jobs"])
        assert "could not store the file: Not a directory" in job["error"]
        assert refusal(lambda: either.call(f"reports/{test['report']}/pdf/")).code == 409
    finally:
        files.unlink()
        aside.rename(files)
    # It is also tried again unasked, and that may have come first.
    refused = refusal(lambda: either.web.call(manager, f"jobs/{job['id']}/retry/", {}))
    assert refused is None or refused.code == 409
    either.assert_one_report(test)
    assert list(files.glob("*/.partial-*")) == []
