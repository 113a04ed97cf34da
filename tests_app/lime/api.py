from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.models import User
from core.web.api.files import PDF, STOCK, AnyAccept
from core.web.api.records import ReadViewSet, RecordSerializer, Reference, caller, valid
from core.web.api.schema import documented
from core.web.filters import IdFilter, SearchableFilter
from standards.answer import Answer
from standards.lime.mix_design import MixDesign
from standards.units import Units
from tests_app.lime import services, views
from tests_app.lime.design import design_of
from tests_app.lime.models import LimeStudy
from tests_app.lime.schedule import schedule
from tests_app.lime.study_proctor import proctor_doubt
from tests_app.models import LabTest


class StudySerializer(RecordSerializer):
    proctor = Reference(queryset=LabTest.objects.all(), required=False, allow_null=True, help_text="Gives the targets")
    plan = documented(dict[str, Any], help_text="The readings of the method `d5102-batch`")
    units = documented(Units, required=False)
    batch = documented(Answer, read_only=True)
    tests: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)
    proctor_doubt = serializers.SerializerMethodField(help_text="Why its Proctor is in doubt. Blank if it is not")
    promised_on = serializers.DateField(write_only=True, required=False, allow_null=True, help_text="For its tests")
    assigned_to = Reference(queryset=User.objects.all(), write_only=True, required=False, allow_null=True)

    class Meta:
        model = LimeStudy
        fields = (
            "id",
            "number",
            "sample",
            "proctor",
            "proctor_doubt",
            "units",
            "plan",
            "batch",
            "tests",
            "created_at",
            "promised_on",
            "assigned_to",
        )
        read_only_fields = ("number",)

    def get_proctor_doubt(self, study: LimeStudy) -> str:
        return proctor_doubt(study)


class StudyFilter(SearchableFilter):
    searched = ("number", "sample__number", "sample__description")

    sample = IdFilter()
    project = IdFilter(field_name="sample__project")


class DesignSerializer(serializers.Serializer[Any]):
    design = documented(MixDesign)
    tests = serializers.ListField(child=serializers.IntegerField())
    remarks = serializers.ListField(child=serializers.CharField())
    content_hash = serializers.CharField()


class StudyViewSet(ReadViewSet):
    queryset = LimeStudy.objects.select_related("proctor").prefetch_related("tests")
    serializer_class = StudySerializer
    filterset_class = StudyFilter

    def create(self, request: Request) -> Response:
        """Plan a study, which makes its tests. Molding and breaking are recorded on those."""
        return self.reply(services.plan_study(caller(request), **valid(StudySerializer, request)), 201)

    @extend_schema(responses=PDF)
    @action(detail=True, url_path="batch-sheet", content_negotiation_class=AnyAccept)
    def batch_sheet(self, request: Request, pk: str) -> HttpResponse:
        return views.batch_sheet(request, self.get_object().pk)

    @extend_schema(responses=PDF, parameters=[STOCK])
    @action(detail=True, content_negotiation_class=AnyAccept)
    def labels(self, request: Request, pk: str) -> HttpResponse:
        return views.labels(request, self.get_object().pk)

    @extend_schema(responses=DesignSerializer)
    @action(detail=True)
    def design(self, request: Request, pk: str) -> Response:
        """The mix design, from the tests approved so far."""
        found = design_of(self.get_object())
        return Response(
            {
                "design": found.design.model_dump(),
                "tests": [test.pk for test in found.tests],
                "remarks": found.remarks,
                "content_hash": found.content_hash,
            }
        )


class BreakSerializer(serializers.ModelSerializer[LabTest]):
    class Meta:
        model = LabTest
        fields = read_only_fields = ("id", "number", "sample", "study", "due_on")


class ScheduleSerializer(serializers.Serializer[Any]):
    overdue, today, this_week, later = (BreakSerializer(many=True) for _ in range(4))


class ScheduleView(APIView):
    @extend_schema(responses=ScheduleSerializer)
    def get(self, request: Request) -> Response:
        """The tests that are curing, by when they are to be broken."""
        return Response(ScheduleSerializer(schedule()).data)
