from functools import partial
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from core.accounts.permissions import REVIEW
from core.models import Status
from core.records.refusals import Refused
from core.web.api.paging import Cursor
from core.web.downloads import pdf_response
from core.web.forms import form_of, password_field, reason_field
from core.web.pages import actor, bound, form_page
from reports.summary.content import Coverage
from reports.summary.gathering import listed_samples, page_of_summary
from reports.summary.grid import blocks_of, groups_of
from reports.summary.issued import last_issued, latest_revisions, standings, withdrawn_with_a_test
from reports.summary.printing import preview_summary
from reports.summary.scope import Scope, ScopeForm, scope_from
from reports.summary.services import issue_summary
from reports.summary.spreadsheet import summary_spreadsheet
from reports.summary.table import Summary
from samples.models import Project
from standards.registry import methods_of_kind

REPORTS_SHOWN = 5


def paged_summary(request: Request, project: Project, scope: Scope) -> tuple[Summary, Cursor]:
    samples = listed_samples(project, scope)
    pager = Cursor()
    pager.ordering = tuple(map(str, samples.query.order_by))
    return page_of_summary(pager.paginate_queryset(samples, request), scope), pager


def summary_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = get_object_or_404(Project.objects.select_related("client"), pk=pk)
    form = ScopeForm(request.GET)
    if "export" in request.GET:
        return summary_spreadsheet(project, form.scope(), request.GET["export"])
    chosen = request.GET.getlist("method")
    signed = set(project.tests.filter(status=Status.APPROVED).order_by().values_list("method", flat=True).distinct())
    methods = [method for method in methods_of_kind("test") if method.id in signed or method.id in chosen]
    context = {
        "project": project,
        "project_tab": "summary",
        "form": form,
        "methods": [method for method in methods if not method.on_site],
        "chosen": chosen,
        "has_field_days": any(method.on_site for method in methods),
        "standings": standings(latest_revisions(project), REPORTS_SHOWN),
        "withdrawn": standings(withdrawn_with_a_test(project), REPORTS_SHOWN),
    }
    try:
        scope = form.scope()
    except Refused as refusal:
        return render(request, "summary/summary.html", {**context, "fault": refusal.message})
    return render(request, "summary/summary.html", {**context, **_results(request, project, scope)})


def _results(request: HttpRequest, project: Project, scope: Scope) -> dict[str, Any]:
    try:
        summary, pager = paged_summary(Request(request), project, scope)
    except NotFound:
        raise Http404 from None
    pager.base_url = request.get_full_path()
    groups = groups_of(summary)
    return {
        "scope": scope,
        "coverage": Coverage(project, scope),
        "groups": groups,
        "blocks": list(blocks_of(summary.rows, groups)),
        "previous_page": pager.get_previous_link(),
        "next_page": pager.get_next_link(),
    }


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=pk)
    return pdf_response(preview_summary(project, scope_from(request.GET)), f"{project.number}-summary-preview.pdf")


def issue(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    scope = scope_from(request.GET)
    coverage = Coverage(project, scope)
    coverage.require_reportable()
    fields: dict[str, forms.Field] = {}
    if earlier := last_issued(project, scope):
        fields["reason"] = reason_field(f"Why it replaces {earlier}", help_text="The report prints this.")
    seen = request.GET.get("seen") or coverage.content_hash
    fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=seen, required=False)
    return form_page(
        request,
        bound(request, form_of({**fields, "password": password_field()})),
        partial(issue_summary, actor(request), project, scope),
        title=f"Summary report of {project}",
        button="Issue the report",
        template="summary/issue.html",
        back=f"{reverse('project-summary', args=[pk])}?{scope.query}",
        project=project,
        scope=scope,
        coverage=coverage,
        doubted=sum(coverage.under_review.values()),
    )
