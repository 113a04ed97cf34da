"""Which signed work counts, when, and as how many. Every tally is a sum of these entries.

A test has one entry, dated by its first signature. The entry is the revision that was signed last, so a test that
an amendment moved to the right sample counts for the right project.

A sheet that holds many tests, such as a day of field shots, has an entry for each signature that changed their number.
"""

from typing import Any

from django.db.models import BooleanField, Case, Exists, F, IntegerField, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from core.models import Status, Worksheet
from core.models.worksheet import SIGNED
from samples.models import Project
from standards.registry import METHODS
from tests_app.models import LabTest
from tests_app.tally.periods import Period


def entries(period: Period, project: Project | None = None) -> QuerySet[Any]:
    """Each has `counted_at`, `quantity` and `is_withdrawn`, which the database works out."""
    # No entry is dated after its own signature, so the index on that narrows the search.
    signed = LabTest.objects.filter(approved_at__gte=period.start)
    if project:
        signed = signed.filter(project=project)
    dated = signed.alias(is_entry=_is_entry()).annotate(
        counted_at=_counted_at(), quantity=_quantity(), is_withdrawn=_is_withdrawn()
    )
    return dated.filter(is_entry=True, counted_at__gte=period.start, counted_at__lt=period.end).exclude(quantity=0)


def holds_many_tests() -> Q:
    return Q(method__in=[method.id for method in METHODS.values() if method.counted_by])


def _is_entry() -> Case:
    signed_successor = Worksheet.objects.filter(replaces=OuterRef("pk"), status__in=SIGNED)
    return Case(
        When(Q(status=Status.APPROVED) | holds_many_tests(), then=Value(True)),
        default=~Exists(signed_successor),
        output_field=BooleanField(),
    )


def _counted_at() -> Case:
    first = Worksheet.objects.filter(number=OuterRef("number"), revision=1, status__in=SIGNED)
    return Case(
        When(Q(revision=1) | holds_many_tests(), then=F("approved_at")),
        default=Subquery(first.values("approved_at")[:1]),
    )


def _quantity() -> Case:
    cases = []
    for method in METHODS.values():
        if method.counted_by:
            held = Cast(KT(f"answer__results__{method.counted_by}__value"), IntegerField())
            earlier = Worksheet.objects.filter(pk=OuterRef("replaces")).annotate(held=held).values("held")
            cases.append(When(method=method.id, revision=1, then=held))
            cases.append(When(method=method.id, then=held - Subquery(earlier)))
    return Case(*cases, default=Value(1), output_field=IntegerField())


def _is_withdrawn() -> Case:
    """A test that was withdrawn and then reissued has a revision that stands."""
    standing = Worksheet.objects.filter(number=OuterRef("number"), status=Status.APPROVED)
    return Case(When(status=Status.APPROVED, then=Value(False)), default=~Exists(standing), output_field=BooleanField())
