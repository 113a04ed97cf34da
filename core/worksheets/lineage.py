"""What a record rests on, and what rests on it, at any depth. Both are read from the pins.

Each question takes one query for each step away from the record, however many records there are at that step.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple, TypeVar

from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL

from core.models import Pin, Status, Worksheet
from core.models.worksheet import SIGNED

MOST_IN_ONE_QUERY = 5000
Key = TypeVar("Key", int, str)


class Link(NamedTuple):
    """One worksheet rests on another. Both are given by id."""

    dependant: int
    source: int


def links_behind(records: Iterable[int]) -> list[Link]:
    """Find all that these records rest on, nearest first. Each link names the very revision that was pinned."""
    seen = set(records)
    reached = set(seen)
    links: list[Link] = []
    while reached:
        pins = Pin.objects.order_by("pk").values_list("worksheet", "source")
        step = [Link(*pin) for part in in_parts(reached) for pin in pins.filter(worksheet__in=part)]
        links += step
        reached = {link.source for link in step} - seen
        seen |= reached
    return links


def links_ahead(records: Iterable[int]) -> list[Link]:
    """Find all the signed work that rests on these records, nearest first.

    Work that pinned an earlier revision also rests on the one that stands now, since they are the same test. So a
    field sheet is reached from its curve even after the curve was amended to correct a remark.
    """
    seen = set(records)
    reached = set(seen)
    links: list[Link] = []
    while reached:
        step = [link for part in in_parts(reached) for link in _signed_dependants(part)]
        links += step
        reached = {link.dependant for link in step} - seen
        seen |= reached
    return list(dict.fromkeys(links))


def resting_on(records: Collection[int]) -> QuerySet[Worksheet]:
    """Select all that rests on these very revisions, signed or not, at any depth.

    The database follows the pins itself, so thousands of dependants can be counted and paged without being read.
    """
    marks = ", ".join(["%s"] * len(records))
    query = f"""
        WITH RECURSIVE ahead (id) AS (
            SELECT worksheet_id FROM core_pin WHERE source_id IN ({marks})
            UNION
            SELECT pin.worksheet_id FROM core_pin AS pin JOIN ahead ON pin.source_id = ahead.id
        )
        SELECT id FROM ahead"""
    return Worksheet.objects.filter(pk__in=RawSQL(query, list(records)))


def _signed_dependants(records: Collection[int]) -> list[Link]:
    standing = Worksheet.objects.filter(pk__in=records, status=Status.APPROVED).values("number")
    revisions = Worksheet.objects.filter(Q(pk__in=records) | Q(number__in=standing)).values("pk")
    pins = Pin.objects.filter(source__in=revisions, worksheet__status__in=SIGNED).order_by("worksheet", "pk")
    return [Link(*pin) for pin in pins.values_list("worksheet", "source")]


def in_parts(records: Collection[Key]) -> Iterator[list[Key]]:
    """A database limits how many values one query may name."""
    ordered = sorted(records)
    for start in range(0, len(ordered), MOST_IN_ONE_QUERY):
        yield ordered[start : start + MOST_IN_ONE_QUERY]
