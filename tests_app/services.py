from django.db.models import Exists, OuterRef

from core import audit, clock, guards
from core.editing import current
from core.evaluation import evaluate
from core.models import Event, Status, User, Worksheet
from core.permissions import REVIEW
from core.refusals import Refused, WrongState, given_reason
from core.services.worksheets import refresh_draft, start_worksheet, store, touch
from core.sources import Source
from core.transactions import writing
from equipment import gate
from equipment.models import Calibration, Item, Service
from samples.models import Sample
from standards.declaration import EquipmentLink, Method, ResultLink
from standards.shape import Readings
from tests_app.models import LabTest
from tests_app.offered import offered_method, units_for
from tests_app.result_links import on_offer

LOOKED_BACK_OVER = 200  # of the lab's latest sheets of a method


@writing()
def start_test(actor: User, sample: Sample, method: str, readings: object = None, units: object = None) -> LabTest:
    declared, test = offered_method(method), LabTest(sample=sample, project=sample.project, method=method)
    if declared.on_site:
        raise Refused.at("sample", "A day of field tests has no sample. Name its project.")
    defaults = last_used(actor, declared)
    for link in declared.entries.values():
        if isinstance(link, ResultLink) and link.preselected and (offered := on_offer(test, link)):
            defaults[link.name] = offered[0][0]
    return start_worksheet(actor, test, defaults, readings, units_for(sample.project, units))


def last_used(actor: User, method: Method) -> Readings:
    """The equipment that this person last named on a sheet of this method."""
    names = [name for name, entry in method.entries.items() if isinstance(entry, EquipmentLink)]
    latest = Worksheet.objects.filter(method=method.id).order_by("-updated_at")[:LOOKED_BACK_OVER]
    has_hand = Exists(Worksheet.entered_by.through.objects.filter(worksheet=OuterRef("pk"), user=actor))
    own = Worksheet.objects.filter(has_hand, pk__in=latest.values("pk")).order_by("-updated_at")
    recent = own.values_list("readings", flat=True)[:5]
    named = {name: readings[name] for readings in reversed(recent) for name in names if readings.get(name)}
    usable = Item.objects.filter(number__in=named.values(), status=Service.IN_SERVICE).values_list("number", flat=True)
    return {name: number for name, number in named.items() if number in usable}


@writing()
def move_test(actor: User, test: LabTest, sample: Sample, reason: str, version: int | None = None) -> LabTest:
    """For readings that were entered against the wrong sample."""
    test = current(test, version)
    guards.may_edit(actor, test)
    reason, before = given_reason(reason), test.sample
    if before is None:
        raise WrongState(f"{test} was made on site, and has no sample.")
    if sample == before:
        raise Refused.at("sample", f"{test} is on {sample} already.")
    test.sample, test.project = sample, sample.project
    touch(test)
    store(test)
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
    is_item = event.subject_type == Item.noun
    item = event.subject_id if is_item else Calibration.objects.get(pk=event.subject_id).item_id
    for test in LabTest.objects.filter(status=Status.DRAFT, uses__item=item).distinct():
        refresh_draft(test, event)
