"""The reports' part of `subgrade verify`."""

from collections.abc import Iterator

from core.audit.verification import file_fault, last_evidence, logged_states
from reports.models import Report


def report_faults() -> Iterator[str]:
    expected = last_evidence(Report.noun, ("created", "issued"))
    states = logged_states((Report.noun,), (Report.Standing.SUPERSEDED, Report.Standing.WITHDRAWN))
    for report in Report.objects.iterator(200):
        if report.status != (logged := states.get(report.pk, Report.Standing.CURRENT)):
            yield f"Report {report} is marked {report.status}, but its history says {logged}."
        if expected.pop(report.pk, ("", ""))[0] != report.evidence:
            yield f"Report {report} was altered, or does not refer to the file that was issued."
        if report.issued_at:
            yield from file_fault(f"The PDF of report {report}", report.sha256)
    for _, label in expected.values():
        yield f"Report {label} is missing."
