"""What the pages and the API list: the log, the reports to choose from, and what needs attention."""

from typing import Any

from django.conf import settings
from django.db.models import Count, Exists, OuterRef, Prefetch, Q, QuerySet

from reports.access import listed_reports
from reports.models import Report
from reports.sending import copies
from reports.sending.models import Mail, MailItem
from samples.models import Project

SHOWN = 8


def log() -> QuerySet[Mail]:
    items = MailItem.objects.select_related("report").defer("report__content", "report__search_text")
    mails = Mail.objects.select_related("recipient", "sender", "job")
    return mails.prefetch_related(Prefetch("items", items)).order_by("-id")


def _sent_or_coming() -> QuerySet[MailItem]:
    carried = MailItem.objects.filter(is_attached=True, left_out_because="")
    return carried.filter(Q(mail__state=Mail.State.SENT) | Q(mail__in=Mail.objects.on_the_way()))


def sendable(project: Project) -> QuerySet[Report]:
    reports = listed_reports().filter(project=project, status=Report.Standing.CURRENT).exclude(issued_at=None)
    return reports.prefetch_related(Prefetch("mail_items", _sent_or_coming().select_related("mail"), "sendings"))


def unsent(project: Project) -> QuerySet[Report]:
    """Give the current reports that nobody has been sent."""
    return sendable(project).exclude(Exists(_sent_or_coming().filter(report=OuterRef("pk"))))


def about_report(report: Report) -> dict[str, Any]:
    """Give what a report's page shows the lab's own people."""
    if report.project_id is None:
        return {}
    untold = copies.untold().filter(report__number=report.number, report__project=report.project_id)
    items = list(report.mail_items.select_related("mail__recipient", "mail__job", "mail__sender").order_by("-id"))
    return {
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
        "prompts": copies.prompts(untold),
        "mail_items": items,
        "is_going": any(item.mail.is_about_to_go for item in items),
    }


def needing_attention() -> dict[str, Any]:
    """Give, for the home page, the projects with people to tell and those with mail that did not go."""
    untold = copies.untold().values("recipient__project", "recipient__project__name")
    troubled = Mail.objects.in_trouble().values("project", "project__name")
    return {
        "untold": untold.annotate(count=Count("report__number", distinct=True)).order_by("recipient__project")[:SHOWN],
        "troubled": troubled.annotate(count=Count("id")).order_by("project")[:SHOWN],
    }
