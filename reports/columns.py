"""What the list of reports exports."""

from core.spreadsheets.exports import Columns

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
}
