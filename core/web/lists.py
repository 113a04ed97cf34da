"""A page that lists records, with its filters, its order and its export."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from django.db.models import F, QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from core.spreadsheets.exports import Columns, export
from core.web.api.paging import Cursor, with_blanks_last
from core.web.filter_panel import FilterPanel
from core.web.filters import filtered
from core.web.list_address import changed_address
from core.web.pages import actor
from core.web.sorting import sorted_by, terms_in


def exported(request: HttpRequest, name: str, columns: Columns, rows: Iterable[Any]) -> FileResponse | None:
    """The list as a spreadsheet, if that is what was asked for."""
    return export(request.GET["export"], name, columns, rows) if "export" in request.GET else None


def _page_of(request: HttpRequest, rows: QuerySet[Any]) -> tuple[list[Any], Cursor]:
    pager = Cursor()
    pager.ordering, pager.page_size_query_param = tuple(map(str, rows.query.order_by)), None
    try:
        page = pager.paginate_queryset(rows, Request(request))
    except NotFound:
        raise Http404 from None
    pager.base_url = request.get_full_path()
    return page, pager


def list_page(
    request: HttpRequest,
    template: str,
    filterset: Any,
    columns: Columns | Callable[[Any], Columns],
    prepare: Callable[[list[Any]], Any] = list,
    **context: Any,
) -> HttpResponseBase:
    """Give a page of the list, or all of it as a spreadsheet, or the names for its pickers."""
    sorts = {"id": ("id",), "created_at": (F("created_at"),), **filterset.sorts}
    asked = terms_in(request.GET.get("ordering", ""))
    terms = [term for term in asked if term.removeprefix("-") in sorts]

    def in_order(rows: QuerySet[Any]) -> QuerySet[Any]:
        return sorted_by(rows, terms, sorts) if terms else rows

    if "export" in request.GET:
        whole, name = filtered(filterset).defer(None), Path(template).stem.replace("_", "-")
        columns = columns(whole) if callable(columns) else columns
        whole = with_blanks_last(in_order(whole))
        return export(request.GET["export"], name, columns, whole if prepare is list else prepare(list(whole)))
    panel = FilterPanel(request, actor(request), filterset)
    if "pickers" in request.GET:
        return render(request, "_filter_pickers.html", {"pickers": panel.filled_pickers()})
    rows, pager = _page_of(request, in_order(filterset.qs))
    listing = {
        "rows": prepare(rows),
        "filters": filterset.form,
        "panel": panel,
        "is_filtered": any(request.GET.get(name) for name in filterset.filters),
        "is_sortable": True,
        "ordering": terms,
        "is_order_unknown": terms != asked,
        "previous_page": pager.get_previous_link(),
        "next_page": pager.get_next_link(),
    }
    response = render(request, template, {**listing, **context})
    # The form of filters sends its empty boxes too, which the browser's address does without.
    response["HX-Replace-Url"] = changed_address(request)
    return response
