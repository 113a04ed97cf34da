from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from rest_framework import exceptions, filters, pagination
from rest_framework.request import Request
from rest_framework.views import APIView


class Cursor(pagination.CursorPagination):
    """A cursor costs the same on any page, and skips no row while others write."""

    page_size = 50
    page_size_query_param: str | None = "page_size"
    max_page_size = 500
    offset_cutoff = 1_000_000

    def paginate_queryset(self, queryset: Any, request: Request, view: APIView | None = None) -> list[Any] | None:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (ValueError, OverflowError, ValidationError):
            raise exceptions.NotFound(self.invalid_cursor_message) from None


class Ordering(filters.OrderingFilter):
    """Refuses a field that it does not know, and breaks ties by id in the same direction, as an index does."""

    def get_ordering(self, request: Request, queryset: QuerySet[Any], view: APIView) -> list[str]:
        asked = [term.strip() for term in request.query_params.get("ordering", "").split(",") if term.strip()]
        allowed = getattr(view, "ordering_fields", ())
        if any(term.removeprefix("-") not in allowed for term in asked):
            raise exceptions.ValidationError({"ordering": f"Order by {', '.join(allowed)}, with - for descending."})
        if not asked:
            return [getattr(view, "default_ordering", "-id")]
        return asked if {"id", "-id"} & set(asked) else [*asked, "-id" if asked[-1].startswith("-") else "id"]
