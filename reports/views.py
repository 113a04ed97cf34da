from functools import partial

from django import forms
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.history import history_of
from core.models import Worksheet
from core.permissions import REVIEW
from core.views.attachments import file_response
from core.views.pages import actor, bound, form_page, list_page, password_field, reason_field
from reports import filters, services
from reports.mix_design import preview_design
from reports.models import Report
from tests_app.models import LimeStudy


def pdf_response(content: bytes, name: str) -> HttpResponse:
    return file_response(content, name, "application/pdf")


def listed_reports() -> QuerySet[Report]:
    covered = Worksheet.objects.select_related("test__sample", "calibration__item").defer(
        "readings", "answer", "analysis"
    )
    return (
        Report.objects.select_related("project", "study")
        .defer("content")
        .prefetch_related(Prefetch("worksheets", covered))
        .order_by("-id")
    )


def reports(request: HttpRequest) -> HttpResponse:
    return list_page(request, "reports/reports.html", filters.ReportFilter(request.GET, listed_reports()))


def report_page(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=pk)
    return render(request, "reports/report.html", {"report": report, "history": history_of("report", [pk])})


def report_state(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "reports/_state.html", {"report": get_object_or_404(Report, pk=pk)})


def report_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=pk)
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
    return form_page(
        request,
        bound(request, type("IssueForm", (forms.Form,), {**fields, "password": password_field()})),
        partial(services.issue_design, actor(request), study),
        title=f"Issue the design report of {study}",
        button="Issue the report",
        intro="It covers the tests that are approved now, and names you as having authorised it.",
        back=reverse("study-design", args=[pk]),
    )
