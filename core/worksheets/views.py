"""The worksheet's pages, for tests and calibrations alike."""

from collections.abc import Callable
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST

from core.accounts.permissions import RECORD
from core.audit.history import Entry, history_of
from core.models import Attachment, Event, User, Worksheet
from core.models.worksheet import bulk_of, with_pins
from core.records.editing import current
from core.records.refusals import Refused, Stale
from core.web.downloads import file_response
from core.web.pages import actor, frame_for
from core.worksheets import guards
from core.worksheets.action_views import offered_actions
from core.worksheets.amendments import changes_from_last_revision
from core.worksheets.briefing import briefing_on
from core.worksheets.evaluation import as_it_stands
from core.worksheets.layout.live import live_state, tin_state
from core.worksheets.layout.sheet import Layout
from core.worksheets.long_logs import log_as_csv
from core.worksheets.services import fill_in, save_readings
from standards.json_text import BadJSON, read_json

SetUp = Callable[[User, Any], None]


@never_cache
@ensure_csrf_cookie
def worksheet_page(request: HttpRequest, model: type[Worksheet], pk: int, set_up: SetUp | None = None) -> HttpResponse:
    """`set_up` may put defaults on a draft for the person who opens it. They are stored only once they type."""
    record = get_object_or_404(model, pk=pk)
    editable = guards.why_not(guards.may_edit, actor(request), record) is None
    if editable:
        if set_up:
            set_up(actor(request), record)
        record.read_ahead()
    layout = Layout(record, as_it_stands(record), for_entry=editable)
    briefing = briefing_on(record, layout.evaluation)
    context: dict[str, Any] = {
        "record": record,
        "layout": layout,
        "answer": layout.answer,
        "attachments": [each for each in Attachment.of(record) if each.sha256 not in layout.boxes.photos],
        **offered_actions(actor(request), record, briefing.now),
    }
    if editable:
        state = {**_stored(record), "live": live_state(layout), "owner": f"{actor(request).pk}:{record.created_at}"}
        return render(request, "worksheet/entry.html", {**context, "state": state, "tins": tin_state(layout)})
    prefetch_related_objects([record], with_pins())
    context |= {
        "outdated": record.outdated_sources,
        "changes": changes_from_last_revision(record, layout.evaluation),
        "briefing": briefing,
        "chart": layout.answer.chart and layout.answer.chart.model_dump(),
        "history": _history(record),
        "dependants": _dependants(record),
    }
    return render(request, "worksheet/review.html", context)


@require_POST
def live(request: HttpRequest, model: type[Worksheet], pk: int) -> HttpResponse:
    """Work out what is on the page, and store it too if `save` is set."""
    # It is read once: by the service under the write lock, or else here.
    record = model(pk=pk)
    try:
        RECORD.require(actor(request))
        typed = _posted(request)
        if typed.get("save"):
            record = save_readings(actor(request), record, typed["version"], typed.get("readings"), typed.get("units"))
        else:
            guards.may_edit(actor(request), record := current(record, None))
            fill_in(record, typed.get("readings"), typed.get("units"))
    except model.DoesNotExist:
        raise Http404 from None
    except Stale:
        record = current(record, None)
        if locked := guards.why_not(guards.may_edit, actor(request), record):
            return _refused(locked)
        last = Event.objects.filter(subject_type=record.noun, subject_id=pk).exclude(action="planned").latest("id")
        return JsonResponse({**_stored(record), "by": last.actor_name}, status=Stale.status)
    except Refused as refusal:
        return _refused(refusal)
    saved_at = f"{timezone.localtime(record.updated_at):%H:%M}"
    return JsonResponse(
        {"version": record.version, "at": saved_at, "live": live_state(Layout(record, as_it_stands(record)))}
    )


def _refused(refusal: Refused) -> JsonResponse:
    return JsonResponse({"code": refusal.code, "detail": refusal.message}, status=refusal.status)


def _posted(request: HttpRequest) -> dict[str, Any]:
    try:
        typed = read_json(request.body)
    except BadJSON as fault:
        raise Refused(str(fault)) from None
    if not isinstance(typed, dict) or not isinstance(typed.get("version"), int):
        raise Refused("Send the readings with the version that they were typed on.")
    return typed


def _stored(record: Worksheet) -> dict[str, Any]:
    return {"version": record.version, "readings": record.readings, "units": record.units}


def _dependants(record: Worksheet) -> list[Worksheet]:
    pins = record.dependants.select_related("worksheet").defer(*bulk_of("worksheet"))
    return [pin.worksheet for pin in pins.order_by("-id")[:50]]


def _history(record: Worksheet) -> list[Entry]:
    revisions = Worksheet.objects.filter(number=record.number).values_list("pk", flat=True)
    return history_of(record.noun, revisions, record.declaration)


def history(request: HttpRequest, model: type[Worksheet], pk: int) -> HttpResponse:
    record = get_object_or_404(model, pk=pk)
    context = {"frame": frame_for(request), "title": f"History of {record}", "entries": _history(record)}
    return render(request, "worksheet/history.html", context)


def analysis(request: HttpRequest, model: type[Worksheet], pk: int) -> HttpResponse:
    return render(request, "worksheet/_analysis.html", {"record": get_object_or_404(model, pk=pk)})


def log_file(request: HttpRequest, model: type[Worksheet], pk: int, field: str) -> HttpResponse:
    record = get_object_or_404(model, pk=pk)
    return file_response(log_as_csv(record, field), f"{record.number}-{field}.csv", "text/csv")
