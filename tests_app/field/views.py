from functools import partial

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from core.accounts.permissions import RECORD, REVIEW
from core.audit.history import history_of
from core.spreadsheets.exports import export
from core.web.forms import form_for
from core.web.pages import actor, bound, edit_page, form_page
from samples.models import Project
from tests_app.columns import FAILURES
from tests_app.field import services
from tests_app.field.failures import open_failures
from tests_app.field.models import TERMS, Specification
from tests_app.offered import units_on_page


@require_POST
def start(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    method = request.POST.get("method", "")
    units = units_on_page(actor(request), project, method)
    return redirect(services.start_field_day(actor(request), project, method, units=units))


def new_specification(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    project = get_object_or_404(Project, pk=pk)

    def act(**values: str) -> Project:
        return services.add_specification(actor(request), project=project, **values).project

    form = bound(request, form_for(Specification, ("name", *TERMS)))
    back = project.get_absolute_url()
    return form_page(request, form, act, title=f"A specification for {project}", button="Add", back=back)


def specification_page(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    specification = get_object_or_404(Specification, pk=pk)
    return edit_page(
        request,
        specification,
        form_for(Specification, TERMS),
        partial(services.edit_specification, actor(request), specification),
        intro="Drafts follow a change. Signed tests keep the terms that they were judged by.",
        back=specification.project.get_absolute_url(),
        history=history_of(Specification.noun, [pk]),
    )


def failures(request: HttpRequest) -> HttpResponseBase:
    """Of the project that `project` names, as a spreadsheet."""
    asked = request.GET.get("project", "")[:18]
    project = get_object_or_404(Project, pk=int(asked) if asked.isdecimal() else 0)
    points = [point for point, _ in open_failures(project.pk)]
    return export(request.GET.get("export", "xlsx"), "failures", FAILURES, points)
