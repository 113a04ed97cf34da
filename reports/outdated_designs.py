"""The keeper of `Report.outdated_because`, which says that a study no longer gives the answer that was issued."""

from django.db.models import QuerySet

from core import audit
from core.models import Event, User
from core.records.transactions import writing
from reports.models import Report
from reports.under_review import settle
from standards.lime.design_changes import changed_answer
from standards.lime.mix_design import MixDesign
from tests_app.lime.design import design_of

TARGET_FIELDS = {"target_strength", "target_unit", "target_age"}


def follow_test(event: Event) -> None:
    """A test was approved or withdrawn."""
    _compare(event.actor, Report.objects.filter(study__tests=event.subject_id))


def follow_target(event: Event) -> None:
    """A project was edited."""
    if any(change["field"] in TARGET_FIELDS for change in event.changes):
        _compare(event.actor, Report.objects.filter(study__sample__project=event.subject_id))


def compare_all() -> None:
    """This finds the designs whose answer changed under version 0.1.0, which did not follow them."""
    _compare(None, Report.objects.filter(kind=Report.Kind.MIX_DESIGN))


def _compare(actor: User | None, reports: QuerySet[Report]) -> None:
    for pk in list(reports.filter(status=Report.Standing.CURRENT).values_list("pk", flat=True)):
        _compare_one(actor, pk)


@writing()
def _compare_one(actor: User | None, pk: int) -> None:
    report = Report.objects.select_related("study__sample__project").get(pk=pk)
    if report.status != Report.Standing.CURRENT or report.study is None:
        return
    because = changed_answer(MixDesign.model_validate(report.content["design"]), design_of(report.study).design)
    if because == report.outdated_because:
        return
    report.outdated_because = because
    report.version += 1
    report.save(update_fields=["outdated_because", "version"])
    audit.log(actor, "answer-changed" if because else "answer-restored", report, reason=because)
    settle(actor, report)
