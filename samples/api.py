from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.records import RecordSerializer, RecordViewSet
from samples import filters, services
from samples.models import Client, CustodyEntry, Project, Sample

STAMPS = ("version", "created_at")


class ClientSerializer(RecordSerializer):
    class Meta:
        model = Client
        fields = ("id", "number", *services.CLIENT_FIELDS, *STAMPS)


class ProjectSerializer(RecordSerializer):
    class Meta:
        model = Project
        fields = ("id", "number", "client", *services.PROJECT_FIELDS, *STAMPS)


class SampleSerializer(RecordSerializer):
    class Meta:
        model = Sample
        fields = ("id", "number", "project", *services.SAMPLE_FIELDS, *services.RECEIPT_FIELDS, *STAMPS)


class CustodyEntrySerializer(serializers.ModelSerializer[CustodyEntry]):
    class Meta:
        model = CustodyEntry
        fields = ("id", "kind", "at", "released_by", "held_by", "note", "recorded_by", "recorded_at")


class ClientViewSet(RecordViewSet):
    queryset = Client.objects.all()
    serializer_class = ClientSerializer
    filterset_class = filters.ClientFilter
    ordering_fields = ("id", "number", "name", "created_at")
    add, edit = staticmethod(services.register_client), staticmethod(services.edit_details)


class ProjectViewSet(RecordViewSet):
    queryset = Project.objects.all()
    serializer_class = ProjectSerializer
    filterset_class = filters.ProjectFilter
    ordering_fields = ("id", "number", "name", "created_at")
    add, edit = staticmethod(services.register_project), staticmethod(services.edit_details)
    fixed = ("client",)


class SampleViewSet(RecordViewSet):
    queryset = Sample.objects.all()
    serializer_class = SampleSerializer
    filterset_class = filters.SampleFilter
    ordering_fields = ("id", "number", "received_at", "created_at")
    add, edit = staticmethod(services.register_sample), staticmethod(services.edit_details)
    fixed = ("project", *services.RECEIPT_FIELDS)

    @extend_schema(responses=CustodyEntrySerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def custody(self, request: Request, pk: str) -> Response:
        """The chain of custody, oldest first."""
        return Response(CustodyEntrySerializer(self.get_object().custody.all(), many=True).data)
