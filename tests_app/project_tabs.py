"""The tabs of a project's page that show its samples, its tests and its history."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from core.audit.history import history_of
from core.spreadsheets.exports import Columns
from core.web.lists import list_page
from samples.columns import SAMPLES
from samples.filters import SampleFilter
from samples.models import Project
from samples.progress import with_progress
from tests_app import columns
from tests_app.field.failures import open_failures
from tests_app.filters import LabTestFilter
from tests_app.offered import offers
from tests_app.views import listed_tests

MOST_DAYS = 50


def project_or_404(pk: int) -> Project:
    return get_object_or_404(Project.objects.select_related("client"), pk=pk)


def list_tab(
    request: HttpRequest, project: Project, name: str, filterset: Any, exported: Columns | Callable[[Any], Columns]
) -> HttpResponseBase:
    """Show one of the lab's lists inside the project's frame. Its rows are the project's, so no filter chooses one."""
    for needless in ("project", "client"):
        filterset.filters.pop(needless, None)
    frame: dict[str, Any] = {"list_frame": "samples/project_frame.html", "project": project, "project_tab": name}
    return list_page(request, f"projects/{name}.html", filterset, exported, **frame)


def samples(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = project_or_404(pk)
    rows = with_progress(project.samples.order_by("-id"))
    return list_tab(request, project, "samples", SampleFilter(request.GET, rows), SAMPLES)


def tests(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = project_or_404(pk)
    rows = listed_tests().filter(project=project)
    return list_tab(request, project, "tests", LabTestFilter(request.GET, rows), columns.tests)


def field(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_or_404(pk)
    days = list(listed_tests().filter(project=project, sample=None)[: MOST_DAYS + 1])
    context = {
        "project": project,
        "project_tab": "field",
        "days": days[:MOST_DAYS],
        "has_more": len(days) > MOST_DAYS,
        "failures": open_failures(pk, doubted_retests=True),
        "specifications": project.specifications.all(),
        "field_methods": offers(project, on_site=True),
    }
    return render(request, "projects/field.html", context)


def history(request: HttpRequest, pk: int) -> HttpResponse:
    context = {"project": project_or_404(pk), "project_tab": "history", "history": history_of("project", [pk])}
    return render(request, "projects/history.html", context)
