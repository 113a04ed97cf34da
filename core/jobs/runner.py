"""The embedded server's stand-in for a Celery worker and beat: threads that apply the same tasks."""

import gc
import logging
import threading
import time
from collections.abc import Callable

from django.db import close_old_connections
from django.db.models import Q

from core import jobs
from core.mail import courier
from core.webhooks import couriers

logger = logging.getLogger(__name__)

POLL_SECONDS = 2
# A receiver or a mail server that does not answer must not hold up the lab's reports.
WAITS_ON_OTHERS = Q(key__startswith="webhook:") | courier.LANE


def start() -> None:
    jobs.release_interrupted()
    lanes = ((_own_work, jobs.new_work.wait), (couriers.dispatch, time.sleep), (courier.dispatch, time.sleep))
    for work, rest in lanes:
        threading.Thread(target=_keep_running, args=[work, rest], name="jobs", daemon=True).start()


def _own_work() -> None:
    jobs.new_work.clear()
    # A rendered report is a web of cycles, which would pile up until the next full collection.
    jobs.run_due(~WAITS_ON_OTHERS, after_each=gc.collect)
    jobs.schedule_today()


def _keep_running(work: Callable[[], None], rest: Callable[[float], object]) -> None:
    while True:
        try:
            work()
        except Exception:
            logger.exception("Jobs could not be run, and will be tried again")
            close_old_connections()
        rest(POLL_SECONDS)
