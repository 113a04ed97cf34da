from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core.accounts.permissions import MANAGE, RECORD
from core.audit.history import history_of
from core.models import Record, User
from core.records import clock
from core.web.forms import form_for, new_password
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page
from core.worksheets.edition_fields import Editions
from core.worksheets.printed_edit_page import printed_edit_page
from samples import columns, filters, services, unit_boxes
from samples.forms import client_field, person_field, project_field
from samples.models import Client, Project, Sample
from samples.progress import with_progress
from standards.control_characters import on_one_line


def new_login(request: HttpRequest, pk: int) -> HttpResponse:
    MANAGE.require(actor(request))
    client = get_object_or_404(Client, pk=pk)

    def act(**values: Any) -> Client:
        services.add_client_login(actor(request), client, **values)
        return client

    form = bound(request, form_for(User, ("name", "username", "email"), password=new_password("First password")))
    intro = "It sees this client's issued reports, and nothing else."
    return form_page(
        request, form, act, title=f"Add a login for {client}", button="Add", intro=intro, back=client.get_absolute_url()
    )


def clients(request: HttpRequest) -> HttpResponseBase:
    rows = Client.objects.annotate(project_count=filters.PROJECT_COUNT).order_by("name", "id")
    return list_page(request, "samples/clients.html", filters.ClientFilter(request.GET, rows), columns.CLIENTS)


def client_page(request: HttpRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    context = {"client": client, "rows": client.projects.order_by("-id"), "history": history_of("client", [pk])}
    return render(request, "samples/client.html", context)


def new_client(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    form = bound(request, form_for(Client, services.CLIENT_FIELDS))
    act = partial(services.register_client, actor(request))
    return form_page(request, form, act, title="New client", button="Add client", back=reverse("client-index"))


def projects(request: HttpRequest) -> HttpResponseBase:
    rows = Project.objects.select_related("client").order_by("-id")
    return list_page(request, "samples/projects.html", filters.ProjectFilter(request.GET, rows), columns.PROJECTS)


def new_project(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    client = client_field()
    form = bound(
        request, form_for(Project, services.PROJECT_FIELDS, client=client, editions=Editions()), request.GET.dict()
    )
    form.order_fields(["client"])
    unit_boxes.start_target_unit(form)
    return form_page(
        request,
        form,
        partial(services.register_project, actor(request)),
        title="New project",
        button="Add project",
        back=reverse("project-index"),
        aside=("A project belongs to a client.", "Add a client", reverse("client-new")),
    )


def samples(request: HttpRequest) -> HttpResponseBase:
    rows = with_progress(Sample.objects.select_related("project")).order_by("-id")
    return list_page(request, "samples/samples.html", filters.SampleFilter(request.GET, rows), columns.SAMPLES)


def _kept_from(number: str) -> dict[str, Any]:
    """Give what "Register another" keeps of the sample with this number."""
    last = Sample.objects.filter(number=on_one_line(number)).first() if number else None
    if last is None:
        return {}
    kept = {"project": last.project_id, "sampled_on": last.sampled_on, "received_at": last.received_at}
    kept |= {"promised_on": last.promised_on, "assigned_to": last.assigned_to_id}
    if last.depth:
        return kept | {"depth_unit": last.depth_unit}
    return kept


def new_sample(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    form_class = form_for(
        Sample,
        (*services.SAMPLE_FIELDS[:-1], *services.RECEIPT_FIELDS, "place", "promised_on"),
        project=project_field(),
        assigned_to=person_field(),
    )
    initial = {"project": request.GET.get("project"), "received_at": clock.now()}
    form = bound(request, form_class, initial | _kept_from(request.GET.get("after", "")))
    form.order_fields(["project"])
    unit_boxes.start_depth_unit(form, actor(request))
    form.fields["depth"].widget.attrs |= {"inputmode": "decimal", "data-unit-in": "depth_unit"}
    return form_page(
        request,
        form,
        partial(services.register_typed_sample, actor(request)),
        title="Register a sample",
        button="Register sample",
        done="{} is registered, and its custody has begun.",
        back=reverse("sample-index"),
        aside=("A sample belongs to a project.", "Add a project", reverse("project-new")),
    )


def edit(request: HttpRequest, pk: int, model: Any, fields: tuple[str, ...]) -> HttpResponse:
    RECORD.require(actor(request))
    record = get_object_or_404(model, pk=pk)
    own_fields: dict[str, forms.Field] = {}
    if "editions" in fields:
        own_fields["editions"] = Editions()
    if "assigned_to" in fields:
        own_fields["assigned_to"] = person_field(record.assigned_to_id)
        own_fields["assigned_to"].help_text = "Its unsigned tests follow a change of date or person"
    form_class = form_for(model, fields, **own_fields)
    if request.method != "POST":
        unit_boxes.suit_blank_boxes(record, actor(request))

    def save(**values: Any) -> Record:
        edited: Record = services.edit_details(actor(request), record, **unit_boxes.without_idle_units(values))
        return edited

    return printed_edit_page(request, record, form_class, save)
