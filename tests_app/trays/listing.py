"""Trays in lists, and what is under way for the home page."""

from collections import Counter
from typing import NamedTuple

import django_filters
from django.db.models import Count, Q, QuerySet

from core.models import Status
from core.models.record import page_of
from core.web.filters import YesNoFilter
from tests_app.models import LabTest
from tests_app.trays.models import Tray, TrayLine

IS_DRAFT = Q(lines__test__status=Status.DRAFT)


def open_trays(trays: QuerySet[Tray]) -> QuerySet[Tray]:
    """A tray is open while it has a draft on it."""
    return trays.filter(pk__in=TrayLine.objects.filter(test__status=Status.DRAFT).values("tray"))


def with_counts(trays: QuerySet[Tray]) -> QuerySet[Tray]:
    return trays.select_related("author").annotate(
        line_count=Count("lines"),
        draft_count=Count("lines", filter=IS_DRAFT),
        oven_count=Count("lines", filter=IS_DRAFT & Q(lines__test__tins_in_oven__gt="")),
    )


class TrayFilter(django_filters.FilterSet):  # type: ignore[misc]
    open = YesNoFilter(either="Any tray", yes="Open", no="Finished", method="by_drafts")

    def by_drafts(self, trays: QuerySet[Tray], name: str, is_open: bool) -> QuerySet[Tray]:
        if is_open:
            return open_trays(trays)
        return trays.exclude(pk__in=open_trays(Tray.objects.all()))


class OpenTray(NamedTuple):
    number: str
    address: str
    drafts: int


class UnderWay(NamedTuple):
    trays: list[OpenTray]
    tins_in_oven: int


def under_way() -> UnderWay:
    """Find the open trays and count the tins in the oven, in one query."""
    drafts = LabTest.objects.filter(Q(tray_line__isnull=False) | ~Q(tins_in_oven=""), status=Status.DRAFT)
    rows = list(drafts.values_list("tray_line__tray", "tray_line__tray__number", "tins_in_oven"))
    counts = Counter((pk, number) for pk, number, _ in rows if pk)
    trays = [OpenTray(number, page_of(Tray.noun, pk), count) for (pk, number), count in sorted(counts.items())]
    # Each tin stands between two spaces, even one that has no number.
    return UnderWay(trays, sum(tins.count(" ") for *_, tins in rows) // 2)
