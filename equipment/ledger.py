"""Which test used which item on which day, and so how many specimens each has made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Exists, OuterRef

from core.models import Event, Status, Worksheet
from core.models.worksheet import BULKY
from core.worksheets.sources import Source, Stored
from equipment.models import Use

# By item and day, the specimens made and the most allowed.
Uses = dict[tuple[int, date], tuple[int, int | None]]


class Batch(NamedTuple):
    """An item's specimens of one day, from those tests that stand alike to the one that is being judged."""

    used_on: date
    order: int  # -1 for tests with lower numbers, 0 for that test itself, and 1 for higher
    is_signed: bool
    specimens: int
    most_specimens: int | None


def _uses_in(sources: Iterable[Source]) -> Uses:
    """An item with two roles in a test makes its specimens once."""
    return {
        (source.item, source.used_on): (source.specimens, source.most_specimens)
        for source in sorted(sources, key=lambda source: source.specimens)
        if source.item and source.used_on
    }


def record_uses(stored: Sequence[Stored]) -> set[int]:
    """Returns the items whose count may have changed."""
    named = [(record, _uses_in(before), _uses_in(evaluation.sources)) for record, evaluation, before in stored]
    if outdated := [record.pk for record, written, uses in named if written and written != uses]:
        Use.objects.filter(worksheet__in=outdated).delete()
    made = Use.objects.bulk_create(
        Use(worksheet=record, number=record.number, item_id=item, used_on=day, specimens=count, most_specimens=most)
        for record, written, uses in named
        if uses != written
        for (item, day), (count, most) in uses.items()
    )
    return {use.item_id for use in made if use.specimens}


def follow_status(event: Event) -> None:
    """A cancelled or withdrawn test still wore the equipment. A corrected or dropped revision did not."""
    record = Worksheet.objects.defer(*BULKY).get(pk=event.subject_id)
    is_dropped = record.status == Status.CANCELLED and record.revision > 1
    record.uses.update(
        is_signed=record.approved_at is not None, is_void=is_dropped or record.status == Status.SUPERSEDED
    )


def batches_since(starts: Mapping[int, date], number: str | None) -> dict[int, list[Batch]]:
    """Count each item's specimens from a day on. That day's own tests count, since we do not know which came first.

    With no number, every test is an earlier one. A test's revisions count once.
    """
    batches: dict[int, list[Batch]] = defaultdict(list)
    if not starts:
        return batches
    # Every keystroke on a Proctor asks this, and the ORM takes longer to write it than the database to answer.
    since = " OR ".join(["(item_id = %s AND used_on >= %s AND specimens > 0)"] * len(starts))
    values: list[Any] = [number, number, *(value for start in starts.items() for value in start)]
    query = f"""
        SELECT item_id, used_on, CASE WHEN number = %s THEN 0 WHEN number > %s THEN 1 ELSE -1 END,
            is_signed, SUM(specimens), MIN(most)
        FROM (
            SELECT item_id, number, MIN(used_on) AS used_on, MAX(CAST(is_signed AS integer)) AS is_signed,
                MAX(specimens) AS specimens, MIN(most_specimens) AS most
            FROM equipment_use WHERE ({since}) AND NOT is_void GROUP BY number, item_id
        ) AS tests GROUP BY 1, 2, 3, 4"""
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        for item, day, order, is_signed, specimens, most in cursor.fetchall():
            # SQLite gives a computed date as text.
            batches[item].append(Batch(date.fromisoformat(str(day)), order, bool(is_signed), specimens, most))
    return batches


def used(item: int) -> Exists:
    """Make a filter for the worksheets that used this item."""
    return Exists(Use.objects.filter(item=item, worksheet=OuterRef("pk")))
