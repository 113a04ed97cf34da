from django.db.models import QuerySet

from core.models import Status, Worksheet

MOST_AT_ONCE = 50


def awaiting_review() -> QuerySet[Worksheet]:
    waiting = Worksheet.objects.filter(status=Status.SUBMITTED).order_by("submitted_at")
    return waiting.select_related("author").prefetch_related("entered_by").defer("readings", "answer")
