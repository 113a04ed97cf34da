from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import REVIEW
from core.models import User
from core.records.refusals import Refused
from core.records.transactions import writing
from core.web.api.records import Reference, Strict, caller, id_field, if_match, seen_version, valid
from core.web.api.schema import documented
from core.worksheets.api import ReadingsSerializer, WorksheetSerializer, WorksheetViewSet
from core.worksheets.evaluation import evaluate
from samples.models import Project, Sample
from samples.promises import PLAN_FIELDS
from standards.chart import Chart
from tests_app import curves, filters, services
from tests_app.field.services import start_field_day
from tests_app.models import LabTest
from tests_app.precision import Comparison
from tests_app.work.api import PlanSerializer
from tests_app.work.planning import plan_test
from tests_app.work.stages import Stage


@extend_schema_serializer(component_name="Test")
class LabTestSerializer(WorksheetSerializer):
    sample = Reference(queryset=Sample.objects.all(), required=False, allow_null=True)
    project = Reference(queryset=Project.objects.all(), required=False, help_text="Give it for a day of field tests")
    late = serializers.BooleanField(source="is_late", read_only=True, help_text="Past its date, and never yet signed")
    stage = serializers.ChoiceField(Stage.choices, read_only=True, allow_null=True, help_text="Null unless it is open")

    class Meta(WorksheetSerializer.Meta):
        model = LabTest
        fields = (
            *WorksheetSerializer.Meta.fields,
            "sample",
            "project",
            "study",
            "waivers",
            *PLAN_FIELDS,
            "late",
            "stage",
        )
        read_only_fields = (*WorksheetSerializer.Meta.read_only_fields, "study", "waivers")


class MoveSerializer(Strict):
    sample = Reference(queryset=Sample.objects.all())
    reason = serializers.CharField(max_length=2000)


class WaiverSerializer(Strict):
    reason = serializers.CharField(max_length=2000)


class PrecisionSerializer(serializers.Serializer[Any]):
    comparisons = documented(list[Comparison])


class OffersSerializer(serializers.Serializer[Any]):
    offers = documented(dict[str, dict[str, str]], help_text="By reading: the value to give, and its description")


class LabTestViewSet(WorksheetViewSet):
    queryset = LabTest.objects.all()
    serializer_class = LabTestSerializer
    filterset_class = filters.LabTestFilter

    @staticmethod
    def start(actor: User, sample: Sample | None = None, project: Project | None = None, **given: Any) -> LabTest:
        if sample and project in (None, sample.project):
            return services.start_test(actor, sample, **given)
        if sample or not project:
            raise Refused.at("sample", "Name a sample, or for a day of field tests a project.")
        return start_field_day(actor, project, **given)

    @extend_schema(request=ReadingsSerializer, parameters=[if_match(required=False)])
    def partial_update(self, request: Request, pk: str) -> Response:
        """Save a draft, which needs `If-Match`. Any text is kept; what is wrong with it comes back in `findings`.

        `promised_on` and `assigned_to` alone need no `If-Match`, and can be changed on a submitted or approved test.
        """
        given = set(request.data) if isinstance(request.data, dict) else set()
        if given and given <= set(PLAN_FIELDS):
            plan = valid(PlanSerializer, request)
            return self.reply(plan_test(caller(request), self.get_object(), seen_version(request), **plan))
        return super().partial_update(request, pk)

    @writing()
    def save_changes(self, actor: User, record: Any, version: int, values: dict[str, Any]) -> Any:
        plan = {name: values.pop(name) for name in PLAN_FIELDS if name in values}
        if plan:
            saved = plan_test(actor, record, version, **plan)
            if values.keys().isdisjoint({"readings", "units"}):
                self.refuse_changes(saved, values)
                return saved
        return super().save_changes(actor, record, version, values)

    @extend_schema(request=MoveSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"])
    def move(self, request: Request, pk: str) -> Response:
        """Move a draft to another sample. Both samples' histories show it."""
        test = self.get_object()
        values = valid(MoveSerializer, request)
        return self.reply(services.move_test(caller(request), test, version=seen_version(request), **values))

    @extend_schema(request=WaiverSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"], writers=REVIEW)
    def waive(self, request: Request, pk: str) -> Response:
        """For a supervisor: let a draft be submitted although its equipment was unfit. The report prints the reason."""
        test = self.get_object()
        reason = valid(WaiverSerializer, request)["reason"]
        return self.reply(services.waive_equipment(caller(request), test, reason, seen_version(request)))

    @extend_schema(responses=PrecisionSerializer)
    @action(detail=True)
    def precision(self, request: Request, pk: str) -> Response:
        """This test against the sample's others by the same method, once they are submitted."""
        return Response({"comparisons": [pair.model_dump(mode="json") for pair in self.get_object().comparisons()]})

    @extend_schema(responses=OffersSerializer)
    @action(detail=True)
    def offers(self, request: Request, pk: str) -> Response:
        """For each reading that names equipment or another test, what the page's picker offers."""
        test = self.get_object()
        return Response({"offers": {name: dict(offered) for name, offered in test.options(evaluate(test)).items()}})


class CurvesQuerySerializer(serializers.Serializer[Any]):
    test = serializers.ListField(
        child=id_field(),
        default=list,
        max_length=curves.MOST_CURVES,
        help_text="The latest four, if none is given",
    )


class CurvesView(APIView):
    @extend_schema(parameters=[CurvesQuerySerializer], responses=Chart)
    def get(self, request: Request, pk: int) -> Response:
        """A chart description with the curves of the project's submitted or approved compaction tests."""
        asked = CurvesQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        wanted = set(asked.validated_data["test"])
        offered = curves.compaction_tests(get_object_or_404(Project, pk=pk))
        tests = list(offered.filter(pk__in=wanted) if wanted else offered[: curves.AT_FIRST])[::-1]
        if len(tests) < len(wanted) or (chart := curves.overlay(tests)) is None:
            raise Refused.at("test", "Name submitted or signed compaction tests of this project.")
        return Response(chart.model_dump(mode="json"))
