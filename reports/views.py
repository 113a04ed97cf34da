from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from core.history import history_of
from core.models import Worksheet
from core.views.attachments import file_response
from core.views.pages import actor, list_page
from reports import filters, services
from reports.models import Report


def pdf_response(content: bytes, name: str) -> HttpResponse:
    return file_response(content, name, "application/pdf")


def listed_reports() -> QuerySet[Report]:
    covered = Worksheet.objects.select_related("test__sample", "calibration__item").defer(
        "readings", "answer", "analysis"
    )
    return Report.objects.select_related("project").prefetch_related(Prefetch("worksheets", covered)).order_by("-id")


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
