"""What the list of reports exports."""

from django.db.models import QuerySet

from core.audit.past_values import Edits, event_ids
from core.spreadsheets.exports import Columns
from reports.models import Report
from samples.models import Project

REPORTS: Columns = {
    "Number": "number",
    "Revision": "revision",
    "Title": "title",
    "Subject": "subject",
    "Project": "project.name",
    "Covers": lambda report: report.study or ", ".join(record.label for record in report.covered),
    "Result": lambda report: ", ".join(record.headline for record in report.covered),
    "Status": "get_status_display",
    "Issued": "issued_at",
    "SHA-256": "sha256",
    "Under review": "under_review",
}


def reports(listed: QuerySet[Report]) -> Columns:
    """A report's project has the name that the report printed."""
    edits = Edits(Project, listed.order_by().values("project"))
    created = event_ids(Report.noun, "created", listed.filter(project__in=edits.edited_ids))

    def project_name(report: Report) -> str | None:
        if report.project is None:
            return None
        return edits.as_at(report.project, created.get(report.pk)).name

    return {**REPORTS, "Project": project_name}
