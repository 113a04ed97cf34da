"""The drafts on which a tin is written."""

from collections.abc import Collection, Iterator
from functools import reduce
from operator import or_

from django.db.models import Q, QuerySet

from core.models import Status
from core.records.memo import remembered
from equipment.containers.models import LONGEST_NUMBER
from standards.tin_places import tin_key, tins_on
from tests_app.models import LabTest

MOST_FOUND = 100


def drafts_with(column: str, keys: Collection[str]) -> QuerySet[LabTest]:
    """Find the drafts whose `tins_held` or `tins_in_oven` has any of these keys."""
    has_one = reduce(or_, (Q(**{f"{column}__contains": f" {key} "}) for key in keys))
    return LabTest.objects.filter(has_one, status=Status.DRAFT)


def drafts_holding(number: str) -> list[LabTest]:
    """Find the drafts that name this tin, newest first. A search asks twice, so the answer is remembered."""
    key = tin_key(number)
    if not 0 < len(key) <= LONGEST_NUMBER:
        return []
    drafts = drafts_with("tins_held", [key]).only("kind", "method", "readings").order_by("-pk")
    return remembered(f"drafts holding {key}", lambda: list(drafts[:MOST_FOUND]))


def empty_dry_boxes(number: str) -> Iterator[str]:
    """Give the address of each box that awaits this tin's dry mass."""
    for draft in drafts_holding(number):
        for tin in tins_on(draft.declaration, draft.readings):
            if tin.awaits_dry_mass and tin.key == tin_key(number):
                yield f"{draft.get_absolute_url()}#{tin.dry_path}"
