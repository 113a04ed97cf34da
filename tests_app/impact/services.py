from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import QuerySet

from core import audit
from core.accounts.permissions import REVIEW
from core.models import Event, Status, User
from core.models.worksheet import LIVE
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_number_this_year
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from core.worksheets import signoff
from core.worksheets.services import store, touch
from equipment.models import Calibration, Upkeep, Use
from equipment.standing import approved_calibrations, standing_of
from standards.calibrations.verdicts import has_same_values, standards_lost
from tests_app.impact.forecast import forecast, new_calibration, place_of
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview
from tests_app.models import LabTest
from tests_app.services import add_waivers, unfit_equipment

Outcome = ImpactCase.Outcome


def consider_calibration(event: Event) -> None:
    """Open a review if this calibration, just signed or withdrawn, puts earlier work in doubt."""
    calibration = Calibration.objects.get(pk=event.subject_id)
    earlier = [
        each
        for each in approved_calibrations([calibration.item])[calibration.item_id]
        if place_of(each) < place_of(calibration)
    ]
    replaced = Calibration.objects.filter(pk=calibration.replaces_id or 0, status=Status.SUPERSEDED).first()
    lost = standards_lost(earlier[-1].fit_for if earlier else (), calibration.fit_for)
    last_good = next((each.performed_on for each in reversed(earlier) if not each.verdict.has_failed), None)
    if calibration.status == Status.WITHDRAWN:
        cause = ImpactReview.Cause.WITHDRAWN
        since = last_good
    elif replaced and _is_unchanged(replaced, calibration):
        return
    elif calibration.has_failed or lost:
        cause = ImpactReview.Cause.FAILED
        since = last_good
    elif replaced:
        cause = ImpactReview.Cause.CORRECTED
        since = min(filter(None, (replaced.performed_on, calibration.performed_on)))
    else:
        return
    review = _open(
        event, f"{calibration}: {cause}", item=calibration.item, calibration=calibration, cause=cause, since=since
    )
    _gather(review, _in_doubt(review))
    _settle(event.actor, review)


def _is_unchanged(before: Calibration, after: Calibration) -> bool:
    """A sand's density and a flask's mass are among the reported values, and not the measured ones."""
    return (
        before.performed_on == after.performed_on
        and has_same_values(before.measured, after.measured)
        and all(after.reported.get(name, {}).get("value") == cell["value"] for name, cell in before.reported.items())
    )


def consider_upkeep(event: Event) -> None:
    """A repair or a loss of service that is recorded late may lie before tests that are already signed."""
    entry = Upkeep.objects.filter(item=event.subject_id).latest("id")
    uses = Use.objects.filter(item=entry.item, used_on__gt=entry.on, worksheet__status=Status.APPROVED)
    cause = "repaired" if entry.what == Upkeep.REPAIR else "status"
    days = [day for day in set(uses.values_list("used_on", flat=True)) if cause in standing_of(entry.item, day).faults]
    if days:
        review = _open(event, entry.note, item=entry.item, cause=ImpactReview.Cause.UPKEEP, since=entry.on)
        _gather(review, LabTest.objects.filter(uses__in=uses.filter(used_on__in=days)).distinct())


def _open(event: Event, reason: str, **values: Any) -> ImpactReview:
    review = ImpactReview.objects.create(number=next_number_this_year("IR"), **values)
    audit.log(event.actor, "opened", review, reason=reason)
    return review


def _in_doubt(review: ImpactReview) -> QuerySet[LabTest]:
    """From the last good calibration to the next good one, both days included."""
    assert review.calibration is not None
    good = (each for each in approved_calibrations([review.item])[review.item_id] if not each.verdict.has_failed)
    until = next((each.performed_on for each in good if place_of(each) > place_of(review.calibration)), None)
    days = (review.since or date.min, until or date.max)
    return LabTest.objects.filter(status__in=LIVE, uses__item=review.item, uses__used_on__range=days).distinct()


