from django.db.models import Prefetch, QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import REVIEW
from core.models import Worksheet
from core.records.refusals import Refused
from core.web.api.files import PDF, AnyAccept
from core.web.api.records import ReadViewSet, Strict, caller, valid
from core.web.downloads import pdf_response
from reports import filters, services
from reports.access import reports_for
from reports.models import Report
from reports.views import design_preview, project_ags, project_archive
from tests_app.lime.models import LimeStudy

NAMES = OpenApiParameter("names", str, enum=["short", "full"], description="`full` adds the sample and the test")


def _wants_short_names(request: Request) -> bool:
    names = request.query_params.get("names", "short")
    if names not in ("short", "full"):
        raise Refused.at("names", "Give short or full.")
    return names == "short"


class ReportSerializer(serializers.ModelSerializer[Report]):
    tests = serializers.SerializerMethodField()
    calibrations = serializers.SerializerMethodField()

    class Meta:
        model = Report
        fields = read_only_fields = (
            *(
                "id",
                "kind",
                "number",
                "revision",
                "status",
                "replaces",
                "title",
                "subject",
                "project",
                "study",
                "draws_on",
                "tests",
                "calibrations",
            ),
            *("issued_at", "sha256", "code", "pages", "missing_characters", "awaits_seal", "created_at"),
            "under_review",
        )

    def get_tests(self, report: Report) -> list[int]:
        return [record.pk for record in report.covered if record.kind == "test"]

    def get_calibrations(self, report: Report) -> list[int]:
        return [record.pk for record in report.covered if record.kind == "calibration"]


class ReportWithdrawalSerializer(Strict):
    reason = serializers.CharField(max_length=2000)


class ReportViewSet(ReadViewSet):
    queryset = Report.objects.none()
    open_to_clients = True
    serializer_class = ReportSerializer
    filterset_class = filters.ReportFilter

    def get_queryset(self) -> QuerySet[Report]:
        if getattr(self, "swagger_fake_view", False):
            return Report.objects.none()
        return reports_for(caller(self.request)).prefetch_related(Prefetch("draws_on", Worksheet.objects.only("id")))

    @extend_schema(parameters=[NAMES], responses=PDF)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The file as it was issued. 409 while it is being made, or waits for its seal."""
        report = self.get_object()
        name = report.short_file_name if _wants_short_names(request) else report.file_name
        return pdf_response(services.stored_pdf(report), name)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Try again to make a file that could not be made."""
        report = self.get_object()
        services.retry_report(caller(request), report)
        return self.reply(report)

    @extend_schema(request=ReportWithdrawalSerializer)
    @action(detail=True, methods=["post"], writers=REVIEW)
    def withdraw(self, request: Request, pk: str) -> Response:
        """For a supervisor: withdraw a design or a summary. Any other is withdrawn with its test or calibration."""
        report, given = self.get_object(), valid(ReportWithdrawalSerializer, request)
        return self.reply(services.withdraw_design(caller(request), report, **given))


class PreviewView(APIView):
    content_negotiation_class = AnyAccept
    kind = ""

    @extend_schema(responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The report as it would be, with a watermark. It is not stored."""
        record = get_object_or_404(Worksheet, pk=pk, kind=self.kind).record
        return pdf_response(services.preview_pdf(record), f"{record.number}-preview.pdf")


class DesignReportSerializer(Strict):
    password = serializers.CharField(trim_whitespace=False)
    reason = serializers.CharField(
        max_length=2000, default="", allow_blank=True, help_text="If it replaces an earlier one"
    )
    seen = serializers.CharField(max_length=64, required=False, help_text="The design's `content_hash`: 412 if stale")


class DesignReportView(APIView):
    writers = REVIEW
    content_negotiation_class = AnyAccept

    @extend_schema(responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The design report as it would be, with a watermark."""
        return design_preview(request, pk)

    @extend_schema(request=DesignReportSerializer, responses={201: ReportSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """For a supervisor: issue it."""
        study, given = get_object_or_404(LimeStudy, pk=pk), valid(DesignReportSerializer, request)
        return Response(ReportSerializer(services.issue_design(caller(request), study, **given)).data, 201)


class ProjectArchiveView(APIView):
    content_negotiation_class = AnyAccept
    open_to_clients = True

    @extend_schema(
        parameters=[NAMES, OpenApiParameter("report", int, many=True, description="Only these")],
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: int) -> FileResponse:
        """The project's current reports, together. `UNDER-REVIEW.txt` lists any that are under review."""
        return project_archive(request, pk, short_names=_wants_short_names(request))


class ProjectAgsView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The project's samples and approved results, as AGS4."""
        return project_ags(request, pk)
