"""The reviews that open when a test is amended or withdrawn, or when details that were printed are edited."""

from django.db.models import Q

from core.models import Event, Pin, Status, User, Worksheet
from core.worksheets.retaking import values_taken
from tests_app.impact.cases import Outcome, add_cases, move_cases, open_review
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview
from tests_app.impact.printed_details import edited_details, is_printed, records_that_print
from tests_app.models import LabTest
from tests_app.mold_masses import took_a_mass_from

Cause = ImpactReview.Cause


def consider_source(actor: User | None, test: LabTest) -> None:
    """This test was just withdrawn, or is a revision that was just signed. Other work may have taken its values."""
    pins = Pin.objects.filter(source__number=test.number, worksheet__status=Status.APPROVED)
    waiting = waiting_on(test)
    reached: dict[int, int | None] = {
        pin.worksheet_id: pin.source_id
        for pin in pins.select_related("worksheet__test", "source").order_by("worksheet")
        if pin.worksheet_id not in waiting and _is_affected(pin, test)
    }
    reached |= dict.fromkeys(took_a_mass_from(test))
    if reached:
        add_cases(actor, open_review_of(actor, test), reached)


def open_review_of(actor: User | None, test: Worksheet) -> ImpactReview:
    """Give the latest signed revision of a test, which is withdrawn or is an amendment."""
    if test.status == Status.WITHDRAWN:
        return open_review(actor, source=test, cause=Cause.TEST_WITHDRAWN)
    return open_review(actor, source=test.replaces, cause=Cause.TEST_AMENDED)


def waiting_on(test: Worksheet) -> set[int]:
    """Find the records whose undecided case is already about this test. They need no second one."""
    about_it = Q(source__number=test.number) | Q(cases__worksheet__number=test.number)
    reviews = ImpactReview.objects.filter(about_it).exclude(cause=Cause.EDITED).values("pk")
    cases = ImpactCase.objects.filter(review__in=reviews, outcome__in=UNDECIDED)
    return set(cases.values_list("worksheet", flat=True))


def _is_affected(pin: Pin, test: LabTest) -> bool:
    """An amendment that changes nothing that was taken from it, such as one to a remark, leaves the work alone."""
    if test.status == Status.WITHDRAWN:
        return True
    record = pin.worksheet.record
    now = values_taken(record, pin.source, test)
    if now == values_taken(record, pin.source, pin.source):
        return False
    assert test.replaces is not None
    return test.replaces.status == Status.WITHDRAWN or now != values_taken(record, pin.source, test.replaces)


def consider_edit(event: Event) -> None:
    """Open a case for each signed record that printed other details, and close those that are right again."""
    noun = event.subject_type
    if not is_printed(noun, (change["field"] for change in event.changes)):
        return
    records = records_that_print(noun, event.subject_id).defer("readings", "answer", "sources", "analysis")
    differing = {record.pk for record in records.iterator() if edited_details(record, noun)}
    about_it = {"review__edit__subject_type": noun, "review__edit__subject_id": event.subject_id}
    undecided = list(ImpactCase.objects.filter(outcome__in=UNDECIDED, **about_it).order_by("pk"))
    restored = [case for case in undecided if case.outcome == Outcome.OPEN and case.worksheet_id not in differing]
    move_cases(
        event.actor, restored, Outcome.UNAFFECTED, "The details are again as it printed them.", is_decision=False
    )
    if new := differing - {case.worksheet_id for case in undecided}:
        add_cases(event.actor, open_review(event.actor, edit=event, cause=Cause.EDITED), dict.fromkeys(sorted(new)))
