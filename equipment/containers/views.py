from __future__ import annotations

from functools import partial

from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core.accounts.permissions import RECORD
from core.audit.history import history_of
from core.documents.uploads import uploaded_bytes
from core.spreadsheets.exports import Columns, number, spreadsheet
from core.spreadsheets.numbers import MARKS
from core.web.forms import form_for, reason_field, version_field
from core.web.lists import list_page
from core.web.pages import actor, bound, edit_page, form_page
from equipment.containers import services
from equipment.containers.filters import ContainerFilter
from equipment.containers.models import Container
from equipment.containers.tin_list import TEMPLATE

LONGEST_PASTE = 300_000
COLUMNS: Columns = {"Number": "number", "Mass (g)": number("mass"), "Retired": "is_retired"}


def containers(request: HttpRequest) -> HttpResponseBase:
    """A shorter number comes first, so that tin 9 is before tin 10."""
    rows = Container.objects.annotate(length=Length("key")).order_by("length", "key")
    return list_page(request, "containers/containers.html", ContainerFilter(request.GET, rows), COLUMNS)


def container_page(request: HttpRequest, pk: int) -> HttpResponse:
    context = {"container": get_object_or_404(Container, pk=pk), "history": history_of(Container.noun, [pk])}
    return render(request, "containers/container.html", context)


class TinListForm(forms.Form):
    hides_optional = True  # one of the two boxes is needed

    text = forms.CharField(
        label="Tins",
        required=False,
        strip=False,
        max_length=LONGEST_PASTE,
        widget=forms.Textarea({"rows": 10, "placeholder": "A1\t21.34\nA2\t21.07", "autofocus": True}),
        help_text="A tin to a line: its number, and then its mass in g. Type them, or paste two columns",
    )
    file = forms.FileField(label="Or a file", required=False, help_text="CSV, TSV or xlsx, with headings")
    decimal_mark = forms.ChoiceField(choices={"": "As the list shows", **MARKS}, required=False)
    reweigh = forms.BooleanField(label="Some are in the register, and were weighed again", required=False)


def new_containers(request: HttpRequest) -> HttpResponseBase:
    RECORD.require(actor(request))
    if "template" in request.GET:
        return spreadsheet(request.GET["template"], "tins", TEMPLATE, [])

    def act(text: str, file: UploadedFile[bytes] | None, decimal_mark: str, reweigh: bool) -> str:
        content = uploaded_bytes(file) if file else b""
        done = services.register_list(actor(request), text, content, {"decimal_mark": decimal_mark}, reweigh)
        messages.success(request, str(done))
        return reverse("container-index")

    return form_page(
        request,
        bound(request, TinListForm),
        act,
        template="containers/new.html",
        title="Add tins",
        button="Add",
        intro="A worksheet then needs only a tin's number, and takes its tare from here.",
        back=reverse("container-index"),
    )


def _weighing_form(form_class: type[forms.Form]) -> type[forms.Form]:
    """Let a paired balance be read into the form's mass."""
    form_class.base_fields["mass"].widget.attrs["data-mass"] = True
    return form_class


def edit_container(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    container = get_object_or_404(Container, pk=pk)
    return edit_page(
        request,
        container,
        _weighing_form(form_for(Container, ("mass", "is_retired"))),
        partial(services.edit_container, actor(request), container),
        title=f"Weigh tin {container} again, or retire it",
        intro="Drafts take the new mass. Work that has been submitted keeps the tare that it had.",
    )


def correct_container(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    container = get_object_or_404(Container, pk=pk)
    form_class = _weighing_form(form_for(Container, ("mass",), reason=reason_field(), version=version_field()))
    return form_page(
        request,
        bound(request, form_class, {"version": container.version}),
        partial(services.correct_container, actor(request), container),
        title=f"Correct the mass of tin {container}",
        button="Correct",
        intro=f"Use this if {container.mass} g was never right. Signed tests that took it go under review.",
        back=container.get_absolute_url(),
    )
