"""The reviews that a calibration or a repair opens, and the work that used the item in that time."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from core import audit
from core.models import Event, Status, User, Worksheet
from core.models.worksheet import LIVE, OUTDATED, SIGNED
from core.worksheets.retaking import current_revision, values_taken
from equipment.leniency import BACK_DATED
from equipment.models import Calibration, Service, Upkeep, Use
from equipment.standing import Register, Standing, approved_calibrations
from standards.calibrations.verdicts import has_same_values, standards_lost
from tests_app.impact.cases import Outcome, add_cases, move_cases, open_review
from tests_app.impact.forecast import place_of
from tests_app.impact.models import ImpactReview
from tests_app.models import LabTest

Cause = ImpactReview.Cause
# A signed record matters while it stands, or while work that stands rests on it.
STILL_MATTERS = Q(status=Status.APPROVED) | Q(dependants__worksheet__status=Status.APPROVED)


def consider_calibration(event: Event) -> None:
    """Open a review if this calibration, just signed or withdrawn, puts other work in doubt."""
    calibration = Calibration.objects.get(pk=event.subject_id)
    earlier = [each for each in _approved(calibration) if place_of(each) < place_of(calibration)]
    replaced = Calibration.objects.filter(pk=calibration.replaces_id or 0, status=Status.SUPERSEDED).first()
    lost = standards_lost(earlier[-1].fit_for if earlier else (), calibration.fit_for)
    last_good = next((each.performed_on for each in reversed(earlier) if not each.verdict.has_failed), None)
    if calibration.status == Status.WITHDRAWN:
        cause = Cause.WITHDRAWN
        since = last_good
    elif replaced and _is_unchanged(replaced, calibration):
        return
    elif calibration.has_failed or lost:
        cause = Cause.FAILED
        since = last_good
    elif replaced:
        cause = Cause.CORRECTED
        since = min(filter(None, (replaced.performed_on, calibration.performed_on)))
    else:
        _consider_late(event.actor, calibration)
        return
    review = open_review(event.actor, item=calibration.item, calibration=calibration, cause=cause, since=since)
    # A test that an earlier review amended may have pinned this calibration from before its date.
    pinned_it = LabTest.objects.filter(pins__source__number=calibration.number)
    gather(event.actor, review, _tests_in_doubt(review), pinned_it, calibrations_made_with(review))


def _approved(calibration: Calibration) -> list[Calibration]:
    """Give all the approved calibrations of the same item, oldest first."""
    return approved_calibrations([calibration.item])[calibration.item_id]


def _is_unchanged(before: Calibration, after: Calibration) -> bool:
    """A sand's density and a flask's mass are among the reported values, and not the measured ones."""
    return (
        before.performed_on == after.performed_on
        and has_same_values(before.measured, after.measured)
        and all(after.reported.get(name, {}).get("value") == cell["value"] for name, cell in before.reported.items())
    )


def _consider_late(actor: User | None, calibration: Calibration) -> None:
    """A calibration that passes may be signed after work that it should have given its values to.

    Work of its own day is left alone, since that may well have come first.
    """
    later = (each.performed_on for each in _approved(calibration) if place_of(each) > place_of(calibration))
    days = (calibration.performed_on, next(later, None) or date.max)
    uses = Use.objects.filter(item=calibration.item, used_on__gt=days[0], used_on__lt=days[1])
    tests = LabTest.objects.filter(pk__in=uses.values("worksheet"))
    calibrations = _made_with(calibration.item_id).filter(performed_on__gt=days[0], performed_on__lt=days[1])
    stale = [
        record.pk
        for records in (tests, calibrations)
        for record in records.filter(status__in=SIGNED)
        if _would_take_other_values(record, calibration)
    ]
    records = Worksheet.objects.filter(pk__in=stale)
    if records.filter(STILL_MATTERS).exists():
        review = open_review(actor, item=calibration.item, calibration=calibration, cause=Cause.LATE, since=days[0])
        gather(actor, review, records)


def _would_take_other_values(record: Worksheet, calibration: Calibration) -> bool:
    if calibration.item.number in getattr(record, "later_calibrations", ()):
        return False
    supplied = record.as_stored().supplied
    now = values_taken(record, calibration, calibration)
    return any(supplied.get(path, value) != value for path, value in now.items())


def consider_upkeep(event: Event) -> None:
    """A repair or a loss of service that is recorded late may lie before work that is already signed."""
    entry = Upkeep.objects.filter(item=event.subject_id).latest("id")
    uses = Use.objects.filter(item=entry.item, used_on__gt=entry.on, worksheet__status__in=SIGNED)
    calibrations = _made_with(entry.item_id).filter(performed_on__gt=entry.on, status__in=SIGNED)
    used_on = {*uses.values_list("used_on", flat=True), *calibrations.values_list("performed_on", flat=True)}
    register = Register([entry.item])
    days = [day for day in used_on if day and _rules_out(entry, register.on(day)[entry.item.number])]
    tests = LabTest.objects.filter(pk__in=uses.filter(used_on__in=days).values("worksheet"))
    calibrations = calibrations.filter(performed_on__in=days)
    if tests.filter(STILL_MATTERS).exists() or calibrations.filter(STILL_MATTERS).exists():
        review = open_review(event.actor, note=entry.note, item=entry.item, cause=Cause.UPKEEP, since=entry.on)
        gather(event.actor, review, tests, calibrations)


def _rules_out(entry: Upkeep, standing: Standing) -> bool:
    """A return to service that a technician back-dated does not undo a loss of service."""
    if entry.what == Upkeep.REPAIR:
        return "repaired" in standing.faults
    is_back_dated = any(each.code == BACK_DATED and each.needs_endorsing for each in standing.leniencies)
    return "status" in standing.faults or (is_back_dated and entry.what != Service.IN_SERVICE)


def _tests_in_doubt(review: ImpactReview) -> QuerySet[LabTest]:
    """From the last good calibration to the next good one, both days included."""
    doubted = review.calibration
    assert doubted is not None
    good = (each for each in _approved(doubted) if not each.verdict.has_failed)
    until = next((each.performed_on for each in good if place_of(each) > place_of(doubted)), None)
    days = (review.since or date.min, until or date.max)
    return LabTest.objects.filter(uses__item=review.item, uses__used_on__range=days).distinct()


def _made_with(item: int) -> QuerySet[Calibration]:
    return Calibration.objects.filter(pins__source__calibration__item=item).exclude(item=item).distinct()


def calibrations_made_with(review: ImpactReview) -> QuerySet[Calibration]:
    """Find other items' signed calibrations that were made with this item, up to its next calibration."""
    doubted = review.calibration
    assert doubted is not None
    up_to_it = [each.number for each in _approved(doubted) if place_of(each) < place_of(doubted)]
    made = Calibration.objects.filter(pins__source__number__in=[*up_to_it, doubted.number], status__in=SIGNED)
    return made.filter(performed_on__gte=review.since or date.min).exclude(item=doubted.item_id).distinct()