def _gather(review: ImpactReview, tests: QuerySet[LabTest]) -> bool:
    """One case for each test, on its earliest revision that still stands."""
    listed = set(review.cases.values_list("test__number", flat=True))
    added = []
    for pk, number in tests.order_by("revision", "pk").values_list("pk", "number"):
        if number not in listed:
            listed.add(number)
            added.append(ImpactCase(review=review, test_id=pk))
    return bool(ImpactCase.objects.bulk_create(added))


def consider_test(event: Event) -> None:
    """A test that is submitted after a failure, and dated before it, joins its review or comes back into it."""
    failures = ImpactReview.objects.filter(item__uses__worksheet=event.subject_id, cause=ImpactReview.Cause.FAILED)
    for review in failures.distinct():
        assert review.calibration is not None
        before = {"uses__item": review.item, "uses__used_on__lt": review.calibration.performed_on}
        late = _in_doubt(review).filter(pk=event.subject_id).filter(**before)
        if _gather(review, late):
            audit.log(event.actor, "test-added", review, [audit.change("test", None, event.subject_label)])
            _settle(event.actor, review)
        for test in late:
            for case in review.cases.filter(test__number=test.number, outcome=Outcome.DROPPED):
                case.test = test
                _close(event.actor, case, Outcome.OPEN, "It was submitted again.")


def follow_test(event: Event) -> None:
    """A case ends when its amendment is signed or its test is given up, and opens again if the amendment is dropped."""
    test = LabTest.objects.get(pk=event.subject_id)
    undecided = ImpactCase.objects.filter(test__number=test.number, outcome__in=UNDECIDED)
    for case in undecided.select_related("test"):
        if test.status == Status.APPROVED:
            _close(event.actor, case, Outcome.AMENDED, case.reason)
        elif case.test.status in LIVE:
            if case.outcome == Outcome.AMENDING:
                _close(event.actor, case, Outcome.OPEN, "Its amendment was cancelled.")
        elif case.test.successor is None:
            _close(event.actor, case, Outcome.DROPPED, event.reason)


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
    """Have the test worked out with the item's new calibration: as an amendment, or as a draft if it is unsigned."""
    REVIEW.require(actor)
    (case,) = _open_cases(review, [test])
    reason = given_reason(reason)
    calibration = new_calibration(review)
    if calibration and not calibration.verdict.is_sound:
        raise WrongState(
            f"{calibration} gives no value to amend with, as {calibration.verdict.reason}. "
            f"Calibrate {review.item} again first."
        )
    draft = LabTest.objects.get(pk=(case.test.successor or case.test).pk)
    _close(actor, case, Outcome.AMENDING, reason)
    if draft.status == Status.SUBMITTED:
        draft = signoff.send_back(actor, draft, reason)
    elif draft.status != Status.DRAFT:
        draft = signoff.amend(actor, draft, reason)
    if calibration:
        draft.later_calibrations = {**draft.later_calibrations, review.item.number: calibration.pk}
        touch(draft)
        store(draft)
        audit.log(actor, "calibration-applied", draft, [audit.change(review.item.number, None, calibration.label)])
    if unfit := [source for source in unfit_equipment(draft) if source.item == review.item_id]:
        add_waivers(actor, draft, unfit, f"amended under impact review {review}.")
    return draft


def _close(actor: User | None, case: ImpactCase, outcome: str, reason: str) -> None:
    review = case.review
    change = audit.change(case.test.label, case.outcome, outcome)
    if case.outcome == Outcome.OPEN:
        seen = forecast(case.test, review, new_calibration(review))
        case.forecast = seen and seen.model_dump()
        case.closed_by = actor
        case.closed_at = clock.now()
    if outcome == Outcome.OPEN:
        case.closed_by = case.closed_at = None
    case.outcome = outcome
    case.reason = reason
    case.save()
    audit.log(actor, "decided", review, [change], reason)
    audit.log(actor, "impact-reviewed", case.test, [audit.change(review.number, None, outcome)], reason)
    _settle(actor, review)


def _settle(actor: User | None, review: ImpactReview) -> None:
    review.refresh_from_db()
    is_done = not review.cases.filter(outcome__in=UNDECIDED).exists()
    if is_done != (review.closed_at is not None):
        review.closed_at = clock.now() if is_done else None
        audit.log(actor, "closed" if is_done else "reopened", review)
    review.version += 1
    review.save()
