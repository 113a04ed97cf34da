"""The page that takes several items with their certificates. A paste or a file only fills its rows in."""

import base64
import binascii
import re
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from core.accounts.permissions import RECORD
from core.documents.uploads import uploaded_bytes
from core.records.refusals import Refused
from core.web.pages import actor, mark_accepted, next_address
from equipment.models import Item, Service
from equipment.several.boxes import VERDICT, Typed, as_row, as_typed, boxes_for, is_untouched
from equipment.several.columns import template
from equipment.several.reading import read_list
from equipment.several.services import MOST_ITEMS, Entered, enter_equipment
from standards.control_characters import on_one_line
from standards.equipment_kinds import EQUIPMENT_KINDS

ROW_BOX = re.compile(r"items\.([0-9]{1,4})\.(.{1,60})")
# A file up to this size goes back with the page while a question about it is open. It is in bytes.
LARGEST_HELD = 1_000_000


def add_several(request: HttpRequest) -> HttpResponseBase:
    RECORD.require(actor(request))
    if form := request.GET.get("template"):
        return template(form)
    if request.method != "POST":
        return _page(request, [])
    rows = _posted_rows(request)
    if "read" in request.POST or "file" in request.FILES or request.POST.get("pasted", "").strip():
        return _fill_in(request, rows)
    try:
        entered = enter_equipment(actor(request), dict(enumerate(map(as_row, rows))), on_page=True)
    except Refused as refusal:
        on_rows = any(ROW_BOX.fullmatch(name) for name in refusal.fields)
        trouble = "Nothing was added. Mend what is marked below." if on_rows else refusal.message
        return _page(request, rows, refusal.fields, troubles=[trouble])
    messages.success(request, _summary(entered))
    return mark_accepted(request, redirect(next_address(request) or reverse("equipment-index")))


def _posted_rows(request: HttpRequest) -> list[Typed]:
    rows: dict[int, Typed] = {}
    for name in request.POST:
        if match := ROW_BOX.fullmatch(name):
            rows.setdefault(int(match[1]), {})[match[2]] = on_one_line(str(request.POST[name])).strip()
    if len(rows) > 3 * MOST_ITEMS:
        raise Refused(f"Give from 1 to {MOST_ITEMS} items.")
    return [rows[place] for place in sorted(rows) if not is_untouched(rows[place])]


def _content(request: HttpRequest) -> bytes:
    pasted = request.POST.get("pasted", "")
    file: Any = request.FILES.get("file")
    if file and pasted.strip():
        raise Refused("Paste the rows or choose a file, but not both at once.")
    if file:
        return uploaded_bytes(file)
    if pasted.strip():
        return pasted.encode()
    try:
        held = base64.b64decode(request.POST.get("held", ""))
    except (binascii.Error, ValueError):
        held = b""
    if not held:
        raise Refused("Paste the rows with their headings, or choose a file.")
    return held


def _fill_in(request: HttpRequest, rows: list[Typed]) -> HttpResponse:
    """Add the rows of a paste or a file under those that were typed."""
    pasted = request.POST.get("pasted", "")
    answers = {name.removeprefix("answer."): str(request.POST[name]) for name in request.POST if "answer." in name}
    try:
        content = _content(request)
        listed, outcome = read_list(content, answers)
        if len(rows) + len(listed) > MOST_ITEMS:
            raise Refused(f"That would make more than {MOST_ITEMS} items. Add those below first.")
    except Refused as refusal:
        return _page(request, rows, troubles=[refusal.message], pasted=pasted, is_reading=True)
    if outcome.problems:
        asked = {problem.choice for problem in outcome.problems} | set(answers)
        is_held = not pasted.strip() and len(content) <= LARGEST_HELD
        return _page(
            request,
            rows,
            troubles=list(map(str, outcome.problems)),
            choices=[choice for choice in outcome.choices if choice.name in asked],
            pasted=pasted,
            held=base64.b64encode(content).decode() if is_held else "",
            is_reading=True,
        )
    read = [as_typed(row) for row in listed]
    notes = [f"{len(read)} row{pluralize(len(read))} read. Check below, and then press “Add them”.", *outcome.notes]
    if any(VERDICT in row for row in read):
        # Where the list gives verdicts, a blank one must not pass for the usual one.
        read = [{VERDICT: "", **row} for row in read]
    elif any(row.certificate for row in listed):
        notes.append("The list has no verdicts, so each starts as “In tolerance”. Change any that is not.")
    return _page(request, [*rows, *read], notes=notes)


def _page(
    request: HttpRequest, rows: list[Typed], faults: Mapping[str, list[str]] | None = None, **more: Any
) -> HttpResponse:
    person = actor(request)
    by_row: dict[int, dict[str, list[str]]] = {}
    for name, texts in (faults or {}).items():
        if match := ROW_BOX.fullmatch(name):
            by_row.setdefault(int(match[1]), {})[match[2]] = texts
    context = {
        "title": "Add equipment with its certificates",
        "rows": [boxes_for(person, place, typed, by_row.get(place, {})) for place, typed in enumerate([*rows, {}])],
        "blank": boxes_for(person, 0, {}, {}),
        "kinds": {kind: boxes_for(person, 0, {"kind": kind}, {}) for kind in EQUIPMENT_KINDS},
        "register": Item.objects.exclude(status=Service.RETIRED).order_by("number"),
        "most": MOST_ITEMS,
    }
    return render(request, "equipment/add_several.html", context | more)


def _summary(entered: list[Entered]) -> str:
    new = [each.item.number for each in entered if each.is_new]
    count = sum(each.calibration is not None for each in entered)
    sentences = []
    if new:
        sentences.append(f"Added {', '.join(new)}.")
    if count:
        sentences.append(f"{count} {pluralize(count, 'certificate waits,certificates wait')} for a supervisor to sign.")
    return " ".join(sentences)
