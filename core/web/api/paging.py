import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import F, OrderBy, Q, QuerySet
from rest_framework import exceptions, filters, pagination
from rest_framework.request import Request
from rest_framework.views import APIView

from core.web.sorting import Sorts, order_of, sorted_by, terms_in


class _Term(NamedTuple):
    """One column of an order, as it is read. Blanks are last in a list, so reading backwards meets them first."""

    name: str
    is_descending: bool
    may_be_blank: bool
    is_back: bool

    def for_database(self) -> OrderBy:
        if not self.may_be_blank:
            return OrderBy(F(self.name), self.is_descending)
        if self.is_back:
            return OrderBy(F(self.name), self.is_descending, nulls_first=True)
        return OrderBy(F(self.name), self.is_descending, nulls_last=True)


def _terms(rows: QuerySet[Any], ordering: Sequence[str], *, is_back: bool) -> list[_Term]:
    nullable = {field.name for field in rows.model._meta.fields if field.null} | set(rows.query.annotations)
    terms = []
    for term in ordering:
        name = term.removeprefix("-")
        terms.append(_Term(name, term.startswith("-") != is_back, name in nullable, is_back))
    return terms


def with_blanks_last(rows: QuerySet[Any]) -> QuerySet[Any]:
    """Give all the rows in the order in which their pages would."""
    terms = _terms(rows, [str(term) for term in rows.query.order_by], is_back=False)
    return rows.order_by(*(term.for_database() for term in terms))


def _beyond(terms: Sequence[_Term], place: Sequence[str | None]) -> Q:
    """The rows that come after one with these values. The first bound stands alone, so that an index can serve."""
    if not terms:
        return Q(pk__in=[])
    term, value = terms[0], place[0]
    among_ties = _beyond(terms[1:], place[1:])
    blank = Q(**{f"{term.name}__isnull": True})
    if value is None:
        return (blank & among_ties) | ~blank if term.is_back else blank & among_ties
    way = "lt" if term.is_descending else "gt"
    past = Q(**{f"{term.name}__{way}": value})
    if terms[1:]:
        past = Q(**{f"{term.name}__{way}e": value}) & (past | among_ties)
    return past | blank if term.may_be_blank and not term.is_back else past


def _reads_widely(request: Request) -> bool:
    """Whether the database may have to weigh every row, to sort them or to find those of a period."""
    given = [name for name, value in request.query_params.items() if value]
    return any(name == "ordering" or name.endswith(("_since", "_until")) for name in given)


def _first(rows: QuerySet[Any], size: int) -> tuple[list[Any], bool]:
    """Give a page of the rows, and whether there are more."""
    found = list(rows[: size + 1])
    return found[:size], len(found) > size


def _first_by_id(rows: QuerySet[Any], size: int) -> tuple[list[Any], bool]:
    """As `_first`, with one more query. Indexes alone can usually give the ids, so only the page's rows are read."""
    ids = list(rows.values_list("pk", flat=True)[: size + 1])
    return list(rows.filter(pk__in=ids[:size])[:size]), len(ids) > size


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
        terms = _terms(queryset, self.ordering, is_back=is_back)
        try:
            rest = queryset.filter(_beyond(terms, self._place(cursor.position))) if cursor else queryset
            rest = rest.order_by(*(term.for_database() for term in terms))
            rows, has_more = _first_by_id(rest, size) if _reads_widely(request) else _first(rest, size)
        except (ValueError, TypeError, OverflowError, RecursionError, ValidationError):
            raise exceptions.NotFound(self.invalid_cursor_message) from None
        self.page = rows[::-1] if is_back else rows
        self.has_next, self.has_previous = (True, has_more) if is_back else (has_more, cursor is not None)
        return self.page

    def _place(self, position: Any) -> list[str | None]:
        place = json.loads(position)
        if not isinstance(place, list) or len(place) != len(self.ordering):
            raise ValueError
        if "\x00" in "".join(value for value in place if value is not None):
            raise ValueError
        return place

    def _link(self, is_there: bool | None, *, is_back: bool) -> str | None:
        if not (is_there and self.page):
            return None
        row = self.page[0 if is_back else -1]
        values = [getattr(row, name.removeprefix("-")) for name in self.ordering]
        place: Any = json.dumps([None if value is None else str(value) for value in values])
        return self.encode_cursor(pagination.Cursor(offset=0, reverse=is_back, position=place))

    def get_next_link(self) -> str | None:
        return self._link(self.has_next, is_back=False)

    def get_previous_link(self) -> str | None:
        return self._link(self.has_previous, is_back=True)


class Ordering(filters.OrderingFilter):
    """Sorts by a view's `ordering_fields` as they are stored, and by the other `sorts` of its filters.

    It refuses a name that it does not know.
    """

    def get_ordering(self, request: Request, queryset: QuerySet[Any], view: APIView) -> list[str]:
        if asked := self._asked(request, view):
            return order_of(asked, self._sorts(view))
        return [getattr(view, "default_ordering", "-id")]

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: APIView) -> QuerySet[Any]:
        if asked := self._asked(request, view):
            return with_blanks_last(sorted_by(queryset, asked, self._sorts(view)))
        return queryset.order_by(*self.get_ordering(request, queryset, view))

    def _sorts(self, view: APIView) -> Sorts:
        shared = getattr(getattr(view, "filterset_class", None), "sorts", {})
        return {**shared, **{name: (name,) for name in getattr(view, "ordering_fields", ())}}

    def _asked(self, request: Request, view: APIView) -> list[str]:
        asked = terms_in(request.query_params.get("ordering", ""))
        allowed = self._sorts(view)
        if any(term.removeprefix("-") not in allowed for term in asked):
            raise exceptions.ValidationError({"ordering": f"Order by {', '.join(allowed)}, with - for descending."})
        return asked
