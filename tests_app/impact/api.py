from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.permissions import REVIEW
from core.web.api.records import ReadViewSet, Strict, caller, id_field, valid
from core.web.api.schema import documented
from tests_app.api import LabTestSerializer
from tests_app.impact import services
from tests_app.impact.filters import ImpactReviewFilter
from tests_app.impact.forecast import Forecast, cases_with_forecasts
from tests_app.impact.models import ImpactCase, ImpactReview


class ImpactCaseSerializer(serializers.ModelSerializer[ImpactCase]):
    test = serializers.IntegerField(source="test_id")
    reports = serializers.SerializerMethodField()
    forecast = documented(Forecast | None, allow_null=True)

    class Meta:
        model = ImpactCase
        fields = ("id", "test", "through", "reports", "forecast", "outcome", "reason", "closed_by", "closed_at")

    def get_reports(self, case: ImpactCase) -> list[int]:
        return [report.pk for report in case.reports]


class ImpactReviewSerializer(serializers.ModelSerializer[ImpactReview]):
    equipment = serializers.IntegerField(source="item_id")
    cases = serializers.SerializerMethodField(help_text="Not given in lists")

    calibrations_in_doubt = serializers.SerializerMethodField(help_text="Made with this item. Not given in lists")

    class Meta:
        model = ImpactReview
        fields = (
            "id",
            "number",
            "equipment",
            "calibration",
            "cause",
            "since",
            "created_at",
            "closed_at",
            "cases",
            "calibrations_in_doubt",
        )

    def get_calibrations_in_doubt(self, review: ImpactReview) -> list[int] | None:
        return None if self.parent else [calibration.pk for calibration in review.calibrations_in_doubt]

    @extend_schema_field(ImpactCaseSerializer(many=True, allow_null=True))
    def get_cases(self, review: ImpactReview) -> Any:
        return None if self.parent else ImpactCaseSerializer(cases_with_forecasts(review), many=True).data


class UnaffectedSerializer(Strict):
    tests = serializers.ListField(child=id_field(), max_length=5000)
    reason = serializers.CharField(max_length=2000)


class ImpactAmendmentSerializer(Strict):
    test = id_field()
    reason = serializers.CharField(max_length=2000)


class ImpactReviewViewSet(ReadViewSet):
    """The reviews of equipment. `cases/` has the cases of every review, and those of calibrations too."""

    queryset = ImpactReview.objects.exclude(item=None)
    serializer_class = ImpactReviewSerializer
    filterset_class = ImpactReviewFilter
    writers = REVIEW

    @extend_schema(request=UnaffectedSerializer)
    @action(detail=True, methods=["post"])
    def unaffected(self, request: Request, pk: str) -> Response:
        """For a supervisor: close these tests' cases, with a reason."""
        values = valid(UnaffectedSerializer, request)
        return self.reply(services.close_as_unaffected(caller(request), self.get_object(), **values))

    @extend_schema(request=ImpactAmendmentSerializer, responses=LabTestSerializer)
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, pk: str) -> Response:
        """For a supervisor: start an amendment that uses the item's new calibration. Answers with that draft."""
        draft = services.amend_for_impact(
            caller(request), self.get_object(), **valid(ImpactAmendmentSerializer, request)
        )
        return Response(LabTestSerializer(draft).data, 201, headers={"ETag": f'"{draft.version}"'})
