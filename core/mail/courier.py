"""The thread that sends mail, in the embedded server and in each process of a Celery worker.

A mail server may hang, so mail never takes the embedded runner's thread or one of a worker's slots.
"""

import logging
import threading

from celery import current_app, signals
from django.db import connection
from django.db.models import Q

from core import jobs

logger = logging.getLogger(__name__)

LANE = Q(key__startswith="mail:")
LONGEST_WAIT_TO_STOP = 15  # s

_at_work = threading.Lock()
_stopping = threading.Event()


def dispatch() -> None:
    """Start on the mail that is due, and return without waiting for it."""
    if jobs.due().filter(LANE).exists() and not _at_work.locked():
        threading.Thread(target=_work, name="mail", daemon=True).start()


def _work() -> None:
    if not _at_work.acquire(blocking=False):
        return
    try:
        _send_due()
    except Exception:
        logger.exception("Mail could not be sent, and will be tried again")
    finally:
        connection.close()
        _at_work.release()


def _send_due() -> None:
    """What falls due meanwhile is found by the next dispatch, a few seconds later."""
    due = jobs.due().filter(LANE).order_by("due_at", "id")
    for job_id, task in list(due.values_list("pk", "task")):
        if _stopping.is_set():
            return
        current_app.tasks[task].apply((job_id,), throw=True)


@signals.worker_process_shutdown.connect
def finish(**signal: object) -> None:
    """A worker's process lets the mail that it has started end before it does."""
    _stopping.set()
    if _at_work.acquire(timeout=LONGEST_WAIT_TO_STOP):
        _at_work.release()
