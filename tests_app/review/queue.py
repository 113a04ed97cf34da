from django.db.models import F, QuerySet

from core.models import Status, Worksheet
from core.worksheets.briefing import Briefing
from core.worksheets.hands import hands_in
from core.worksheets.suspects import suspects_of
from standards.answer import Finding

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
