from core import jobs
from equipment.notices import check_calibrations
from labsite.backup.writing import back_up_nightly
from labsite.digest import send_digest


@jobs.job_task
def daily_check() -> None:
    """The notices are kept even if the mail fails, and the job is then tried again."""
    check_calibrations()
    send_digest(with_breaks=True)


@jobs.job_task
def nightly_backup() -> None:
    back_up_nightly()
