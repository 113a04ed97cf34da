from celery import shared_task

from core import jobs
from core.accounts import resets  # noqa: F401 (a worker finds its task through this module)
from core.jobs.runner import WAITS_ON_OTHERS
from core.mail import courier
from core.models import Worksheet
from core.webhooks import couriers
from core.webhooks.delivery import deliver_webhook as deliver_webhook
from standards.worksheet import open_sheet


@jobs.job_task
def analyse_worksheet(worksheet_id: int, submitted_at: str) -> None:
    """Try the choices that the technician did not make, unless the sheet has since gone back to draft."""
    submission = Worksheet.objects.filter(pk=worksheet_id, submitted_at=submitted_at)
    record = submission.first()
    if record and (analyse := record.declaration.analyse):
        analysis = analyse(
            open_sheet(record.declaration, record.typed_in, record.readings, record.as_stored().supplied)
        )
        submission.update(analysis=analysis.model_dump(mode="json") if analysis else None)


@shared_task(ignore_result=True)
def sweep() -> None:
    """Deliver again whatever a broker lost or a worker dropped, and start the webhooks and mail that are due."""
    jobs.release_abandoned()
    jobs.publish_again(~WAITS_ON_OTHERS)
    couriers.dispatch()
    courier.dispatch()


@shared_task(ignore_result=True)
def schedule_today() -> None:
    jobs.schedule_today()
