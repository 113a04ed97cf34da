from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.files import PDF, AnyAccept
from core.api.records import ReadViewSet, caller
from core.models import Worksheet
from reports import filters, services
from reports.models import Report
from reports.views import listed_reports, pdf_response


class ReportSerializer(serializers.ModelSerializer[Report]):
    tests = serializers.SerializerMethodField()
    calibrations = serializers.SerializerMethodField()

    class Meta:
        model = Report
        fields = read_only_fields = (
            *("id", "kind", "number", "revision", "status", "replaces", "title", "project", "tests", "calibrations"),
            *("issued_at", "sha256", "pages", "missing_characters", "created_at"),
        )

    def get_tests(self, report: Report) -> list[int]:
        return [record.pk for record in report.worksheets.all() if record.kind == "test"]

    def get_calibrations(self, report: Report) -> list[int]:
        return [record.pk for record in report.worksheets.all() if record.kind == "calibration"]


class ReportViewSet(ReadViewSet):
    queryset = listed_reports()
    serializer_class = ReportSerializer
    filterset_class = filters.ReportFilter

    @extend_schema(responses=PDF)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The file as it was issued. 409 while it is being made."""
        report = self.get_object()
        return pdf_response(services.stored_pdf(report), report.file_name)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Try again to make a file that could not be made."""
        report = self.get_object()
        services.retry_report(caller(request), report)
        return self.reply(report)


class PreviewView(APIView):
    content_negotiation_class = AnyAccept
    kind = ""

    @extend_schema(responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The report as it would be, with a watermark. It is not stored."""
        record = get_object_or_404(Worksheet, pk=pk, kind=self.kind).record
        return pdf_response(services.preview_pdf(record), f"{record.number}-preview.pdf")
