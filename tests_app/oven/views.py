"""The page of the tins in the oven, and the routes that its script calls."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import dateformat, timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_GET, require_POST

from core.accounts.permissions import RECORD
from core.web.pages import actor
from core.web.scripts import for_scripts, posted
from core.worksheets.evaluation import evaluate
from core.worksheets.services import fill_in
from standards.control_characters import on_one_line
from tests_app.bench_state import Id, Typed, marks_for, message, messages_for, owner_of_copies
from tests_app.models import LabTest
from tests_app.oven.services import WhichTin, dry_readings, record_dry_mass
from tests_app.oven.tins import OvenTin, in_the_oven, numbered, tins_of


class Weighing(Typed):
    test: Id
    field: str
    tin: str
    wet: str


def _state(tin: OvenTin) -> dict[str, Any]:
    test = tin.test
    findings = tin.findings
    texts = {
        "tin": tin.place.number or "No number",
        "test": test.label,
        "row": f"{test.declaration.name}, {tin.row}",
        "sample": test.sample.number if test.sample else test.project.name,
        "about": test.sample.description if test.sample else "",
        "wet": tin.wet_as_read and f"{tin.wet_as_read} {tin.unit}",
        "result": tin.water_content,
    }
    if tin.since:
        texts["since"] = f"since {dateformat.format(timezone.localtime(tin.since), 'j M H:i')}"
    messages = messages_for(findings, tin.constant_mass)
    if tin.values["dry"] and not tin.water_content and tin.place.tare_path in _blanks(tin):
        messages.append(message("It has no tare. Type that on its sheet.", "warning"))
    if tin.was_the_last and test.headline:
        messages.append(message(f"{test} has no more tins in the oven. It comes to: {test.headline}."))
    return {
        "key": f"{test.pk}:{tin.place.path}",
        "target": {"test": test.pk, "field": tin.place.path, "tin": tin.place.number, "wet": tin.wet},
        "label": f"Tin {tin.place.number} of {test}" if tin.place.number else f"{tin.row} of {test}",
        "address": f"{test.get_absolute_url()}#{tin.place.dry_path}",
        "texts": texts,
        "balance": tin.balance,
        "values": tin.values,
        "marks": marks_for(findings, tin.paths),
        "messages": messages,
    }


def _blanks(tin: OvenTin) -> list[str]:
    return [finding.field for finding in tin.answer.errors if finding.code == "missing-reading"]


@never_cache
@ensure_csrf_cookie
def oven_page(request: HttpRequest) -> HttpResponse:
    state = {"lines": [_state(tin) for tin in in_the_oven()], "owner": owner_of_copies(actor(request))}
    return render(request, "oven/oven.html", {"state": state})


@require_GET
@for_scripts
def find(request: HttpRequest) -> dict[str, Any]:
    """Find a tin that the page does not list: it went in since, or it has been weighed once already."""
    return {"lines": [_state(tin) for tin in numbered(on_one_line(request.GET.get("tin", ""))[:200])]}


@require_POST
@for_scripts
def weigh(request: HttpRequest) -> dict[str, Any]:
    """The answer has all the tins of the test, since one mass can bring a finding on another."""
    RECORD.require(actor(request))
    typed = posted(request, Weighing)
    test = get_object_or_404(LabTest, pk=typed.test)
    which = WhichTin(typed.field, typed.tin, typed.wet)
    if typed.save:
        test = record_dry_mass(actor(request), test, which, typed.values, typed.seen).test
    else:
        fill_in(test, dry_readings(actor(request), test, which, typed.values, typed.seen))
        test.take(evaluate(test))
    tins = tins_of(test)
    for tin in tins:
        tin.was_just_weighed = which.matches(tin)
    return {"lines": [_state(tin) for tin in tins]}
