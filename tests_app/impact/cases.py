"""Opening and closing cases. Nothing else writes them, or the copy of them that `Worksheet.doubts` holds."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from core import audit
from core.models import Event, Pin, Status, User, Worksheet
from core.records import clock
from core.records.numbering import next_number_this_year
from core.worksheets.lineage import in_parts, links_ahead
from core.worksheets.retaking import takes_the_same
from core.worksheets.sources import Doubt
from equipment.models import Calibration
from tests_app.impact.forecast import Forecaster
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview
from tests_app.models import LabTest

Outcome = ImpactCase.Outcome
# Each forecast works a sheet out again, and nobody else can save meanwhile.
MOST_FORECASTS_KEPT = 200


def open_review(actor: User | None, note: str = "", **values: Any) -> ImpactReview:
    review = ImpactReview.objects.create(number=next_number_this_year("IR"), **values)
    audit.log(actor, "opened", review, reason=f"{review.statement} {note}".strip())
    return review


def add_cases(
    actor: User | None, review: ImpactReview, records: Mapping[int, int | None], behind: Iterable[int] = ()
) -> None:
    """Open a case for each of these records, and for all the approved work that rests on them.

    `records` gives, by id, the source through which the doubt reaches each. `behind` names revisions that need no
    case since they no longer stand, although work may still rest on them.
    """
    reached = dict(records)
    if review.cause != ImpactReview.Cause.EDITED:
        # An unsigned amendment does not put the revision that it is to replace in doubt.
        links = links_ahead([*_approved_among(records), *behind])
        standing = _approved_among({link.dependant for link in links})
        for link in links:
            if link.dependant in standing:
                reached.setdefault(link.dependant, link.source)
    new = reached.keys() - set(review.cases.values_list("worksheet", flat=True))
    tests = {pk for part in in_parts(new) for pk in LabTest.objects.filter(pk__in=part).values_list("pk", flat=True)}
    ImpactCase.objects.bulk_create(
        ImpactCase(review=review, worksheet_id=pk, test_id=pk if pk in tests else None, through_id=through)
        for pk, through in reached.items()
        if pk in new
    )
    mark(actor, new)
    # A review that finds nothing is closed at once.
    if new or (review.closed_at is None and not review.cases.exists()):
        settle(actor, review)


def _approved_among(records: Collection[int]) -> set[int]:
    approved = Worksheet.objects.filter(status=Status.APPROVED).values_list("pk", flat=True)
    return {pk for part in in_parts(records) for pk in approved.filter(pk__in=part)}


def move_cases(
    actor: User | None, cases: Sequence[ImpactCase], outcome: str, reason: str, *, is_decision: bool = True
) -> None:
    """Give cases a new outcome. One that leaves `open` keeps the forecast that its supervisor saw.

    `is_decision` is false where the outcome follows from something else, so that no person is named as deciding it.
    """
    if not cases:
        return
    reviews = {case.review_id: case.review for case in cases}
    _keep_forecasts([case for case in cases if case.outcome == Outcome.OPEN])
    decider = actor if is_decision else None
    events = []
    for case in cases:
        events += _events_of_move(decider, case, outcome, reason)
        _move(decider, case, outcome, reason)
    audit.log_all(events)
    mark(actor, {case.worksheet_id for case in cases})
    for review in reviews.values():
        settle(actor, review)


def _keep_forecasts(cases: Sequence[ImpactCase]) -> None:
    forecasters: dict[int, Forecaster] = {}
    for case in cases[:MOST_FORECASTS_KEPT]:
        if case.review_id not in forecasters:
            forecasters[case.review_id] = Forecaster(case.review)
        case.forecast = forecasters[case.review_id].as_json(case)


def _events_of_move(decider: User | None, case: ImpactCase, outcome: str, reason: str) -> list[Event]:
    """A decision is in the history of the review, and in that of the record."""
    on_review = audit.change(case.worksheet.label, case.outcome, outcome)
    on_record = audit.change(case.review.number, None, outcome)
    return [
        audit.event_for(decider, "decided", case.review, [on_review], reason),
        audit.event_for(decider, "impact-reviewed", case.record, [on_record], reason),
    ]


def _move(decider: User | None, case: ImpactCase, outcome: str, reason: str) -> None:
    if case.outcome == Outcome.OPEN:
        case.closed_by = decider
        case.closed_at = clock.now()
    if outcome == Outcome.OPEN:
        case.closed_by = None
        case.closed_at = None
    case.outcome = outcome
    case.reason = reason
    case.save()


def clear_dependants(actor: User | None, numbers: Collection[str]) -> None:
    """These records have been settled. Close each case that was open only because of them, at any depth."""
    while numbers:
        waiting = (
            ImpactCase.objects.filter(outcome=Outcome.OPEN).exclude(through=None).select_related("worksheet", "test")
        )
        waiting = waiting.prefetch_related("review")
        resting = {
            case.pk: case
            for part in in_parts(numbers)
            for case in waiting.filter(worksheet__pins__source__number__in=part).order_by("pk")
        }
        sources = _sources_of({case.worksheet_id for case in resting.values()})
        # Thousands of cases may ask about the same few sources.
        outcomes_of = cache(_outcomes_of)
        cleared = [case for case in resting.values() if _is_cleared(case, sources[case.worksheet_id], outcomes_of)]
        reason = "What it rests on has been settled, and gives it the same values."
        move_cases(actor, cleared, Outcome.UNAFFECTED, reason, is_decision=False)
        numbers = {case.worksheet.number for case in cleared}


def _sources_of(records: Collection[int]) -> dict[int, list[Worksheet]]:
    """Give what each record pinned. A source that they share is read once."""
    pins = Pin.objects.values_list("worksheet", "source")
    links = [link for part in in_parts(records) for link in pins.filter(worksheet__in=part)]
    by_id = Worksheet.objects.in_bulk({source for _, source in links})
    sources = defaultdict(list)
    for record, source in links:
        sources[record].append(by_id[source])
    return sources


def _outcomes_of(review: int, number: str) -> set[str]:
    return set(ImpactCase.objects.filter(review=review, worksheet__number=number).values_list("outcome", flat=True))


def _is_cleared(case: ImpactCase, sources: Iterable[Worksheet], outcomes_of: Callable[[int, str], set[str]]) -> bool:
    review = case.review
    for source in sources:
        outcomes = outcomes_of(review.pk, source.number)
        is_the_cause = review.source is not None and review.source.number == source.number
        if outcomes or is_the_cause:
            if not outcomes.isdisjoint(UNDECIDED) or not takes_the_same(case.record, source):
                return False
        elif source.pk == case.through_id:
            # It no longer stood when the review opened, so nobody has been asked about it.
            return False
    return True


def mark(actor: User | None, records: Collection[int]) -> None:
    """Copy these records' undecided cases to their rows, and log each that comes under review or out of it."""
    for part in in_parts(records):
        doubts = _doubts_on(part)
        events = []
        for model in (Calibration, LabTest):
            for record in model.objects.filter(pk__in=part).only("number", "revision", "doubts").order_by("pk"):
                events += _mark(actor, record, doubts[record.pk])
        if events:
            audit.log_all(events)


