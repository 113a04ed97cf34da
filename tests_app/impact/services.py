"""What a supervisor can decide about cases."""

from collections.abc import Callable, Collection, Iterable, Sequence

from django.db.models import QuerySet

from core import audit
from core.accounts.permissions import REVIEW
from core.models import Status, User, Worksheet
from core.records.editing import current
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from core.worksheets import signoff
from core.worksheets.services import store, touch
from tests_app.impact.cases import clear_dependants, move_cases
from tests_app.impact.equipment_causes import consider_calibration as consider_calibration
from tests_app.impact.equipment_causes import consider_test as consider_test
from tests_app.impact.equipment_causes import consider_upkeep as consider_upkeep
from tests_app.impact.following import follow_test as follow_test
from tests_app.impact.forecast import new_calibration
from tests_app.impact.models import ImpactCase, ImpactReview
from tests_app.models import LabTest
from tests_app.result_links import link_to_current_revisions
from tests_app.services import add_waivers, unfit_equipment

Outcome = ImpactCase.Outcome
# Amending or withdrawing a record takes some tenths of a second, and nobody else can save meanwhile.
MOST_CHANGED_AT_ONCE = 50
MOST_CLOSED_AT_ONCE = 5000


@writing()
def decide(actor: User, decision: str, cases: Collection[int], reason: str) -> list[ImpactCase]:
    """Make one of the `DECISIONS` on some open cases of any reviews, by their ids. If one is refused, all are."""
    REVIEW.require(actor)
    reason = given_reason(reason)
    most = MOST_CLOSED_AT_ONCE if decision == "unaffected" else MOST_CHANGED_AT_ONCE
    if len(cases) > most:
        raise Refused.at("cases", f"Choose at most {most:,} at a time.")
    chosen = list(_open(ImpactCase.objects.filter(pk__in=cases)))
    if not chosen or len(chosen) != len(set(cases)):
        raise Refused.at("cases", "Choose cases that are still open.")
    DECISIONS[decision](actor, chosen, reason)
    return list(ImpactCase.objects.filter(pk__in=cases).order_by("pk"))


def _open(cases: QuerySet[ImpactCase]) -> QuerySet[ImpactCase]:
    return (
        cases.filter(outcome=Outcome.OPEN).select_related("worksheet", "test").prefetch_related("review").order_by("pk")
    )


def _open_in(review: ImpactReview, records: Iterable[int]) -> list[ImpactCase]:
    wanted = set(records)
    cases = list(_open(review.cases.filter(worksheet__in=wanted)))
    if not wanted or len(cases) != len(wanted):
        raise Refused.at("tests", "Choose tests that are still open in this review.")
    return cases


@writing()
def close_as_unaffected(actor: User, review: ImpactReview, tests: Iterable[int], reason: str) -> ImpactReview:
    REVIEW.require(actor)
    reason = given_reason(reason)
    wanted = set(tests)
    # A program may go down the review's list one by one, and reach a case that has closed with its source.
    followed = review.cases.filter(worksheet__in=wanted, outcome=Outcome.UNAFFECTED, closed_by=None)
    left = wanted - set(followed.values_list("worksheet", flat=True))
    if left or not wanted:
        _close(actor, _open_in(review, left), reason)
    return current(review, None)


@writing()
def amend_for_impact(actor: User, review: ImpactReview, test: int, reason: str) -> LabTest:
    """Have the test worked out with what now stands: as an amendment, or as a draft if it is unsigned."""
    REVIEW.require(actor)
    (case,) = _open_in(review, [test])
    if case.test_id is None:
        raise Refused.at("test", f"{case.worksheet} is a calibration. Choose a test.")
    return LabTest.objects.get(pk=_amend_one(actor, case, given_reason(reason)).pk)


def _close(actor: User, cases: Sequence[ImpactCase], reason: str) -> None:
    move_cases(actor, cases, Outcome.UNAFFECTED, reason)
    clear_dependants(actor, {case.worksheet.number for case in cases})


def _withdraw(actor: User, cases: Sequence[ImpactCase], reason: str) -> None:
    """The latest work goes first, so that withdrawing its source opens no further case for it."""
    records = {case.worksheet_id: case.record for case in cases}
    for pk in sorted(records, reverse=True):
        signoff.withdraw(actor, records[pk], reason)


def _amend(actor: User, cases: Sequence[ImpactCase], reason: str) -> None:
    for case in cases:
        _amend_one(actor, ImpactCase.objects.get(pk=case.pk), reason)


def _amend_one(actor: User, case: ImpactCase, reason: str) -> Worksheet:
    review = case.review
    takes_calibration = case.used_the_item and case.test_id is not None
    calibration = new_calibration(review) if takes_calibration else None
    if calibration and not calibration.verdict.is_sound:
        raise WrongState(
            f"{calibration} gives no value to amend with, as {calibration.verdict.reason}. "
            f"Calibrate {review.item} again first."
        )
    draft = (case.record.successor or case.record).record
    move_cases(actor, [case], Outcome.AMENDING, reason)
    if draft.status == Status.SUBMITTED:
        draft = signoff.send_back(actor, draft, reason)
    elif draft.status != Status.DRAFT:
        draft = signoff.amend(actor, draft, reason)
    if not isinstance(draft, LabTest):
        return draft
    link_to_current_revisions(actor, draft)
    if calibration:
        number = calibration.item.number
        draft.later_calibrations = {**draft.later_calibrations, number: calibration.pk}
        touch(draft)
        store(draft)
        audit.log(actor, "calibration-applied", draft, [audit.change(number, None, calibration.label)])
    if takes_calibration and (unfit := [each for each in unfit_equipment(draft) if each.item == review.item_id]):
        add_waivers(actor, draft, unfit, f"amended under impact review {review}.")
    return draft


DECISIONS: dict[str, Callable[[User, Sequence[ImpactCase], str], None]] = {
    "unaffected": _close,
    "amend": _amend,
    "withdraw": _withdraw,
}
