from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import REVIEW
from core.web.api.files import PDF, SPREADSHEET, AnyAccept
from core.web.api.records import Strict, caller, valid
from core.web.api.schema import documented
from reports.api import ReportSerializer
from reports.summary import views
from reports.summary.content import Coverage
from reports.summary.scope import scope_from
from reports.summary.services import issue_summary
from reports.summary.spreadsheet import summary_spreadsheet
from reports.summary.table import SummaryColumn, SummaryRow
from samples.models import Project


class SummaryScopeSerializer(Strict):
    method = serializers.ListField(
        child=serializers.CharField(max_length=40), required=False, max_length=100, help_text="Only these methods"
    )
    tested_from = serializers.DateField(required=False, help_text="Only tests of this day or later")
    tested_to = serializers.DateField(required=False, help_text="Only tests of this day or earlier")


class SummaryReportSerializer(SummaryScopeSerializer):
    password = serializers.CharField(trim_whitespace=False)
    reason = serializers.CharField(
        max_length=2000, default="", allow_blank=True, help_text="If it replaces an earlier one"
    )
    seen = serializers.CharField(max_length=64, default="", help_text="The summary's `content_hash`: 412 if stale")


class SummaryPageSerializer(serializers.Serializer[None]):
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    content_hash = serializers.CharField(allow_null=True, help_text="Of all its pages. Null if it cannot be issued")
    columns = documented(list[SummaryColumn], help_text="Those that a row of this page has")
    results = documented(list[SummaryRow])


class SummaryView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        parameters=[
            SummaryScopeSerializer,
            OpenApiParameter("cursor", str),
            OpenApiParameter("page_size", int, description="Samples on a page, up to 500"),
            OpenApiParameter("export", str, enum=["xlsx", "csv"], description="All of it, as a spreadsheet"),
        ],
        responses={(200, "application/json"): SummaryPageSerializer, **SPREADSHEET},
    )
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """A row for each sample, with its current signed results. Field tests have no sample, and are left out."""
        project = get_object_or_404(Project, pk=pk)
        scope = scope_from(request.query_params)
        if "export" in request.query_params:
            return summary_spreadsheet(project, scope, request.query_params["export"])
        content_hash = Coverage(project, scope).content_hash
        summary, pager = views.paged_summary(request, project, scope)
        data = summary.model_dump(mode="json")
        return Response(
            {
                "next": pager.get_next_link(),
                "previous": pager.get_previous_link(),
                "content_hash": content_hash,
                "columns": data["columns"],
                "results": data["rows"],
            }
        )


class SummaryReportView(APIView):
    writers = REVIEW
    content_negotiation_class = AnyAccept

    @extend_schema(parameters=[SummaryScopeSerializer], responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The summary report as it would be, with a watermark. 409 if it has no test, or too many."""
        return views.preview(request, pk)

    @extend_schema(request=SummaryReportSerializer, responses={201: ReportSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """For a supervisor: issue it. It is the next revision of an earlier one of the same methods and dates."""
        project = get_object_or_404(Project, pk=pk)
        given = valid(SummaryReportSerializer, request)
        if scope_from(request.query_params).is_narrowed:
            raise serializers.ValidationError("Give the methods and dates in the body, and not in the address.")
        scope = scope_from(given)
        report = issue_summary(caller(request), project, scope, given["password"], given["reason"], given["seen"])
        return Response(ReportSerializer(report).data, 201)
