from __future__ import annotations

from typing import Any

from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from core.accounts.permissions import RECORD
from core.documents.uploads import uploaded_bytes
from core.models import Lab
from core.spreadsheets.exports import spreadsheet
from core.web.forms import form_of
from core.web.pages import actor, bound, form_page
from samples.forms import client_field, project_field
from samples.models import Project
from standards.units import Quantity
from tests_app.imports import page_units, services
from tests_app.imports.models import Import
from tests_app.imports.readers import TEMPLATES
from tests_app.models import LabTest

HEADINGS = {
    "samples": {
        "client_reference": "Client's reference",
        "location": "Location",
        "depth": "Depth",
        "sampled_on": "Sampled",
        "description": "Description",
        "mass": "Mass, kg",
        "received_at": "Received",
        "received_from": "From",
        "condition": "Condition",
        "promised_on": "Promised",
        "assigned_to": "Assigned to",
    },
    "ags": {
        "location": "Location",
        "depth": "Depth",
        "client_reference": "Reference",
        "sample_type": "Type",
        "sampled_on": "Sampled",
        "schedule": "Scheduled",
    },
    "load-frame": {"time": "Time, s", "deformation": "Deformation, mm", "load": "Load, N"},
}
TABLE_FILE = "CSV, TSV or xlsx, up to 20 MB"


def _upload(request: HttpRequest, kind: str, fields: dict[str, forms.Field], back: str, **target: Any) -> HttpResponse:
    RECORD.require(actor(request))
    test = target.get("test")

    def act(file: UploadedFile[bytes], **chosen: Any) -> Import:
        content = uploaded_bytes(file)
        usual = {} if kind == "ags" else page_units.usual_units(actor(request), chosen.get("project", test))
        name = file.name or "file"
        return services.start_import(actor(request), kind, name, content, usual_units=usual, **chosen, **target)

    return form_page(
        request,
        bound(request, form_of(fields), request.GET.dict()),
        act,
        template="imports/upload.html",
        title=f"Import {'an AGS4 file' if kind == 'ags' else 'a ' + Import.Kind(kind).label.lower()}",
        intro="You will see what was read before anything is stored.",
        button="Read the file",
        back=back,
        kind=kind,
        system=test.typed_in.report if test else _system_of(request.GET.get("project", "")),
    )


def _system_of(project_id: str) -> str:
    project = Project.objects.filter(pk=int(project_id[:15])).first() if project_id.isdecimal() else None
    return project.system if project else Lab.get().report_units


def import_samples(request: HttpRequest) -> HttpResponse:
    fields = {"project": project_field(), "file": forms.FileField(help_text=TABLE_FILE)}
    return _upload(request, "samples", fields, reverse("sample-index"))


def import_ags(request: HttpRequest) -> HttpResponse:
    fields: dict[str, forms.Field] = {
        "client": client_field(),
        "project": project_field("The one that the file names", required=False),
        "file": forms.FileField(help_text="Up to 20 MB"),
    }
    return _upload(request, "ags", fields, reverse("sample-index"))


def import_load_record(request: HttpRequest, pk: int, field: str) -> HttpResponse:
    test = get_object_or_404(LabTest, pk=pk)
    fields = {"file": forms.FileField(help_text=TABLE_FILE)}
    return _upload(request, "load-frame", dict(fields), test.get_absolute_url(), test=test, field=field)


def template(request: HttpRequest, kind: str) -> HttpResponseBase:
    if kind not in TEMPLATES:
        raise Http404
    return spreadsheet(request.GET.get("export", "xlsx"), kind, TEMPLATES[kind], [])


def template_in_units(request: HttpRequest, kind: str) -> HttpResponseBase:
    if kind not in TEMPLATES:
        raise Http404
    headings = page_units.template_headings(kind, request.GET.get("units") or Lab.get().report_units)
    return spreadsheet(request.GET.get("export", "xlsx"), kind, headings, [])


def import_page(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Import.objects.select_related("project", "test"), pk=pk)
    if "HX-Request" in request.headers and draft.status != Import.State.RUNNING:
        return HttpResponseClientRefresh()
    outcome = draft.outcome
    headings = HEADINGS[draft.kind]
    if draft.test:
        units = draft.test.typed_in
        outcome = page_units.load_record_in(units, outcome)
        headings = headings | {
            "deformation": f"Deformation, {units.of(Quantity.LENGTH).symbol}",
            "load": f"Load, {units.of(Quantity.FORCE).symbol}",
        }
    headings = {name: label for name, label in headings.items() if any(row.get(name) for row in outcome.records)}
    context = {
        "draft": draft,
        "outcome": outcome,
        "known": draft.count - draft.new,
        "more_problems": outcome.problem_count - len(outcome.problems),
        "target": draft.test and draft.test.declaration.label_of(draft.field),
        "headings": headings.values(),
        "rows": [[_cell(row, name) for name in headings] for row in outcome.records],
    }
    return render(request, "imports/import.html", context)


def _cell(row: dict[str, object], name: str) -> object:
    value = row.get(name) or ""
    if isinstance(value, list):
        return ", ".join(entry["test"] for entry in value)
    if name == "received_at":
        return str(value).replace("T", " ")
    return f"{value}\N{NO-BREAK SPACE}{row['depth_unit']}" if name == "depth" and value else value


@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """A choice that was changed is shown first, whichever button was pressed."""
    draft = get_object_or_404(Import, pk=pk)
    seen = request.POST.get("version", "")[:9]
    version = int(seen) if seen.isdecimal() else 0
    changed = {
        choice.name: request.POST[choice.name]
        for choice in draft.outcome.choices
        if request.POST.get(choice.name, choice.value) != choice.value
    }
    if changed or "confirm" not in request.POST:
        draft = services.answer_import(actor(request), draft, changed, version)
        messages.info(request, "It was read again with your choices. Check it: nothing is stored yet.")
        return redirect(draft)
    draft = services.confirm_import(actor(request), draft, version)
    return redirect(draft.test or draft)
