"""The summaries that a project has issued, and how each stands against today's results."""

from dataclasses import dataclass

from django.db.models import Exists, F, OuterRef, QuerySet

from core.models import Worksheet
from core.models.worksheet import OUTDATED
from reports.models import Report
from reports.summary.scope import Scope
from samples.models import Project
from tests_app.models import LabTest


def latest_revisions(project: Project) -> QuerySet[Report]:
    """Give the last revision of each of its summaries, the newest first."""
    return project.reports.filter(kind=Report.Kind.SUMMARY, replaced_by=None).order_by("-pk")


def withdrawn_with_a_test(project: Project) -> QuerySet[Report]:
    """Give the summaries that fell with one of their tests, and that no revision replaces."""
    withdrawn = latest_revisions(project).filter(status=Report.Standing.WITHDRAWN)
    links = Report.draws_on.through.objects.filter(report=OuterRef("pk"), worksheet__status__in=OUTDATED)
    return withdrawn.filter(Exists(links))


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
    outdated: list[Worksheet]  # its amended or withdrawn tests, if it is worth issuing again
    newer: int  # how many signed tests it would cover today, and does not


def standings(reports: QuerySet[Report], most: int) -> list[Standing]:
    found = reports.defer("content", "search_text").annotate(stored_scope=F("content__scope"))[:most]
    return [_standing_of(report, Scope.model_validate(report.stored_scope)) for report in found]


def _standing_of(report: Report, scope: Scope) -> Standing:
    today = scope.among(LabTest.objects.filter(project=report.project_id))
    if report.status == Report.Standing.CURRENT:
        return Standing(report, scope, [], today.exclude(pk__in=report.draws_on.values("pk")).count())
    # There is nothing to issue again if no result is left, or if other summaries now hold them all.
    current = Report.objects.filter(project=report.project_id, kind=report.kind, status=Report.Standing.CURRENT)
    held = Report.draws_on.through.objects.filter(report__in=current).values("worksheet")
    if not today.exclude(pk__in=held).exists():
        return Standing(report, scope, [], 0)
    outdated = report.draws_on.filter(status__in=OUTDATED).only("kind", "number", "revision", "status")
    return Standing(report, scope, list(outdated.order_by("number")), 0)
