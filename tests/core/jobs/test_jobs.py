from datetime import timedelta

import pytest
from django.db import transaction

from core import jobs, tasks
from core.jobs import queue
from core.models import Job
from core.records import clock
from core.webhooks.delivery import deliver_webhook

done = []


@jobs.job_task
def chore(name, fail=False):
    if fail:
        raise OSError("No space left on device")
    done.append(name)


@pytest.fixture(autouse=True)
def _nothing_done(db):
    done.clear()


def test_a_job_runs_once_however_often_it_is_asked_for_or_delivered():
    job = jobs.enqueue(chore, "one", name="a")
    jobs.enqueue(chore, "one", name="b")
    jobs.run_due()
    chore.apply((job.pk,))
    assert done == ["a"]


def test_a_job_goes_with_its_transaction():
    with transaction.atomic():
        jobs.enqueue(chore, "one", name="a")
        transaction.set_rollback(True)
    jobs.run_due()
    assert done == []


@pytest.mark.parametrize("recovery", ["restart", "lease"])
def test_a_job_whose_process_died_is_run_again(recovery):
    jobs.enqueue(chore, "one", name="a")
    Job.objects.update(state="running", attempts=1, due_at=clock.now() + jobs.LEASE)
    jobs.run_due()
    assert done == []
    if recovery == "restart":
        jobs.release_interrupted()
    with clock.pretend(clock.now() + (jobs.LEASE if recovery == "lease" else timedelta())):
        jobs.run_due()
    assert done == ["a"]


def test_a_failing_job_backs_off_gives_up_and_can_be_retried():
    jobs.enqueue(chore, "one", name="a", fail=True)
    for hours in range(8):
        with clock.pretend(clock.now() + timedelta(hours=hours)):
            jobs.run_due()
    job = Job.objects.get()
    assert (job.state, job.attempts, job.error) == ("failed", jobs.MOST_ATTEMPTS, "No space left on device")
    Job.objects.update(arguments={"name": "a"})
    jobs.retry("one")
    jobs.run_due()
    assert done == ["a"]


def test_the_sweep_sends_a_waiting_job_again_once_a_minute_and_queues_no_webhook(monkeypatch):
    sent = []
    monkeypatch.setattr(queue, "publish", lambda job: sent.append(job.key))
    jobs.enqueue(chore, "one", name="a")
    jobs.enqueue(deliver_webhook, "webhook:1", delivery_id=1)
    for seconds in range(0, 100, 5):
        with clock.pretend(clock.now() + timedelta(seconds=seconds)):
            tasks.sweep()
    assert sent == ["one", "one"]


def test_the_sweep_sends_a_job_as_soon_as_its_next_attempt_is_due(monkeypatch):
    monkeypatch.setattr(queue, "publish", lambda job: chore.apply((job.pk,)))
    jobs.enqueue(chore, "one", name="a", fail=True)
    tasks.sweep()
    with clock.pretend(clock.now() + timedelta(seconds=5)):
        tasks.sweep()
    assert Job.objects.get().attempts == 2
