from django.contrib.sessions.backends.db import SessionStore

from core import jobs
from core.records.transactions import writing
from core.web.api.idempotency import forget_old_calls
from equipment.notices import check_calibrations
from labsite.backup.writing import back_up_nightly
from labsite.digest import send_digest
from reports import outdated_designs


@jobs.job_task
def daily_check() -> None:
    """The notices are kept even if the mail fails, and the job is then tried again."""
    check_calibrations()
    outdated_designs.compare_all()
    send_digest(with_breaks=True)


@jobs.job_task
def nightly_backup() -> None:
    back_up_nightly()


@jobs.job_task
def clear_expired() -> None:
    """Sessions and kept replies are of no use once they have expired, and a reply may hold a token."""
    with writing():
        SessionStore.clear_expired()
        forget_old_calls()
