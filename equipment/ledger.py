"""Which test used which item on which day, and so how many specimens each has made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from functools import reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Max, Min, Q, QuerySet

from core.models import Status, Worksheet
from core.sources import Source
from equipment.models import Use


class Batch(NamedTuple):
    """One test's specimens. Batches sort in the order in which they are counted."""

    used_on: date
    number: str
    specimens: int
    most_specimens: int | None
    is_signed: bool


def record_uses(record: Worksheet, sources: Iterable[Source]) -> list[int]:
    """Returns the items whose count may have changed. An item with two roles in a test makes its specimens once."""
    uses: dict[tuple[int, date], tuple[int, int | None]] = {}
    for source in sorted(sources, key=lambda source: source.specimens):
        if source.item and source.used_on:
            uses[source.item, source.used_on] = (source.specimens, source.most_specimens)
    written = {(use.item_id, use.used_on): (use.specimens, use.most_specimens) for use in record.uses.all()}
    if uses == written:
        return []
    record.uses.all().delete()
    Use.objects.bulk_create(
        Use(worksheet=record, number=record.number, item_id=item, used_on=day, specimens=count, most_specimens=most)
        for (item, day), (count, most) in uses.items()
    )
    return [item for (item, _), (count, _) in uses.items() if count]


def real_uses() -> QuerySet[Use]:
    """A cancelled or withdrawn test still wore the equipment. A corrected or dropped revision did not."""
    dropped = Q(worksheet__status=Status.CANCELLED, worksheet__revision__gt=1)
    return Use.objects.exclude(worksheet__status=Status.SUPERSEDED).exclude(dropped)


def batches_since(starts: Mapping[int, date]) -> dict[int, list[Batch]]:
    """For each item, from a day on. That day's own tests count, since we do not know which came first."""
    batches: dict[int, list[Batch]] = defaultdict(list)
    if starts:
        since = reduce(or_, (Q(item=item, used_on__gte=day) for item, day in starts.items()))
        tests = real_uses().filter(since, specimens__gt=0).values_list("item", "number")
        sums = (Min("used_on"), Max("specimens"), Min("most_specimens"), Max("worksheet__approved_at"))
        for item, number, day, count, most, signed_at in tests.annotate(*sums):
            batches[item].append(Batch(day, number, count, most, signed_at is not None))
    return batches
