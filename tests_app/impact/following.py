"""What becomes of cases when a test or a calibration is signed, withdrawn or cancelled."""

from core.models import Event, Status, User, Worksheet
from core.models.worksheet import LIVE, SIGNED
from core.worksheets.retaking import current_revision, takes_the_same
from tests_app.impact.cases import Outcome, add_cases, clear_dependants, mark, move_cases
from tests_app.impact.equipment_causes import calibrations_made_with, standing_failures
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview
from tests_app.impact.record_causes import consider_source, open_review_of
from tests_app.models import LabTest
from tests_app.result_links import link_to_current_revisions


def follow_test(event: Event) -> None:
    """This follows calibrations as well as tests."""
    record = Worksheet.objects.get(pk=event.subject_id).record
    had_cases = _end_cases(event, record)
    if record.status == Status.APPROVED:
        _inherit(event.actor, record)
    is_news = record.status == Status.WITHDRAWN or (record.status == Status.APPROVED and record.revision > 1)
    if is_news and isinstance(record, LabTest):
        consider_source(event.actor, record)
        _relink_amendments(event.actor, record)
    if had_cases or is_news:
        clear_dependants(event.actor, {record.number})


def _end_cases(event: Event, record: Worksheet) -> bool:
    """A case ends when its amendment is signed or its record is given up. A dropped amendment opens it again."""
    undecided = ImpactCase.objects.filter(worksheet__number=record.number, outcome__in=UNDECIDED)
    cases = list(undecided.select_related("review", "worksheet").order_by("pk"))
    for case in cases:
        if record.status == Status.APPROVED:
            was_asked_for = case.outcome == Outcome.AMENDING
            reason = case.reason if was_asked_for else record.amendment_reason
            move_cases(event.actor, [case], Outcome.AMENDED, reason, is_decision=was_asked_for)
        elif case.worksheet.status in LIVE:
            if case.outcome == Outcome.AMENDING:
                move_cases(event.actor, [case], Outcome.OPEN, "Its amendment was cancelled.")
        elif case.worksheet.successor is None:
            move_cases(event.actor, [case], Outcome.DROPPED, event.reason)
    mark(event.actor, {case.worksheet_id for case in cases})
    return bool(cases)


def _inherit(actor: User | None, record: Worksheet) -> None:
    """Work that is signed while its source is in doubt is under review from the start."""
    sources = Worksheet.objects.filter(dependants__worksheet=record.pk).order_by("pk")
    for source in sources.only("kind", "number", "revision", "status", "doubts"):
        current = current_revision(source)
        for doubt in current.open_doubts if current else ():
            if doubt.concerns_values:
                add_cases(actor, ImpactReview.objects.get(pk=doubt.review), {record.pk: source.pk})
        if source.kind == LabTest.noun and not takes_the_same(record, source):
            join_review_of(actor, record, source)
    if not isinstance(record, LabTest):
        _join_failures(actor, record)
        _stay_in_upkeep_reviews(actor, record)


def join_review_of(actor: User | None, record: Worksheet, outdated: Worksheet) -> None:
    """Put a record in the review of an outdated test that it rests on, unless a supervisor has been through that."""
    latest = Worksheet.objects.filter(number=outdated.number, status__in=SIGNED).latest("revision")
    is_withdrawn = latest.status == Status.WITHDRAWN
    cause = ImpactReview.Cause.TEST_WITHDRAWN if is_withdrawn else ImpactReview.Cause.TEST_AMENDED
    review = ImpactReview.objects.filter(source=latest if is_withdrawn else latest.replaces, cause=cause).last()
    if review is None or not _was_decided(review, record):
        add_cases(actor, review or open_review_of(actor, latest), {record.pk: outdated.pk})


def _join_failures(actor: User | None, calibration: Worksheet) -> None:
    """The gate does not stop a calibration that was made with an item that has failed."""
    items = {source.item for source in calibration.stored_sources if source.item}
    for review in standing_failures(items):
        if calibrations_made_with(review).filter(pk=calibration.pk).exists() and not _was_decided(review, calibration):
            add_cases(actor, review, {calibration.pk: None})


def _stay_in_upkeep_reviews(actor: User | None, calibration: Worksheet) -> None:
    """An amended calibration is still in doubt if it still used the item after its repair or loss of service."""
    earlier = {"cases__worksheet__number": calibration.number, "cases__through": None}
    for review in ImpactReview.objects.filter(cause=ImpactReview.Cause.UPKEEP, **earlier).distinct().order_by("pk"):
        assert review.since is not None
        days = [source.used_on for source in calibration.stored_sources if source.item == review.item_id]
        if any(day and day > review.since for day in days) and not _was_decided(review, calibration):
            add_cases(actor, review, {calibration.pk: None})


def _was_decided(review: ImpactReview, record: Worksheet) -> bool:
    """Say whether a supervisor has settled any revision of this record in this review."""
    settled = review.cases.filter(worksheet__number=record.number, outcome__in=[Outcome.UNAFFECTED, Outcome.AMENDED])
    return settled.exclude(closed_by=None).exists()


def _relink_amendments(actor: User | None, test: LabTest) -> None:
    """A supervisor may have asked for an amendment of some work before the test under it was amended."""
    asked_for = ImpactCase.objects.filter(outcome=Outcome.AMENDING).values("worksheet__number")
    drafts = LabTest.objects.filter(status=Status.DRAFT, number__in=asked_for, pins__source__number=test.number)
    for draft in drafts.distinct():
        link_to_current_revisions(actor, draft)
