"""What a manager does to keep the lab running."""

from datetime import timedelta

from django.db.models import Q, QuerySet

from core import audit, jobs
from core.accounts.permissions import MANAGE
from core.models import Counter, Job, Lab, User
from core.records import clock
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing

LATE = timedelta(minutes=2)
HIGHEST_NUMBER = 9_999_999


def troubled_jobs() -> QuerySet[Job]:
    """Those that failed, whether or not they will be tried again."""
    return Job.objects.filter(~Q(error=""), state__in=[Job.State.FAILED, Job.State.WAITING]).order_by("-id")


def late_jobs() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.WAITING, due_at__lt=clock.now() - LATE)


@writing()
def retry_job(actor: User, job: Job) -> None:
    MANAGE.require(actor)
    if not troubled_jobs().filter(pk=job.pk).exists():
        raise WrongState("That job is running or done.")
    jobs.retry(job.key)
    audit.log(actor, "job-retried", Lab.get(), [audit.change("job", None, job.key)])


@writing()
def advance_counter(actor: User, prefix: str, last: int) -> None:
    MANAGE.require(actor)
    counter = Counter.objects.filter(prefix=prefix).first()
    if counter is None:
        raise Refused.at("prefix", "There is no such counter.")
    if not counter.last < last <= HIGHEST_NUMBER:
        raise Refused.at("last", f"A counter only moves forward: give from {counter.last + 1} to {HIGHEST_NUMBER:,}.")
    audit.log(actor, "counter-moved", Lab.get(), [audit.change(prefix, counter.last, last)])
    counter.last = last
    counter.save()
