"""The embedded server's stand-in for a Celery worker and beat: threads that apply the same tasks."""

import gc
import logging
import threading
import time

from django.db import close_old_connections
from django.db.models import Q

from core import jobs

logger = logging.getLogger(__name__)

POLL_SECONDS = 2
# A receiver that does not answer must not hold up the lab's reports.
WAITS_ON_OTHERS = Q(key__startswith="webhook:")


def start() -> None:
    jobs.release_interrupted()
    for lane in (~WAITS_ON_OTHERS, WAITS_ON_OTHERS):
        threading.Thread(target=_run, args=[lane], name="jobs", daemon=True).start()


def _run(lane: Q) -> None:
    while True:
        try:
            if lane is not WAITS_ON_OTHERS:
                jobs.new_work.clear()
            # A rendered report is a web of cycles, which would pile up until the next full collection.
            jobs.run_due(lane, after_each=gc.collect)
            if lane is not WAITS_ON_OTHERS:
                jobs.schedule_today()
        except Exception:
            logger.exception("Jobs could not be run, and will be tried again")
            close_old_connections()
        if lane is WAITS_ON_OTHERS:
            time.sleep(POLL_SECONDS)
        else:
            jobs.new_work.wait(POLL_SECONDS)
