"""Short ways to send mail and to read what came."""

from core import jobs
from core.mail.courier import LANE
from core.models import Job
from core.records import clock
from reports.sending.models import Mail
from reports.sending.services import send_reports


def run_mail():
    """Give each waiting mail one attempt, however long it was to wait."""
    Job.objects.filter(LANE, state="waiting").update(due_at=clock.now())
    jobs.run_due(LANE)


def send(lab, *reports, **options):
    mails = send_reports(lab.tech, lab.project, [report.pk for report in reports], **options)
    run_mail()
    return mails


def outcomes():
    return [mail.outcome for mail in Mail.objects.order_by("id")]


def files_in(message):
    return {part.get_filename(): part.get_content() for part in message.iter_attachments()}


def text_of(message):
    return message.get_body().get_content()
