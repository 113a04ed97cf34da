"""How far a sample's testing has come. A test counts once, whatever its revisions."""

from typing import Any

from django.db.models import Count, JSONField, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import JSONObject, NullIf
from pydantic import BaseModel, Field

from core.models import Status, Worksheet
from core.models.worksheet import LIVE
from core.records import clock


class Progress(BaseModel):
    tests: int = Field(default=0, description="Started, and neither cancelled nor withdrawn")
    signed: int = 0
    in_review: int = Field(default=0, description="Submitted, with no signed revision that stands")
    late: int = 0

    @property
    def is_complete(self) -> bool:
        return 0 < self.tests == self.signed

    def __str__(self) -> str:
        if not self.tests:
            return "No tests"
        return f"{self.signed} of {self.tests} signed"


def percent_signed() -> Subquery:
    """Give a key to sort samples by. It is null for one with no tests."""
    tests = Count("number", distinct=True, filter=Q(status__in=LIVE))
    signed = Count("pk", filter=Q(status=Status.APPROVED))
    own = Worksheet.objects.filter(test__sample=OuterRef("pk")).values("test__sample")
    return Subquery(own.annotate(percent=signed * 100 / NullIf(tests, 0)).values("percent"))


def with_progress(samples: QuerySet[Any]) -> QuerySet[Any]:
    """Have the query that reads the samples count their tests too, for `Sample.progress`."""
    unsigned = Q(status__in=(Status.DRAFT, Status.SUBMITTED), replaces=None)
    none_stands = Q(replaces=None) | Q(replaces__status=Status.WITHDRAWN)
    counts = JSONObject(
        tests=Count("number", distinct=True, filter=Q(status__in=LIVE)),
        signed=Count("pk", filter=Q(status=Status.APPROVED)),
        in_review=Count("pk", filter=Q(status=Status.SUBMITTED) & none_stands),
        late=Count("pk", filter=unsigned & Q(test__promised_on__lt=clock.today())),
    )
    own = Worksheet.objects.filter(test__sample=OuterRef("pk")).values("test__sample")
    counted: QuerySet[Any] = samples.annotate(
        test_counts=Subquery(own.annotate(counts=counts).values("counts"), JSONField())
    )
    return counted
