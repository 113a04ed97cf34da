"""The embedded server's stand-in for a Celery worker and beat: one thread that applies the same tasks."""

import logging
import threading

from django.db import close_old_connections, connection

from core import jobs

logger = logging.getLogger(__name__)

POLL_SECONDS = 2


class Runner(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="jobs", daemon=True)
        self._stopping = threading.Event()

    def run(self) -> None:
        jobs.release_interrupted()
        while not self._stopping.is_set():
            jobs.new_work.clear()
            try:
                jobs.schedule_today()
                jobs.run_due()
            except Exception:
                logger.exception("Jobs could not be run, and will be tried again")
                close_old_connections()
            jobs.new_work.wait(POLL_SECONDS)
        connection.close()

    def stop(self) -> None:
        self._stopping.set()
        jobs.new_work.set()
        self.join(timeout=20)