def gather(actor: User | None, review: ImpactReview, *found: QuerySet[Any]) -> list[int]:
    """Open one case for each record that used the item, on its earliest revision that still stands."""
    listed = set(review.cases.filter(through=None).values_list("worksheet__number", flat=True))
    direct = []
    behind = []
    for records in found:
        for pk, number, status in records.order_by("revision", "pk").values_list("pk", "number", "status"):
            if status in OUTDATED:
                behind.append(pk)
            elif status in LIVE and number not in listed:
                listed.add(number)
                direct.append(pk)
    add_cases(actor, review, dict.fromkeys(direct), behind)
    return direct


def standing_failures(items: Iterable[Any]) -> list[ImpactReview]:
    """Find the reviews of these items' failures, but for those whose calibration was withdrawn or corrected since."""
    standing = []
    for review in ImpactReview.objects.filter(item__in=items, cause=Cause.FAILED).order_by("pk"):
        assert review.calibration is not None
        current = current_revision(review.calibration)
        if current and _is_unchanged(review.calibration, Calibration.objects.get(pk=current.pk)):
            standing.append(review)
    return standing


def consider_test(event: Event) -> None:
    """A test that is submitted after a failure, and dated before it, joins its review or comes back into it."""
    for review in standing_failures(Use.objects.filter(worksheet=event.subject_id).values("item")):
        assert review.calibration is not None
        before = {"uses__item": review.item, "uses__used_on__lt": review.calibration.performed_on}
        late = _tests_in_doubt(review).filter(pk=event.subject_id).filter(**before)
        for test in late:
            dropped = list(review.cases.filter(test__number=test.number, through=None, outcome=Outcome.DROPPED))
            for case in dropped:
                case.test = test
                case.worksheet = test
            move_cases(event.actor, dropped, Outcome.OPEN, "It was submitted again.")
            if gather(event.actor, review, late):
                audit.log(event.actor, "test-added", review, [audit.change("test", None, event.subject_label)])
