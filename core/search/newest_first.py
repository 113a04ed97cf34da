"""Filters that find the newest of a large table's rows at once, whether few match or most do.

PostgreSQL knows from its statistics which it is. SQLite takes any index that fits, and then sorts all that it gave.
"""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Exists, OuterRef, QuerySet

FEW = 300


def among(records: QuerySet[Any], newest: Sequence[int]) -> QuerySet[Any]:
    """Given up to `FEW` + 1 of the newest hits: name a few, and meet many by reading back from the newest."""
    return records.filter(pk__lte=newest[0]) if len(newest) > FEW else records.filter(pk__in=newest)


def row_by_row(records: QuerySet[Any], name: str, value: object) -> QuerySet[Any]:
    """Test each row as the list's own order gives it. The field is this model's, or of the one that it extends."""
    if connection.vendor != "sqlite":
        return records.filter(**{name: value})
    return records.filter(Exists(_hits(records, name, value).filter(pk=OuterRef("pk"))))


def having(records: QuerySet[Any], name: str, value: object) -> QuerySet[Any]:
    """As `row_by_row`, for a field with an index that finds its rare values."""
    if connection.vendor == "sqlite":
        records = among(records, list(_hits(records, name, value).order_by("-pk")[: FEW + 1]))
    return row_by_row(records, name, value)


def _hits(records: QuerySet[Any], name: str, value: object) -> Any:
    return records.model._meta.get_field(name).model.objects.filter(**{name: value}).values_list("pk", flat=True)
