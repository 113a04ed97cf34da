from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.records import Reference, Strict, caller, if_match, seen_version, valid
from core.api.worksheets import WorksheetSerializer, WorksheetViewSet
from samples.models import Sample
from tests_app import filters, services
from tests_app.models import LabTest


@extend_schema_serializer(component_name="Test")
class LabTestSerializer(WorksheetSerializer):
    sample = Reference(queryset=Sample.objects.all())

    class Meta(WorksheetSerializer.Meta):
        model = LabTest
        fields = (*WorksheetSerializer.Meta.fields, "sample", "project", "waivers")
        read_only_fields = (*WorksheetSerializer.Meta.read_only_fields, "project", "waivers")


class MoveSerializer(Strict):
    sample = Reference(queryset=Sample.objects.all())
    reason = serializers.CharField(max_length=2000)


class WaiverSerializer(Strict):
    reason = serializers.CharField(max_length=2000)


class LabTestViewSet(WorksheetViewSet):
    queryset = LabTest.objects.all()
    serializer_class = LabTestSerializer
    filterset_class = filters.LabTestFilter
    start = staticmethod(services.start_test)

    @extend_schema(request=MoveSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"])
    def move(self, request: Request, pk: str) -> Response:
        """Move a draft to another sample. Both samples' histories show it."""
        test, values = self.get_object(), valid(MoveSerializer, request)
        return self.reply(services.move_test(caller(request), test, version=seen_version(request), **values))

    @extend_schema(request=WaiverSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"])
    def waive(self, request: Request, pk: str) -> Response:
        """For a supervisor: let a draft be submitted although its equipment was unfit. The report prints the reason."""
        test, reason = self.get_object(), valid(WaiverSerializer, request)["reason"]
        return self.reply(services.waive_equipment(caller(request), test, reason, seen_version(request)))
