"""The keys that put samples in order of hole and depth. A blank has no key, so that it can be put last."""

from decimal import Decimal

from django.db.models import F

from core.records.natural_order import natural_key
from samples.limits import METRES

MICROMETRES_IN_A_METRE = 1_000_000

# For `order_by` on samples: hole by hole, and down each.
BY_LOCATION_AND_DEPTH = (F("location_key").asc(nulls_last=True), F("depth_key").asc(nulls_last=True), "id")


def location_key(location: str) -> str | None:
    return natural_key(location) or None


def depth_key(depth: str, unit: str) -> int | None:
    """Give the depth in micrometres, so that feet and metres compare."""
    if not depth:
        return None
    return round(Decimal(depth) * METRES[unit] * MICROMETRES_IN_A_METRE)
