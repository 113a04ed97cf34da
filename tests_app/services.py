from collections.abc import Iterable, Sequence
from typing import Unpack

from core import audit
from core.accounts.permissions import REVIEW
from core.models import Event, Status, User
from core.records import clock
from core.records.editing import current
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from core.worksheets import guards
from core.worksheets.evaluation import evaluate
from core.worksheets.services import new_worksheet, refresh_draft, start_worksheet, start_worksheets, store, touch
from core.worksheets.sources import Source
from equipment import gate
from equipment.ledger import used
from equipment.models import Item, Service, item_of
from equipment.standing import Register
from samples.models import Sample
from samples.services import mark_tested
from standards.declaration import Choice, EquipmentLink, Method, ResultLink
from standards.shape import Readings
from tests_app.models import LabTest
from tests_app.offered import offered_method, units_for, units_on_page
from tests_app.result_links import on_offer
from tests_app.work.planning import Plan, log_first_plans, plan_new


@writing()
def start_test(
    actor: User, sample: Sample, method: str, readings: object = None, units: object = None, **plan: Unpack[Plan]
) -> LabTest:
    test = new_test_on(sample := current(sample, None), method, plan)
    defaults = last_used(actor, test.declaration)
    offered = on_offer(test)
    for link in test.declaration.readings_of(ResultLink):
        if link.preselected and offered[link.name]:
            defaults[link.name] = offered[link.name][0][0]
    mark_tested(sample)
    start_worksheet(actor, test, defaults, readings, units_for(sample.project, units))
    log_first_plans(actor, [test])
    return test


@writing()
def start_first_tests(
    actor: User, samples: Sequence[Sample], methods: Sequence[str], *, on_page: bool = False
) -> list[LabTest]:
    """Start blank tests, on samples that are too new to have a result for them to take."""
    tests = [new_test_on(sample, method, Plan()) for sample in samples for method in methods]
    start_blank_tests(actor, tests, on_page=on_page)
    return tests


def start_blank_tests(actor: User, tests: Sequence[LabTest], *, on_page: bool) -> None:
    """Number and store what `new_test_on` made. The calling service must hold the transaction."""
    methods = {test.method for test in tests}
    register = Register(_in_service(number for method in methods for number in _named(actor, method).values()))
    for test in tests:
        test.register = register
        asked = units_on_page(actor, test.project, test.method) if on_page else None
        equipment = last_used(actor, test.declaration, register.items)
        new_worksheet(actor, test, equipment, None, units_for(test.project, asked))
    if tests:
        start_worksheets(actor, tests)
        log_first_plans(actor, tests)


def new_test_on(sample: Sample, method: str, plan: Plan) -> LabTest:
    if offered_method(method).on_site:
        raise Refused.at("sample", "A day of field tests has no sample. Name its project.")
    test = LabTest(sample=sample, project=sample.project, method=method)
    plan_new(test, plan)
    return test


def _named(actor: User, method: str) -> Readings:
    return dict(actor.last_used.get(method, {}))


def _in_service(numbers: Iterable[str]) -> Iterable[Item]:
    return Item.objects.filter(number__in=set(numbers), status=Service.IN_SERVICE)


def last_used(
    actor: User, method: Method, usable: Iterable[Item] | None = None, chosen: Readings | None = None
) -> Readings:
    """The equipment that this person last named on a sheet of this method, if it is still in service.

    An item that only some procedures use is given only if `chosen`, the new sheet's own readings, calls for it.
    """
    named = _named(actor, method.id)
    numbers = {item.number for item in (_in_service(named.values()) if usable is None else usable)}
    wanted = {link.name for link in method.readings_of(EquipmentLink) if _is_called_for(link, method, chosen or {})}
    return {name: number for name, number in named.items() if number in numbers and name in wanted}


def _is_called_for(link: EquipmentLink, method: Method, chosen: Readings) -> bool:
    if not link.shown_when:
        return True
    name, *values = link.shown_when
    choice = method.entries.get(name)
    default = choice.default if isinstance(choice, Choice) else ""
    return chosen.get(name, default) in values


@writing()
def move_test(actor: User, test: LabTest, sample: Sample, reason: str, version: int | None = None) -> LabTest:
    """For readings that were entered against the wrong sample."""
    test = current(test, version)
    guards.may_edit(actor, test)
    reason = given_reason(reason)
    before = test.sample
    if before is None:
        raise WrongState(f"{test} was made on site, and has no sample.")
    if sample == before:
        raise Refused.at("sample", f"{test} is on {sample} already.")
    test.sample = sample
    test.project = sample.project
    touch(test)
    store(test)
    mark_tested(sample)
    mark_tested(before, before.tests.exists())
    test.entered_by.add(actor)
    audit.log(actor, "moved", test, [audit.change("sample", before.number, sample.number)], reason)
    audit.log(actor, "test-moved-away", before, [audit.change("test", test.label, None)], reason)
    audit.log(actor, "test-moved-here", sample, [audit.change("test", None, test.label)], reason)
    return test


@writing()
def waive_equipment(actor: User, test: LabTest, reason: str, version: int | None = None) -> LabTest:
    """Let a draft be submitted although its equipment was unfit, as that stands now. The report prints the reason."""
    REVIEW.require(actor)
    test = current(test, version)
    guards.may_edit(actor, test)
    unfit = unfit_equipment(test)
    if unfit and not any(map(gate.can_be_waived, unfit)):
        raise WrongState(f"The calibration of {unfit[0].number} failed its own check, so there is no value to waive.")
    unfit = list(filter(gate.can_be_waived, unfit))
    if not unfit:
        raise WrongState(f"{test} has no unfit equipment to waive.")
    if test.day(test.declaration.date_reading) is None:
        raise WrongState(f"Date {test} first: a waiver holds for the day on which the equipment was used.")
    return add_waivers(actor, test, unfit, given_reason(reason))


def unfit_equipment(test: LabTest) -> list[Source]:
    return [source for source in evaluate(test).sources if source.faults and source.state == "bad"]


def add_waivers(actor: User, test: LabTest, unfit: list[Source], reason: str) -> LabTest:
    signed = {"by": actor.name, "at": clock.now().isoformat(), "reason": reason}
    test.waivers = [*test.waivers, *(gate.waiver_terms(source) | signed for source in unfit)]
    touch(test)
    store(test)
    audit.log(
        actor,
        "waived",
        test,
        [audit.change(source.number, None, "; ".join(source.faults.values())) for source in unfit],
        reason,
    )
    return test


def refresh_drafts(event: Event) -> None:
    """An item or its calibration has changed, so the drafts that use it may come to something else in lists."""
    for test in LabTest.objects.filter(used(item_of(event).pk), status=Status.DRAFT):
        refresh_draft(test, event)
