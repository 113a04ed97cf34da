"""Promising a test for a date and assigning it to a person. Neither touches its version or what is signed."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import TypedDict, Unpack

from core import audit
from core.accounts.permissions import RECORD
from core.models import Event, Status, User
from core.models.worksheet import BULKY, LIVE
from core.records import clock
from core.records.editing import current
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from samples.models import Sample
from samples.promises import PLAN_FIELDS, assignee_fault, promise_fault, working_days_after
from tests_app.models import LabTest
from tests_app.work.stages import NEVER_SIGNED

MOST_AT_ONCE = 500


class Plan(TypedDict, total=False):
    """What is left out stays as it is, or for a new test is the usual. None clears it."""

    promised_on: date | None
    assigned_to: User | None


def check_plan(plan: Plan) -> None:
    if fault := promise_fault(plan.get("promised_on")):
        raise Refused.at("promised_on", fault)
    if fault := assignee_fault(plan.get("assigned_to")):
        raise Refused.at("assigned_to", fault)


def plan_new(test: LabTest, plan: Plan, curing_days: int = 0) -> None:
    """Give a test that is about to be started what was asked for, or else its sample's or its project's usual."""
    check_plan(plan)
    if "promised_on" in plan:
        test.promised_on = plan["promised_on"]
    else:
        test.promised_on = _usual_date(test, curing_days)
    if "assigned_to" in plan:
        test.assigned_to = plan["assigned_to"]
    elif test.sample and not assignee_fault(test.sample.assigned_to):
        test.assigned_to = test.sample.assigned_to


def _usual_date(test: LabTest, curing_days: int) -> date | None:
    sample = test.sample
    if sample and sample.promised_on:
        return sample.promised_on
    days = test.project.turnaround_days
    if days is None:
        return None
    today = clock.today()
    if sample is None or curing_days:
        return working_days_after(today + timedelta(days=curing_days), days)
    from_receipt = working_days_after(clock.date_of(sample.received_at), days)
    if from_receipt < today and sample.tests.filter(status=Status.APPROVED).exists():
        # Further work on a sample that has been reported is a new order.
        return working_days_after(today, days)
    return from_receipt


def log_first_plans(actor: User, tests: Sequence[LabTest]) -> None:
    """Put into the history what tests were started with."""
    blank = dict.fromkeys(PLAN_FIELDS)
    planned = [test for test in tests if test.promised_on or test.assigned_to_id]
    if planned:
        audit.log_all([_event(actor, test, blank) for test in planned])


@writing()
def plan_test(actor: User, test: LabTest, version: int | None = None, **plan: Unpack[Plan]) -> LabTest:
    plan_tests(actor, [current(test, version).pk], **plan)
    return current(test, None)


@writing()
def plan_tests(actor: User, ids: Sequence[int], **plan: Unpack[Plan]) -> list[LabTest]:
    """Change all of them or none, and give those that changed. A signed test and its amendment change together."""
    RECORD.require(actor)
    if not 0 < len(ids) <= MOST_AT_ONCE:
        raise Refused.at("tests", f"Choose from 1 to {MOST_AT_ONCE} tests.")
    named = LabTest.objects.only("number", "revision", "status").in_bulk(ids)
    for pk in ids:
        if pk not in named:
            raise Refused.at("tests", f"There is no test with the id {pk}.")
        may_plan(actor, named[pk])
    revisions = LabTest.objects.filter(number__in={test.number for test in named.values()}, status__in=LIVE)
    return _apply(actor, list(revisions.select_related("assigned_to").defer(*BULKY).order_by("pk")), plan)


def may_plan(actor: User, test: LabTest) -> None:
    RECORD.require(actor)
    if test.status not in LIVE:
        raise WrongState(f"{test} is {test.status}, so its date and its person can no longer be changed.")


def follow_sample(event: Event) -> None:
    """A sample's date or person was edited, so its tests that are not yet signed take the new one."""
    edited = {change["field"] for change in event.changes}
    if edited.isdisjoint(PLAN_FIELDS):
        return
    sample = Sample.objects.get(pk=event.subject_id)
    plan = Plan()
    if "promised_on" in edited:
        plan["promised_on"] = sample.promised_on
    if "assigned_to" in edited:
        plan["assigned_to"] = sample.assigned_to
    _apply(event.actor, list(sample.tests.filter(NEVER_SIGNED).defer(*BULKY).order_by("pk")), plan)


def _apply(actor: User | None, tests: list[LabTest], plan: Plan) -> list[LabTest]:
    person = plan.get("assigned_to")
    if person and all(test.assigned_to_id == person.pk for test in tests):
        # Someone who has left may keep their work while its date changes.
        plan = plan.copy()
        del plan["assigned_to"]
    check_plan(plan)
    changed = [test for test in tests if any(getattr(test, name) != value for name, value in plan.items())]
    events = []
    for test in changed:
        before = _in_words(test)
        for name, value in plan.items():
            setattr(test, name, value)
        events.append(_event(actor, test, before))
    if changed:
        LabTest.objects.filter(pk__in=[test.pk for test in changed]).update(**plan)
        audit.log_all(events)
    return changed


def _in_words(test: LabTest) -> dict[str, str | None]:
    return {
        "promised_on": test.promised_on.isoformat() if test.promised_on else None,
        "assigned_to": test.assigned_to.name if test.assigned_to else None,
    }


def _event(actor: User | None, test: LabTest, before: dict[str, str | None]) -> Event:
    after = _in_words(test)
    changes = [audit.change(name, before[name], after[name]) for name in PLAN_FIELDS if before[name] != after[name]]
    return audit.event_for(actor, "planned", test, changes)
