from django.db.models import Prefetch, QuerySet

from core.accounts.permissions import READ
from core.models import User, Worksheet
from reports.models import Report


def listed_reports() -> QuerySet[Report]:
    covered = Worksheet.objects.only("kind", "number", "revision", "headline")
    reports = Report.objects.select_related("project", "study").defer("content", "search_text")
    return reports.prefetch_related(Prefetch("worksheets", covered, "covered")).order_by("-id")  # type: ignore[no-redef]


def reports_for(user: User) -> QuerySet[Report]:
    """A client's login sees the issued reports of its own projects. Every way to a report goes through this."""
    if READ.held_by(user):
        return listed_reports()
    return listed_reports().filter(project__client__logins__person=user).exclude(issued_at=None)
