"""A page that lists records, with its filters and its export."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from core.spreadsheets.exports import Columns, export
from core.web.api.paging import Cursor
from core.web.filters import filtered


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
    if "export" in request.GET:
        whole, name = filtered(filterset).defer(None), Path(template).stem.replace("_", "-")
        columns = columns(whole) if callable(columns) else columns
        return export(request.GET["export"], name, columns, whole if prepare is list else prepare(list(whole)))
    rows, pager = _page_of(request, filterset.qs)
    paging = {"previous_page": pager.get_previous_link(), "next_page": pager.get_next_link()}
    is_filtered = any(request.GET.get(name) for name in filterset.filters)
    listing = {"rows": prepare(rows), "filters": filterset.form, "is_filtered": is_filtered}
    return render(request, template, {**listing, **paging, **context})
