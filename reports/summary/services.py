"""Issuing a summary. From then on it is a report like any other that gathers signed tests."""

from core import audit, jobs
from core.accounts.passwords import prove
from core.accounts.permissions import REVIEW
from core.models import User
from core.records.numbering import next_number_this_year
from core.records.refusals import Stale, given_reason
from core.records.transactions import writing
from reports.models import Report
from reports.services import retire
from reports.summary.content import TITLE, Coverage, content_of
from reports.summary.issued import last_issued
from reports.summary.scope import Scope
from reports.tasks import issue_report
from reports.under_review import settle
from samples.models import Project


def issue_summary(
    actor: User, project: Project, scope: Scope, password: str, reason: str = "", seen: str = ""
) -> Report:
    """It replaces an earlier one of the same scope, and then needs a reason. `seen` is the hash that was looked at."""
    REVIEW.require(actor)
    prove(actor, password)
    return authorise_summary(actor, project, scope, reason, seen)


@writing()
def authorise_summary(actor: User, project: Project, scope: Scope, reason: str = "", seen: str = "") -> Report:
    """Issue it, once the supervisor has proved who they are."""
    coverage = Coverage(project, scope)
    coverage.require_reportable()
    if seen and seen != coverage.content_hash:
        raise Stale("The results changed after you opened the summary. Look at it again before you issue it.")
    earlier = last_issued(project, scope)
    reason = given_reason(reason) if earlier else ""
    content = content_of(project, coverage)
    report = Report.objects.create(
        kind=Report.Kind.SUMMARY,
        number=earlier.number if earlier else next_number_this_year("R"),
        revision=earlier.revision + 1 if earlier else 1,
        replaces=earlier,
        title=TITLE,
        subject=content["covers"],
        project=project,
        content={**content, "reason": reason, "authorised_by": actor.name},
    )
    report.draws_on.set(list(coverage.under_review))
    if earlier and earlier.status == Report.Standing.CURRENT:
        retire(actor, earlier, Report.Standing.SUPERSEDED, reason)
    audit.log(actor, "created", report, [audit.change("covers", None, report.subject)], reason, report.evidence)
    settle(actor, report)
    jobs.enqueue(issue_report, report.job_key, report_id=report.pk)
    return report
