import json
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from rest_framework import exceptions, filters, pagination
from rest_framework.request import Request
from rest_framework.views import APIView


def _beyond(ordering: list[str], place: list[str]) -> Q:
    """The rows that come after one with these values. The first bound stands alone, so that an index can serve."""
    name, way = ordering[0].removeprefix("-"), "lt" if ordering[0].startswith("-") else "gt"
    past = Q(**{f"{name}__{way}": place[0]})
    return Q(**{f"{name}__{way}e": place[0]}) & (past | _beyond(ordering[1:], place[1:])) if ordering[1:] else past


class Cursor(pagination.CursorPagination):
    """A cursor costs the same on any page, and skips no row while others write.

    It holds all of a row's place in the order. The framework's own holds the first field, and loses its way among ties.
    """

    page_size = 50
    page_size_query_param: str | None = "page_size"
    max_page_size = 500

    def paginate_queryset(self, queryset: Any, request: Request, view: APIView | None = None) -> list[Any]:
        self.base_url, self.ordering = request.build_absolute_uri(), self.get_ordering(request, queryset, view)  # type: ignore[arg-type]
        size, cursor = self.get_page_size(request) or self.page_size, self.decode_cursor(request)
        is_back = bool(cursor and cursor.reverse)
        ordering = [f"-{name}".removeprefix("--") if is_back else name for name in self.ordering]
        try:
            rest = queryset.filter(_beyond(ordering, self._place(cursor.position))) if cursor else queryset
            rows = list(rest.order_by(*ordering)[: size + 1])
        except (ValueError, TypeError, OverflowError, RecursionError, ValidationError):
            raise exceptions.NotFound(self.invalid_cursor_message) from None
        self.page = rows[:size][:: -1 if is_back else 1]
        has_more = len(rows) > size
        self.has_next, self.has_previous = (True, has_more) if is_back else (has_more, cursor is not None)
        return self.page

    def _place(self, position: Any) -> list[str]:
        place = json.loads(position)
        if not isinstance(place, list) or len(place) != len(self.ordering) or "\x00" in "".join(place):
            raise ValueError
        return place

    def _link(self, is_there: bool | None, *, is_back: bool) -> str | None:
        if not (is_there and self.page):
            return None
        row = self.page[0 if is_back else -1]
        place: Any = json.dumps([str(getattr(row, name.removeprefix("-"))) for name in self.ordering])
        return self.encode_cursor(pagination.Cursor(offset=0, reverse=is_back, position=place))

    def get_next_link(self) -> str | None:
        return self._link(self.has_next, is_back=False)

    def get_previous_link(self) -> str | None:
        return self._link(self.has_previous, is_back=True)


class Ordering(filters.OrderingFilter):
    """Refuses a field that it does not know, and breaks ties by id in the same direction, as an index does."""

    def get_ordering(self, request: Request, queryset: QuerySet[Any], view: APIView) -> list[str]:
        asked = [term.strip() for term in request.query_params.get("ordering", "").split(",") if term.strip()]
        allowed = getattr(view, "ordering_fields", ())
        if any(term.removeprefix("-") not in allowed for term in asked):
            raise exceptions.ValidationError({"ordering": f"Order by {', '.join(allowed)}, with - for descending."})
        # Only the first mention of a field can have any effect, and a database takes only so many terms.
        first_mentions: dict[str, str] = {}
        for term in asked:
            first_mentions.setdefault(term.removeprefix("-"), term)
        asked = list(first_mentions.values())
        if not asked:
            return [getattr(view, "default_ordering", "-id")]
        return asked if {"id", "-id"} & set(asked) else [*asked, "-id" if asked[-1].startswith("-") else "id"]
