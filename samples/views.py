from functools import partial
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core import clock
from core.history import history_of
from core.permissions import RECORD
from core.views.pages import actor, bound, edit_page, form_for, form_page, list_page
from samples import filters, services
from samples.models import Client, Project, Sample


class ProjectChoice(forms.ModelChoiceField[Project]):
    def label_from_instance(self, project: Project) -> str:
        return f"{project.name} · {project.client.name}"


def clients(request: HttpRequest) -> HttpResponse:
    rows = Client.objects.annotate(project_count=Count("projects")).order_by("name")
    return list_page(request, "samples/clients.html", filters.ClientFilter(request.GET, rows))


def client_page(request: HttpRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    context = {"client": client, "rows": client.projects.order_by("-id"), "history": history_of("client", [pk])}
    return render(request, "samples/client.html", context)


def new_client(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    form = bound(request, form_for(Client, services.CLIENT_FIELDS))
    act = partial(services.register_client, actor(request))
    return form_page(request, form, act, title="New client", button="Add client", back=reverse("client-index"))


def projects(request: HttpRequest) -> HttpResponse:
    rows = Project.objects.select_related("client").order_by("-id")
    return list_page(request, "samples/projects.html", filters.ProjectFilter(request.GET, rows))


def new_project(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    client = forms.ModelChoiceField(Client.objects.order_by("name"), empty_label="Choose…")
    form = bound(request, form_for(Project, services.PROJECT_FIELDS, client=client), request.GET.dict())
    form.order_fields(["client"])
    return form_page(
        request,
        form,
        partial(services.register_project, actor(request)),
        title="New project",
        button="Add project",
        back=reverse("project-index"),
        aside=("A project belongs to a client.", "Add a client", reverse("client-new")),
    )


def samples(request: HttpRequest) -> HttpResponse:
    rows = Sample.objects.select_related("project").order_by("-id")
    return list_page(request, "samples/samples.html", filters.SampleFilter(request.GET, rows))


def new_sample(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    project = ProjectChoice(Project.objects.select_related("client").order_by("-id"), empty_label="Choose…")
    form_class = form_for(Sample, (*services.SAMPLE_FIELDS, *services.RECEIPT_FIELDS), project=project)
    form = bound(request, form_class, {"project": request.GET.get("project"), "received_at": clock.now()})
    form.order_fields(["project"])
    form.fields["depth"].widget.attrs["inputmode"] = "decimal"
    return form_page(
        request,
        form,
        partial(services.register_sample, actor(request)),
        title="Register a sample",
        button="Register sample",
        done="{} is registered, and its custody has begun.",
        back=reverse("sample-index"),
        aside=("A sample belongs to a project.", "Add a project", reverse("project-new")),
    )


def edit(request: HttpRequest, pk: int, model: Any, fields: tuple[str, ...]) -> HttpResponse:
    RECORD.require(actor(request))
    record = get_object_or_404(model, pk=pk)
    return edit_page(request, record, form_for(model, fields), partial(services.edit_details, actor(request), record))
