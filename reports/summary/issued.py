"""The summaries that a project has issued, and how each stands against today's results."""

from dataclasses import dataclass

from django.db.models import F, QuerySet

from core.models import Status, Worksheet
from reports.models import Report
from reports.summary.scope import Scope
from samples.models import Project
from tests_app.models import LabTest


def latest_revisions(project: Project) -> QuerySet[Report]:
    """Give the last revision of each of its summaries, the newest first."""
    return project.reports.filter(kind=Report.Kind.SUMMARY, replaced_by=None).order_by("-pk")


def last_issued(project: Project, scope: Scope) -> Report | None:
    """Summaries of the same methods and dates are revisions of one report."""
    for pk, stored in latest_revisions(project).values_list("pk", F("content__scope")):
        if Scope.model_validate(stored) == scope:
            return Report.objects.get(pk=pk)
    return None


@dataclass
class Standing:
    report: Report
    scope: Scope
    outdated: list[Worksheet]  # the tests in it that have since been amended or withdrawn
    newer: int  # how many signed tests it would cover today, and does not


def standings(reports: QuerySet[Report], most: int) -> list[Standing]:
    found = reports.defer("content", "search_text").annotate(stored_scope=F("content__scope"))[:most]
    return [_standing_of(report, Scope.model_validate(report.stored_scope)) for report in found]


def _standing_of(report: Report, scope: Scope) -> Standing:
    if report.status == Report.Standing.CURRENT:
        today = scope.among(LabTest.objects.filter(project=report.project_id))
        return Standing(report, scope, [], today.exclude(pk__in=report.draws_on.values("pk")).count())
    outdated = report.draws_on.exclude(status=Status.APPROVED).only("kind", "number", "revision", "status")
    return Standing(report, scope, list(outdated.order_by("number")), 0)
