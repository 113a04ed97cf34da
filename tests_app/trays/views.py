"""The list of trays, a tray's page, and the routes that its script calls."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_GET, require_POST
from pydantic import BaseModel, Field

from core.accounts.permissions import RECORD
from core.models import Status
from core.records.refusals import Refused
from core.web.pages import actor
from core.web.scripts import for_scripts, posted
from core.worksheets.evaluation import evaluate
from core.worksheets.services import fill_in
from samples.models import Sample
from standards.control_characters import on_one_line
from tests_app.bench_state import Id, Typed, owner_of_copies
from tests_app.tins.tares import tins_on_offer
from tests_app.trays import services
from tests_app.trays.candidates import MOST_OFFERED, ordered_samples, other_samples
from tests_app.trays.lines import is_unused, tests_on
from tests_app.trays.listing import open_trays, with_counts
from tests_app.trays.models import Tray
from tests_app.trays.shared_setup import METHOD, setup_options
from tests_app.trays.state import line_state, tray_state

MOST_FINISHED = 20


class TypedOnLine(Typed):
    test: Id


class Added(BaseModel):
    samples: list[Id] = Field([], max_length=services.MOST_LINES)
    labels: list[str] = Field([], max_length=services.MOST_LINES)


class TakenOff(BaseModel):
    test: Id


class Submitted(BaseModel):
    versions: dict[Id, int]
    reason: str = Field("", max_length=2000)
    confirmed: list[str] = []


def trays(request: HttpRequest) -> HttpResponse:
    unfinished = list(with_counts(open_trays(Tray.objects.all())).order_by("id"))
    others = Tray.objects.exclude(pk__in=[tray.pk for tray in unfinished]).exclude(lines=None)
    latest = list(others.order_by("-id").values_list("pk", flat=True)[:MOST_FINISHED])
    finished = with_counts(Tray.objects.filter(pk__in=latest)).order_by("-id")
    return render(request, "trays/trays.html", {"open": unfinished, "finished": finished})


@require_POST
def new_tray(request: HttpRequest) -> HttpResponse:
    return redirect(services.empty_tray(actor(request)))


def _whole(pk: int) -> dict[str, Any]:
    tray = get_object_or_404(Tray, pk=pk)
    return tray_state(tray, list(tests_on(tray)))


def _offered(words: str = "") -> dict[str, Any]:
    return {"ordered": ordered_samples(words), "others": other_samples(words), "most": MOST_OFFERED, "words": words}


@never_cache
@ensure_csrf_cookie
def tray_page(request: HttpRequest, pk: int) -> HttpResponse:
    tray = get_object_or_404(Tray.objects.select_related("author"), pk=pk)
    state = tray_state(tray, list(tests_on(tray)))
    state["owner"] = owner_of_copies(actor(request))
    context = {"tray": tray, "method": METHOD, "options": setup_options(tray), "state": state}
    context["tins"] = {"register": tins_on_offer()}
    return render(request, "trays/tray.html", context | _offered())


@require_GET
def samples_on_offer(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "trays/_samples.html", _offered(on_one_line(request.GET.get("search", "")).strip()[:200]))


@require_GET
@for_scripts
def state(request: HttpRequest, pk: int) -> dict[str, Any]:
    return _whole(pk)


def _tray_to_change(request: HttpRequest, pk: int) -> Tray:
    RECORD.require(actor(request))
    return get_object_or_404(Tray, pk=pk)


@require_POST
@for_scripts
def setup(request: HttpRequest, pk: int) -> dict[str, Any]:
    tray = _tray_to_change(request, pk)
    typed = posted(request, Typed)
    services.change_setup(actor(request), tray, typed.values, seen=typed.seen)
    return _whole(pk)


@require_POST
@for_scripts
def line(request: HttpRequest, pk: int) -> dict[str, Any]:
    tray = _tray_to_change(request, pk)
    typed = posted(request, TypedOnLine)
    if typed.save:
        test = services.save_line(actor(request), tray, typed.test, typed.values, typed.seen)
    else:
        test = services.line_of(tray, typed.test)
        fill_in(test, services.line_readings(actor(request), test, typed.values, typed.seen))
        test.take(evaluate(test))
    return {"lines": [line_state(tray, test)]}


@require_POST
@for_scripts
def add(request: HttpRequest, pk: int) -> dict[str, Any]:
    tray = _tray_to_change(request, pk)
    asked = posted(request, Added)
    found = Sample.objects.in_bulk(asked.samples)
    samples = [found[each] for each in asked.samples if each in found]
    added = services.add_lines(actor(request), tray, samples, asked.labels, on_page=True)
    return _whole(pk) | {"added": [str(test.pk) for test in added]}


@require_POST
@for_scripts
def take_off(request: HttpRequest, pk: int) -> dict[str, Any]:
    tray = _tray_to_change(request, pk)
    test = services.take_off(actor(request), tray, posted(request, TakenOff).test)
    said = f"{test.sample} is off the tray."
    if not is_unused(test):
        said += f" Its readings stay on {test}. Add {test.number} to bring it back."
    return _whole(pk) | {"said": said}


@require_POST
@for_scripts
def submit(request: HttpRequest, pk: int) -> dict[str, Any]:
    tray = _tray_to_change(request, pk)
    asked = posted(request, Submitted)
    try:
        services.submit_lines(actor(request), tray, asked.versions, asked.reason, asked.confirmed, must_confirm=True)
    except Refused as refusal:
        # The page showed stored answers. What stood in the way may be newer than those.
        tests = list(tests_on(tray))
        for test in tests:
            if test.status == Status.DRAFT:
                test.take(evaluate(test))
        return tray_state(tray, tests) | {"refusal": refusal.message}
    return _whole(pk)
