"""Cases of every review, whatever its cause."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.permissions import REVIEW
from core.models.worksheet import bulk_of
from core.web.api.records import ReadViewSet, Strict, caller, id_field, valid
from core.web.api.schema import documented
from tests_app.impact import services
from tests_app.impact.filters import CaseFilter
from tests_app.impact.forecast import Forecaster
from tests_app.impact.models import CAUSES, ImpactCase, ImpactReview, with_citing_reports
from tests_app.impact.outlook import Outlook

_RELATED = ("worksheet__reports", with_citing_reports(), "worksheet__amendments")
# The worksheet is joined, since SQLite refuses the query that would prefetch more than 1,000 of them.
_JOINED = ("worksheet", *(f"review__{name}" for name in CAUSES))
_NOT_NEEDED = (*bulk_of("worksheet"), *bulk_of("review__calibration"), *bulk_of("review__source"))
_CASES = ImpactCase.objects.select_related(*_JOINED).defer(*_NOT_NEEDED).prefetch_related(*_RELATED)


class CaseSerializer(serializers.ModelSerializer[ImpactCase]):
    review_number = serializers.CharField(source="review.number")
    cause = serializers.ChoiceField(ImpactReview.Cause.choices, source="review.cause")
    statement = serializers.CharField(source="review.statement", help_text="The cause, as a sentence")
    record = serializers.IntegerField(source="worksheet_id", help_text="The id of the test or the calibration")
    kind = serializers.CharField(source="worksheet.kind", help_text="`test` or `calibration`")
    number = serializers.CharField(source="worksheet.label")
    reports = serializers.SerializerMethodField()
    amendment = serializers.SerializerMethodField(help_text="The record's next revision, even while it is a draft")
    forecast = serializers.SerializerMethodField(help_text="What it would come to. Not given in lists")

    class Meta:
        model = ImpactCase
        fields = (
            *("id", "review", "review_number", "cause", "statement", "record", "kind", "number", "through"),
            *("reports", "amendment", "forecast", "outcome", "reason", "closed_by", "closed_at"),
        )

    def get_reports(self, case: ImpactCase) -> list[int]:
        return [report.pk for report in case.reports]

    def get_amendment(self, case: ImpactCase) -> int | None:
        successor = case.worksheet.successor
        return successor.pk if successor else None

    @extend_schema_field(documented(Outlook | None))
    def get_forecast(self, case: ImpactCase) -> Any:
        if self.parent:
            return None
        if case.outcome == ImpactCase.Outcome.OPEN:
            return Forecaster(case.review).as_json(case)
        return case.forecast_as_kept


class DecisionSerializer(Strict):
    cases = serializers.ListField(child=id_field(), max_length=services.MOST_CLOSED_AT_ONCE)
    reason = serializers.CharField(max_length=2000)


class DecidedSerializer(serializers.Serializer[Any]):
    cases = CaseSerializer(many=True)


class CaseViewSet(ReadViewSet):
    queryset = _CASES
    serializer_class = CaseSerializer
    filterset_class = CaseFilter
    ordering_fields = ("id",)
    writers = REVIEW

    def _decide(self, request: Request, decision: str, status: int = 200) -> Response:
        values = valid(DecisionSerializer, request)
        services.decide(caller(request), decision, **values)
        decided = self.get_queryset().filter(pk__in=values["cases"]).order_by("pk")
        return Response(DecidedSerializer({"cases": decided}).data, status)

    @extend_schema(request=DecisionSerializer, responses=DecidedSerializer)
    @action(detail=False, methods=["post"])
    def unaffected(self, request: Request) -> Response:
        """For a supervisor: close these cases, with a reason. Their reports stand."""
        return self._decide(request, "unaffected")

    @extend_schema(request=DecisionSerializer, responses=DecidedSerializer)
    @action(detail=False, methods=["post"])
    def amend(self, request: Request) -> Response:
        """For a supervisor: start an amendment of each record, with the values that stand now. 50 at most."""
        return self._decide(request, "amend", 201)

    @extend_schema(request=DecisionSerializer, responses=DecidedSerializer)
    @action(detail=False, methods=["post"])
    def withdraw(self, request: Request) -> Response:
        """For a supervisor: withdraw each record, and with it its report. 50 at most."""
        return self._decide(request, "withdraw")
