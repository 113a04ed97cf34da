from functools import partial

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.permissions import READ, REVIEW
from core.audit.history import history_of
from core.models import Worksheet
from core.records.refusals import Refused
from core.web.downloads import pdf_response
from core.web.forms import ReasonForm, form_of, password_field, reason_field
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page, open_to_clients
from reports import columns, filters, services
from reports.access import reports_for
from reports.ags.project import project_as_ags
from reports.mix_design import preview_design
from reports.models import Report
from reports.sending.listing import about_report
from reports.sending.views import ticked
from reports.summary.issued import latest_revisions, standings
from reports.under_review import causes_of
from samples.models import Project
from tests_app.lime.models import LimeStudy
from tests_app.project_tabs import list_tab, project_or_404


@open_to_clients
def reports(request: HttpRequest) -> HttpResponseBase:
    user = actor(request)
    projects = [] if READ.held_by(user) else Project.objects.filter(client__logins__person=user).order_by("name")
    return list_page(
        request,
        "reports/reports.html",
        filters.ReportFilter(request.GET, reports_for(user)),
        columns.reports,
        projects=projects,
    )


def project_reports(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = project_or_404(pk)
    rows = reports_for(actor(request)).filter(project=project)
    return list_tab(request, project, "reports", filters.ReportFilter(request.GET, rows), columns.reports)


@open_to_clients
def report_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    report = get_object_or_404(reports_for(user), pk=pk)
    context: dict[str, object] = {
        "report": report,
        "successor": reports_for(user).filter(replaces=report).first(),
        "history": history_of("report", [pk]) if READ.held_by(user) else [],
        "sending": about_report(report) if READ.held_by(user) else {},
        "causes": causes_of(report) if report.under_review and READ.held_by(user) else [],
    }
    if report.gathers_tests and READ.held_by(user):
        context["drawn_on"] = report.draws_on.only("kind", "number", "revision").order_by("number")
    if report.kind == Report.Kind.SUMMARY and report.project and READ.held_by(user):
        context["standings"] = standings(latest_revisions(report.project).filter(pk=pk), 1)
    return render(request, "reports/report.html", context)


@open_to_clients
def project_archive(request: HttpRequest, pk: int, *, short_names: bool = False) -> FileResponse:
    own = reports_for(actor(request)).filter(project=pk)
    project = get_object_or_404(
        Project.objects.all()
        if READ.held_by(actor(request))
        else Project.objects.filter(client__logins__person=actor(request)),
        pk=pk,
    )
    if ids := ticked(request):
        own = own.filter(pk__in=ids, status=Report.Standing.CURRENT).exclude(issued_at=None)
        if own.count() < len(set(ids)):
            raise Refused.at("report", f"Choose only among the current, issued reports of {project}.")
    archive = services.project_archive(own, short_names=short_names)
    return FileResponse(archive, as_attachment=True, filename=f"{project.number}-reports.zip")


def project_ags(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=pk)
    disposition = f'attachment; filename="{project.number}.ags"'
    return HttpResponse(
        project_as_ags(project), "text/plain; charset=utf-8", headers={"Content-Disposition": disposition}
    )


def report_state(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "reports/_state.html", {"report": get_object_or_404(Report, pk=pk)})


@open_to_clients
def report_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(reports_for(actor(request)), pk=pk)
    return pdf_response(services.stored_pdf(report), report.file_name)


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=pk)
    services.retry_report(actor(request), report)
    return redirect(report)


def preview(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    record = get_object_or_404(Worksheet, pk=pk, kind=kind).record
    return pdf_response(services.preview_pdf(record), f"{record.number}-preview.pdf")


def design_preview(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(LimeStudy, pk=pk)
    return pdf_response(preview_design(study), f"{study}-preview.pdf")


def issue_design(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    study = get_object_or_404(LimeStudy, pk=pk)
    fields = {"reason": reason_field("Why it replaces the last")} if study.reports.exists() else {}
    fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=request.GET.get("seen"), required=False)
    return form_page(
        request,
        bound(request, form_of({**fields, "password": password_field()})),
        partial(services.issue_design, actor(request), study),
        title=f"Issue the design report of {study}",
        button="Issue the report",
        intro="It covers the tests that are signed now, and names you as having authorised it.",
        back=reverse("study-design", args=[pk]),
    )


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    report = get_object_or_404(Report, pk=pk)
    form = bound(request, ReasonForm)
    act = partial(services.withdraw_design, actor(request), report)
    return form_page(request, form, act, title=f"Withdraw {report}", button="Withdraw", back=report.get_absolute_url())
