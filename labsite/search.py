"""The one search box, and what a scanned label opens."""

import re
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core.accounts.permissions import READ, RECORD
from core.models import Record, Worksheet
from core.records.refusals import Missing
from core.web.pages import actor, open_to_clients
from equipment.filters import ItemFilter
from equipment.models import Item
from equipment.views import with_standing
from reports.access import reports_for
from reports.filters import ReportFilter
from reports.models import Report
from samples.filters import ProjectFilter, SampleFilter
from samples.models import Holding, Project, Sample
from samples.progress import with_progress
from tests_app.filters import LabTestFilter
from tests_app.impact.models import ImpactReview
from tests_app.lime.models import LimeStudy
from tests_app.tins.holders import empty_dry_boxes
from tests_app.trays.models import Tray
from tests_app.views import listed_tests

SHOWN = 8


def _numbered(text: str) -> Record | None:
    # A specimen's label is its study's number, a slash and its own.
    numbers = {text, text.upper(), text.upper().partition("/")[0]}
    models: tuple[Any, ...] = (Sample, Worksheet, Report, Project, LimeStudy, ImpactReview, Tray)
    # Ours are like S-26-0142. An item's may be anything that is marked on it.
    models = (*models, Item) if re.match(r"[A-Za-z]{1,2}-[0-9]{2}-[0-9]", text) else (Item,)
    for model in models:
        if revisions := list(model.objects.filter(number__in=numbers).order_by("-pk")):
            found: Record = min(revisions, key=lambda record: getattr(record, "status", "") == "cancelled")
            return found
    return None


@open_to_clients
def search(request: HttpRequest) -> HttpResponse:
    text, user = request.GET.get("q", "").replace("\x00", "").strip()[:200], actor(request)
    lists: dict[str, tuple[Any, Any]] = {"reports": (ReportFilter, reports_for(user))}
    if not text:
        return render(request, "search.html", {"text": text})
    if READ.held_by(user):
        if scanned := re.search(r"/scan/([\w-]+)/?$", text, re.IGNORECASE):
            return scan(request, scanned[1])
        boxes = list(empty_dry_boxes(text))
        if len(boxes) == 1:
            return redirect(boxes[0])
        if not boxes and (exact := _numbered(text)):
            return redirect(exact)
        lists |= {
            "samples": (SampleFilter, with_progress(Sample.objects.select_related("project")).order_by("-id")),
            "tests": (LabTestFilter, listed_tests()),
            "equipment": (ItemFilter, Item.objects.order_by("number")),
            "projects": (ProjectFilter, Project.objects.select_related("client").order_by("-id")),
        }
    found = {name: list(filters({"search": text}, rows).qs[:SHOWN]) for name, (filters, rows) in lists.items()}
    found["equipment"] = with_standing(found.get("equipment", []))
    return render(request, "search.html", {"text": text, "found": found, "any_found": any(found.values())})


def scan(request: HttpRequest, number: str) -> HttpResponse:
    """A sample's label opens it ready for a transfer."""
    record = _numbered(number.replace("\x00", ""))
    if record is None:
        raise Missing("Nothing in this lab has that label.")
    if isinstance(record, Sample) and record.status == Holding.HELD and RECORD.held_by(actor(request)):
        return redirect(reverse("sample-move", args=[record.pk]))
    return redirect(record)
