from typing import Any, Unpack

from core.accounts.permissions import REVIEW
from core.models import Event, Status, User
from core.records import clock, editing
from core.records.refusals import Refused
from core.records.transactions import writing
from core.worksheets.services import refresh_draft, start_worksheet
from samples.models import Project
from standards.field.curve import CURVE
from tests_app.field.models import TERMS, Specification
from tests_app.models import LabTest
from tests_app.offered import offered_method, units_for
from tests_app.result_links import on_offer
from tests_app.services import last_used
from tests_app.work.planning import Plan, log_first_plans, plan_new


@writing()
def start_field_day(
    actor: User, project: Project, method: str, readings: object = None, units: object = None, **plan: Unpack[Plan]
) -> LabTest:
    declared = offered_method(method)
    test = LabTest(project=project, method=method)
    if not declared.on_site:
        raise Refused.at("sample", f"A {declared.name} is made on a sample. Name one.")
    choices = {
        "curve": [label for label, _ in on_offer(test)[CURVE.name]],
        "specification": [each.name for each in project.specifications.all()],
    }
    if not choices["curve"]:
        # With no curve to judge by, the day reports density in place alone.
        choices["specification"] = []
    first = {name: only[0] for name, only in choices.items() if len(only) == 1}
    defaults = {**last_used(actor, declared), "tested_on": str(clock.today()), "tests": [first]}
    chosen = units_for(project, units, inch_pound={"density": "lb/ft3", "length": "in"}, si={"density": "kg/m3"})
    plan_new(test, plan)
    start_worksheet(actor, test, defaults, readings, chosen)
    log_first_plans(actor, [test])
    return test


@writing()
def add_specification(actor: User, **values: Any) -> Specification:
    REVIEW.require(actor)
    return editing.create(actor, Specification(**values), ("project", "name", *TERMS))


@writing()
def edit_specification(actor: User, specification: Specification, version: int, **values: Any) -> Specification:
    """What is signed keeps the terms that it was judged by."""
    REVIEW.require(actor)
    return editing.edit(actor, specification, version, values)


def refresh_field_drafts(event: Event) -> None:
    for test in LabTest.objects.filter(project__specifications=event.subject_id, sample=None, status=Status.DRAFT):
        refresh_draft(test, event)