def _doubts_on(records: Collection[int]) -> dict[int, list[Doubt]]:
    cases = ImpactCase.objects.filter(worksheet__in=records, worksheet__status=Status.APPROVED, outcome__in=UNDECIDED)
    doubts = defaultdict(list)
    for case in cases.prefetch_related("review").only("worksheet", "review").order_by("review"):
        review = case.review
        concerns_values = review.cause != ImpactReview.Cause.EDITED
        doubts[case.worksheet_id].append(
            Doubt(
                review=review.pk, review_number=review.number, cause=review.statement, concerns_values=concerns_values
            )
        )
    return doubts


def _mark(actor: User | None, record: Worksheet, doubts: Sequence[Doubt]) -> list[Event]:
    """Give the event to log, if the record comes under review or out of it."""
    copy = [doubt.model_dump() for doubt in doubts] or None
    if copy == record.doubts:
        return []
    Worksheet.objects.filter(pk=record.pk).update(doubts=copy)
    if not record.under_review:
        return [audit.event_for(actor, "under-review", record, (), " ".join(doubt.cause for doubt in doubts))]
    if not doubts:
        return [audit.event_for(actor, "cleared", record, ())]
    return []


def settle(actor: User | None, review: ImpactReview) -> None:
    """A review is closed while it has no undecided case."""
    review.refresh_from_db(fields=["version", "closed_at"])
    is_done = not review.cases.filter(outcome__in=UNDECIDED).exists()
    if is_done != (review.closed_at is not None):
        review.closed_at = clock.now() if is_done else None
        audit.log(actor, "closed" if is_done else "reopened", review)
    review.version += 1
    review.save()
