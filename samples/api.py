from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.permissions import MANAGE
from core.models import User
from core.web.api.files import PDF, STOCK, AnyAccept
from core.web.api.records import (
    Moment,
    RecordSerializer,
    RecordViewSet,
    Strict,
    caller,
    method_ids,
    seen_version,
    valid,
)
from core.web.api.schema import documented
from samples import custody, custody_views, filters, services
from samples.models import Client, CustodyEntry, Location, Project, Sample
from samples.progress import Progress, with_progress
from samples.promises import PLAN_FIELDS

STAMPS = ("version", "created_at")


class ClientSerializer(RecordSerializer):
    class Meta:
        model = Client
        fields = ("id", "number", *services.CLIENT_FIELDS, *STAMPS)


class ProjectSerializer(RecordSerializer):
    editions = method_ids()

    class Meta:
        model = Project
        fields = ("id", "number", "client", *services.PROJECT_FIELDS, *STAMPS)


class LocationSerializer(serializers.ModelSerializer[Location]):
    class Meta:
        model = Location
        fields = ("name", "kind", "easting", "northing", "ground_level", "final_depth")


class SampleSerializer(RecordSerializer):
    ags_keys = documented(dict[str, str], read_only=True, help_text="As the client's AGS4 file gave them")
    schedule = documented(list[dict[str, str]], read_only=True, help_text="The tests that the file asks for")
    progress = serializers.SerializerMethodField(help_text="How far its testing has come")

    class Meta:
        model = Sample
        fields = (
            "id",
            "number",
            "project",
            *services.SAMPLE_FIELDS,
            *services.RECEIPT_FIELDS,
            "place",
            "status",
            "held_by",
            "parent",
            "ags_keys",
            "schedule",
            *PLAN_FIELDS,
            "progress",
            *STAMPS,
        )
        read_only_fields = ("status", "held_by", "parent")

    @extend_schema_field(documented(Progress))
    def get_progress(self, sample: Sample) -> dict[str, int]:
        return sample.progress.model_dump()


class CustodyEntrySerializer(serializers.ModelSerializer[CustodyEntry]):
    class Meta:
        model = CustodyEntry
        fields = (
            "id",
            "kind",
            "at",
            "released_by",
            "held_by",
            "place",
            "mass",
            "note",
            "corrects",
            "recorded_by",
            "recorded_at",
        )


class ClientLoginSerializer(RecordSerializer):
    password = serializers.CharField(write_only=True, max_length=200, trim_whitespace=False)

    class Meta:
        model = User
        fields = ("id", "name", "username", "email", "password")


class EntrySerializer(Strict):
    at = Moment(required=False, help_text="Now, if not given")
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class SampleMoveSerializer(EntrySerializer):
    kind = serializers.ChoiceField(["transferred", "returned", "disposed"])
    held_by = serializers.CharField(max_length=200, required=False, allow_blank=True)
    place = serializers.CharField(max_length=200, required=False, allow_blank=True)


class SplitSerializer(EntrySerializer):
    masses = serializers.ListField(child=serializers.CharField(max_length=20), help_text="In kg")


class StrikeOutSerializer(Strict):
    entry = serializers.IntegerField()
    reason = serializers.CharField(max_length=2000)


class ReceiptSerializer(RecordSerializer):
    reason = serializers.CharField(max_length=2000)

    class Meta:
        model = Sample
        fields = (*services.RECEIPT_FIELDS, "reason")


class ClientViewSet(RecordViewSet):
    queryset = Client.objects.all()
    serializer_class = ClientSerializer
    filterset_class = filters.ClientFilter
    ordering_fields = ("id", "number", "name", "created_at")
    add, edit = staticmethod(services.register_client), staticmethod(services.edit_details)

    @extend_schema(request=ClientLoginSerializer, responses={201: ClientLoginSerializer})
    @action(detail=True, methods=["post"], writers=MANAGE)
    def logins(self, request: Request, pk: str) -> Response:
        """For a manager: add a login that sees this client's issued reports."""
        person = services.add_client_login(caller(request), self.get_object(), **valid(ClientLoginSerializer, request))
        return Response(ClientLoginSerializer(person).data, 201)


class ProjectViewSet(RecordViewSet):
    queryset = Project.objects.all()
    serializer_class = ProjectSerializer
    filterset_class = filters.ProjectFilter
    ordering_fields = ("id", "number", "name", "created_at")
    add, edit = staticmethod(services.register_project), staticmethod(services.edit_details)
    fixed = ("client",)

    @extend_schema(responses=LocationSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def locations(self, request: Request, pk: str) -> Response:
        """Those that came in the client's AGS4 files."""
        return Response(LocationSerializer(self.get_object().locations.all(), many=True).data)


class SampleViewSet(RecordViewSet):
    queryset = Sample.objects.all()
    serializer_class = SampleSerializer
    filterset_class = filters.SampleFilter
    ordering_fields = ("id", "number", "received_at", "created_at")
    add, edit = staticmethod(services.register_sample), staticmethod(services.edit_details)
    fixed = ("project", "place", *services.RECEIPT_FIELDS)

    def get_queryset(self) -> QuerySet[Sample]:
        return with_progress(super().get_queryset())

    @extend_schema(responses=CustodyEntrySerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None, url_path="custody", url_name="custody")
    def entries(self, request: Request, pk: str) -> Response:
        """The chain of custody, oldest first."""
        return Response(CustodyEntrySerializer(self.get_object().custody.all(), many=True).data)

    @extend_schema(request=SampleMoveSerializer)
    @entries.mapping.post
    def move(self, request: Request, pk: str) -> Response:
        """Record a transfer, a return or disposal."""
        sample, given = self.get_object(), valid(SampleMoveSerializer, request)
        return self.reply(custody.move_sample(caller(request), sample, version=seen_version(request), **given))

    @extend_schema(request=SplitSerializer, responses={201: SampleSerializer(many=True)}, filters=False)
    @action(detail=True, methods=["post"], pagination_class=None)
    def split(self, request: Request, pk: str) -> Response:
        sample, given = self.get_object(), valid(SplitSerializer, request)
        parts = custody.split_sample(caller(request), sample, version=seen_version(request), **given)
        return Response(SampleSerializer(parts, many=True).data, 201)

    @extend_schema(request=StrikeOutSerializer)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: str) -> Response:
        return self.reply(custody.strike_out(caller(request), self.get_object(), **valid(StrikeOutSerializer, request)))

    @extend_schema(request=ReceiptSerializer)
    @action(detail=True, methods=["post"], url_path="correct-receipt")
    def correct_receipt(self, request: Request, pk: str) -> Response:
        sample, given = self.get_object(), valid(ReceiptSerializer, request)
        return self.reply(custody.correct_receipt(caller(request), sample, version=seen_version(request), **given))

    @extend_schema(responses=PDF)
    @action(detail=True, url_path="custody-form", content_negotiation_class=AnyAccept)
    def custody_form(self, request: Request, pk: str) -> HttpResponse:
        return custody_views.custody_form(request, self.get_object().pk)

    @extend_schema(responses=PDF, parameters=[STOCK], filters=True)
    @action(detail=False, content_negotiation_class=AnyAccept, pagination_class=None)
    def labels(self, request: Request) -> HttpResponse:
        """For the samples that the filters give, up to 600."""
        return custody_views.labels(request)
