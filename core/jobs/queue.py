"""Background work that survives a restart.

A job is a row, written in the transaction that needs it. Its Celery task claims the row before it works, and the
work itself is idempotent, so a job may be delivered late, twice, or again after a crash.
"""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import cache
from typing import TYPE_CHECKING, Any

from celery import current_app, shared_task
from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import F, Q, QuerySet

from core.models import Job
from core.records import clock
from core.records.refusals import Refused
from moved_modules import released_path

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 5
LEASE = timedelta(minutes=5)
SWEEP_AGAIN_AFTER = timedelta(minutes=1)
MOST_IN_A_SWEEP = 200
_JOB_LOCKS = 0x5B64

# Wakes the embedded runner.
new_work = threading.Event()
_daily: dict[str, "Task[[int], None]"] = {}


def job_task(
    work: Callable[..., None], attempts: int = MOST_ATTEMPTS, hand_over: Callable[[], None] | None = None
) -> "Task[[int], None]":
    """Make a Celery task that takes a job's id, and calls `work` with that job's arguments.

    Work that waits on others should not take a worker's slot. Give it a `hand_over`, which a worker calls instead,
    and which applies the task in another thread.
    """

    @shared_task(name=f"{released_path(work.__module__)}.{work.__name__}", ignore_result=True, bind=True)
    def task(self: "Task[[int], None]", job_id: int) -> None:
        is_from_broker = not (self.request.is_eager or self.request.called_directly)
        if hand_over and is_from_broker:
            hand_over()
            return
        with _alone(job_id) as is_alone:
            if is_alone:
                _run(job_id, work, attempts)

    return task


def enqueue(task: "Task[[int], None]", key: str, **arguments: Any) -> Job:
    """A key is enqueued once, however often it is asked for."""
    job, created = Job.objects.get_or_create(key=key, defaults={"task": task.name, "arguments": arguments})
    if created:
        _deliver_on_commit(job)
    return job


def every_day(task: "Task[[int], None]", name: str) -> None:
    _daily[name] = task


def schedule_today() -> None:
    """A key such as `calibration-due:2026-03-20` makes each run once a day, however late the server starts."""
    today = clock.today()
    for name, task in _daily.items():
        enqueue(task, f"{name}:{today}")


def retry(key: str) -> None:
    for job in Job.objects.filter(key=key, state__in=[Job.State.FAILED, Job.State.WAITING]):
        job.state, job.attempts, job.due_at = Job.State.WAITING, 0, clock.now()
        job.save()
        _deliver_on_commit(job)


def _deliver_on_commit(job: Job) -> None:
    # If delivery fails, the sweep finds the row.
    transaction.on_commit(lambda: deliver(job), robust=True)


def deliver(job: Job) -> None:
    if settings.CELERY_BROKER_URL:
        _sender(os.getpid()).submit(publish, job)
    else:
        new_work.set()


@cache
def _sender(process: int) -> ThreadPoolExecutor:
    """A broker that is slow or away must not hold a request up. A thread does not outlive a fork."""
    return ThreadPoolExecutor(1, "broker")


def publish(job: Job) -> None:
    try:
        current_app.tasks[job.task].apply_async((job.pk,), retry=False)
    except Exception as fault:
        logger.warning("Job %s waits for the sweep, since the broker did not take it: %s", job.key, fault)


def publish_again(lane: Q) -> None:
    """A due job may be lost, or may only be waiting in the queue. So it is sent again once a minute at most."""
    now = clock.now()
    unswept = due().filter(lane).exclude(swept_at__gt=now - SWEEP_AGAIN_AFTER)
    for job in unswept.order_by("due_at")[:MOST_IN_A_SWEEP]:
        if unswept.filter(pk=job.pk).update(swept_at=now):
            publish(job)


def due() -> QuerySet[Job]:
    return Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING], due_at__lte=clock.now())


def run_due(lane: Q | None = None, after_each: Callable[[], object] = lambda: None) -> None:
    """Apply each due job's task in this thread."""
    last = None
    # The same one twice running is one that another process holds.
    while (job := due().filter(lane or Q()).order_by("due_at", "id").first()) and (job.pk, job.due_at) != last:
        last = (job.pk, job.due_at)
        current_app.tasks[job.task].apply((job.pk,), throw=True)
        after_each()


def release_interrupted() -> None:
    """When the only runner starts, no job can really be running."""
    Job.objects.filter(state=Job.State.RUNNING).update(state=Job.State.WAITING, due_at=clock.now())


@contextmanager
def _alone(job_id: int) -> Iterator[bool]:
    """On PostgreSQL a job's worker holds a lock, which the database lets go if the worker dies."""
    if connection.vendor != "postgresql":
        yield True
        return
    key = [_JOB_LOCKS, job_id % 2**31]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", key)
        (is_alone,) = cursor.fetchone()
    try:
        yield is_alone
    finally:
        if is_alone:
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", key)


def release_abandoned() -> None:
    """Without waiting for their leases to run out."""
    running = Job.objects.filter(state=Job.State.RUNNING)
    for job_id in running.values_list("pk", flat=True) if connection.vendor == "postgresql" else ():
        with _alone(job_id) as is_abandoned:
            if is_abandoned:
                running.filter(pk=job_id).update(state=Job.State.WAITING, due_at=clock.now())


def _run(job_id: int, work: Callable[..., None], attempts: int) -> None:
    claimed = due().filter(pk=job_id)
    lease_ends = clock.now() + LEASE
    if not claimed.update(state=Job.State.RUNNING, due_at=lease_ends, attempts=F("attempts") + 1, swept_at=None):
        return
    job = Job.objects.get(pk=job_id)
    try:
        if job.attempts > attempts:
            raise RuntimeError("The process stopped each time that it ran this job.")
        work(**job.arguments)
    except Exception as fault:
        is_foreseen = isinstance(fault, Refused)
        logger.error("Job %s failed on attempt %s: %s", job.key, job.attempts, fault, exc_info=not is_foreseen)
        job.state = Job.State.FAILED if job.attempts >= attempts else Job.State.WAITING
        job.due_at = clock.now() + timedelta(seconds=4**job.attempts)
        job.error = str(fault) or type(fault).__name__
    else:
        job.state, job.finished_at, job.error = Job.State.DONE, clock.now(), ""
    job.save()
