from collections.abc import Sequence

from django.db.models import F, QuerySet

from core.accounts.permissions import REVIEW
from core.models import Lab, Status, User, Worksheet
from core.worksheets.briefing import Briefing
from core.worksheets.hands import hands_in
from core.worksheets.suspects import suspects_of
from standards.answer import Finding
from tests_app.impact.models import ImpactCase

MOST_AT_ONCE = 50


def awaiting_review() -> QuerySet[Worksheet]:
    waiting = Worksheet.objects.filter(status=Status.SUBMITTED).order_by("submitted_at")
    return waiting.select_related("author").defer("readings", "answer")


def first_in_queue(count: int) -> list[Briefing]:
    """Of each answer only the findings are read, since its trace and chart are many times their size."""
    records = list(awaiting_review().annotate(findings=F("answer__findings"))[:count])
    hands = hands_in(records)
    return [
        Briefing(
            record,
            [Finding.model_validate(each) for each in record.findings],
            suspects_of(record),
            hands=hands[record.pk],
        )
        for record in records
    ]


def signable_by(person: User, queue: Sequence[Briefing]) -> set[int]:
    """Give the ids of those that are neither the person's own work nor held by an impact review."""
    if not REVIEW.held_by(person):
        return set()
    may_sign_own_work = Lab.get().may_sign_own_work
    cases = ImpactCase.objects.filter(outcome=ImpactCase.Outcome.OPEN, through=None).exclude(review__item=None)
    waiting = cases.filter(test__number__in=[briefing.record.number for briefing in queue])
    held = set(waiting.values_list("test__number", flat=True))
    return {
        briefing.record.pk
        for briefing in queue
        if (may_sign_own_work or person.pk not in briefing.hands) and briefing.record.number not in held
    }
