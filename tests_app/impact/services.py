from collections.abc import Iterable
from datetime import date

from django.db.models import QuerySet

from core import audit, clock
from core.editing import current
from core.models import Event, Status, User
from core.numbering import next_number_this_year
from core.permissions import REVIEW
from core.refusals import Refused, given_reason
from core.services import signoff
from core.services.worksheets import store
from core.transactions import writing
from equipment.models import Calibration
from equipment.standing import approved_calibrations
from tests_app.impact.forecast import forecast, new_calibration
from tests_app.models import ImpactCase, ImpactReview, LabTest
from tests_app.services import add_waivers, unfit_equipment

Outcome = ImpactCase.Outcome
LIVE = (Status.DRAFT, Status.SUBMITTED, Status.APPROVED)


def _place(calibration: Calibration) -> tuple[object, ...]:
    return (calibration.performed_on, calibration.begun_at)


def consider_calibration(event: Event) -> None:
    """Open a review if this calibration, just signed or withdrawn, puts earlier work in doubt."""
    calibration = Calibration.objects.get(pk=event.subject_id)
    earlier = [
        each
        for each in approved_calibrations([calibration.item])[calibration.item_id]
        if _place(each) < _place(calibration)
    ]
    replaced = Calibration.objects.filter(pk=calibration.replaces_id or 0, status=Status.SUPERSEDED).first()
    lost = set(earlier[-1].fit_for if earlier else ()) - set(calibration.fit_for)
    last_good = next((each.performed_on for each in reversed(earlier) if not each.has_failed), None)
    if calibration.status == Status.WITHDRAWN:
        cause, since = ImpactReview.Cause.WITHDRAWN, last_good
    elif replaced and (replaced.measured, replaced.performed_on) == (calibration.measured, calibration.performed_on):
        return
    elif calibration.has_failed or lost:
        cause, since = ImpactReview.Cause.FAILED, last_good
    elif replaced:
        cause, since = (
            ImpactReview.Cause.CORRECTED,
            min(filter(None, (replaced.performed_on, calibration.performed_on))),
        )
    else:
        return
    number = next_number_this_year("IR")
    review = ImpactReview.objects.create(
        number=number, item=calibration.item, calibration=calibration, cause=cause, since=since
    )
    audit.log(event.actor, "opened", review, reason=f"{calibration} of {calibration.item}: {cause}")
    _gather(review, _in_doubt(review))
    _settle(event.actor, review)


def _in_doubt(review: ImpactReview) -> QuerySet[LabTest]:
    """From the last good calibration to the next good one, both days included."""
    good = (each for each in approved_calibrations([review.item])[review.item_id] if not each.has_failed)
    until = next((each.performed_on for each in good if _place(each) > _place(review.calibration)), None)
    days = (review.since or date.min, until or date.max)
    return LabTest.objects.filter(status__in=LIVE, uses__item=review.item, uses__used_on__range=days).distinct()


def _gather(review: ImpactReview, tests: QuerySet[LabTest]) -> bool:
    """One case for each test, on its earliest revision that still stands."""
    listed, added = set(review.cases.values_list("test__number", flat=True)), []
    for pk, number in tests.order_by("revision", "pk").values_list("pk", "number"):
        if number not in listed:
            listed.add(number)
            added.append(ImpactCase(review=review, test_id=pk))
    return bool(ImpactCase.objects.bulk_create(added))


def consider_test(event: Event) -> None:
    """A test entered late, and dated before the calibration that raised the doubt, joins its review."""
    for review in ImpactReview.objects.filter(item__uses__worksheet=event.subject_id).distinct():
        late = _in_doubt(review).filter(pk=event.subject_id, performed_on__lt=review.calibration.performed_on)
        if review.cause == ImpactReview.Cause.FAILED and _gather(review, late):
            audit.log(event.actor, "test-added", review, [audit.change("test", None, event.subject_label)])
            _settle(event.actor, review)


def follow_test(event: Event) -> None:
    """A test that is withdrawn, cancelled or replaced needs no more deciding. A dropped amendment does."""
    test = LabTest.objects.get(pk=event.subject_id)
    for case in test.impact_cases.filter(outcome=Outcome.OPEN):
        if test.status == Status.SUPERSEDED:
            case.test = LabTest.objects.get(replaces=test, status__in=LIVE)
            case.save()
        else:
            _close(event.actor, case, Outcome.DROPPED, event.reason)
    if test.status == Status.CANCELLED and test.replaces_id:
        for case in ImpactCase.objects.filter(
            test=test.replaces_id, test__status=Status.APPROVED, outcome=Outcome.AMENDED
        ):
            _close(event.actor, case, Outcome.OPEN, "Its amendment was cancelled.")


def _open_cases(review: ImpactReview, tests: Iterable[int]) -> list[ImpactCase]:
    wanted = set(tests)
    cases = list(review.cases.filter(test__in=wanted, outcome=Outcome.OPEN))
    if not wanted or len(cases) != len(wanted):
        raise Refused.at("tests", "Choose tests that are still open in this review.")
    return cases


@writing()
def close_as_unaffected(actor: User, review: ImpactReview, tests: Iterable[int], reason: str) -> ImpactReview:
    REVIEW.require(actor)
    reason = given_reason(reason)
    for case in _open_cases(review, tests):
        _close(actor, case, Outcome.UNAFFECTED, reason)
    return current(review, None)


@writing()
def amend_for_impact(actor: User, review: ImpactReview, test: int, reason: str) -> LabTest:
    """Start an amendment that is worked out with the item's new calibration, and says so."""
    REVIEW.require(actor)
    (case,) = _open_cases(review, [test])
    draft = signoff.amend(actor, case.test, reason)
    if calibration := new_calibration(review):
        draft.later_calibrations = {**draft.later_calibrations, review.item.number: calibration.pk}
        store(draft)
        audit.log(actor, "calibration-applied", draft, [audit.change(review.item.number, None, calibration.label)])
    if unfit := [source for source in unfit_equipment(draft) if source.item == review.item_id]:
        add_waivers(actor, draft, unfit, f"amended under impact review {review}.")
    _close(actor, case, Outcome.AMENDED, draft.amendment_reason)
    return draft


def _close(actor: User | None, case: ImpactCase, outcome: str, reason: str) -> None:
    review, change = case.review, audit.change(case.test.label, case.outcome, outcome)
    seen = forecast(case.test, review, new_calibration(review))
    case.outcome, case.reason, case.forecast = outcome, reason, seen and seen.model_dump()
    case.closed_by, case.closed_at = (None, None) if outcome == Outcome.OPEN else (actor, clock.now())
    case.save()
    audit.log(actor, "decided", review, [change], reason)
    audit.log(actor, "impact-reviewed", case.test, [audit.change(review.number, None, outcome)], reason)
    _settle(actor, review)


def _settle(actor: User | None, review: ImpactReview) -> None:
    review.refresh_from_db()
    is_done = not review.cases.filter(outcome=Outcome.OPEN).exists()
    if is_done != (review.closed_at is not None):
        review.closed_at = clock.now() if is_done else None
        audit.log(actor, "closed" if is_done else "reopened", review)
    review.version += 1
    review.save()
