"""The threads that deliver webhooks, in the embedded server and in each process of a Celery worker.

A receiver may hang, so a delivery never takes the embedded runner's thread or one of a worker's slots. A process
sends one delivery at a time to each receiver, so one that hangs does not use up the threads of the others.
"""

import logging
import threading

from celery import current_app, signals
from django.db import connection

from core import jobs
from core.models import Delivery

logger = logging.getLogger(__name__)

# Each thread has a connection to the database while it runs.
MOST_AT_ONCE = 8
LONGEST_WAIT_TO_STOP = 15  # s

_choosing = threading.Condition()
_stopping = threading.Event()
_busy_webhooks: set[int] = set()


def dispatch() -> None:
    """Start the deliveries that are due, oldest first, and return without waiting for them."""
    with _choosing:
        while len(_busy_webhooks) < MOST_AT_ONCE and not _stopping.is_set():
            due = Delivery.objects.filter(job__in=jobs.due()).exclude(webhook__in=_busy_webhooks)
            oldest = due.order_by("job__due_at", "id").values_list("webhook_id", "job_id", "job__task").first()
            if oldest is None:
                return
            threading.Thread(target=_deliver, args=oldest, name="webhook", daemon=True).start()
            _busy_webhooks.add(oldest[0])


def _deliver(webhook_id: int, job_id: int, task: str) -> None:
    try:
        try:
            current_app.tasks[task].apply((job_id,), throw=True)
        finally:
            with _choosing:
                _busy_webhooks.remove(webhook_id)
                _choosing.notify_all()
        # A job that is still due is held by another process, which will go on to the next.
        if not jobs.due().filter(pk=job_id).exists():
            dispatch()
    except Exception:
        logger.exception("A webhook could not be delivered, and will be tried again")
    finally:
        connection.close()


@signals.worker_process_shutdown.connect
def finish(**signal: object) -> None:
    """A worker's process lets the deliveries that it has started end before it does."""
    _stopping.set()
    with _choosing:
        _choosing.wait_for(lambda: not _busy_webhooks, LONGEST_WAIT_TO_STOP)
