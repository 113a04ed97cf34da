from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from core.documents.uploads import uploaded_bytes
from core.spreadsheets.numbers import MARKS
from core.web.api.records import RecordSerializer, RecordViewSet, Strict, caller, if_match, seen_version, valid
from equipment.containers import services
from equipment.containers.filters import ContainerFilter
from equipment.containers.models import Container
from equipment.containers.views import LONGEST_PASTE


class ContainerSerializer(RecordSerializer):
    class Meta:
        model = Container
        fields = ("id", "version", "created_at", *services.FIELDS)


class TinListSerializer(Strict):
    text = serializers.CharField(
        required=False, max_length=LONGEST_PASTE, help_text="A tin to a line: its number, and its mass in g"
    )
    file = serializers.FileField(required=False, help_text="CSV or xlsx, in place of `text`")
    decimal_mark = serializers.ChoiceField(list(MARKS), required=False)
    reweigh = serializers.BooleanField(default=False, help_text="Give a tin that is there already its new mass")


class RegisteredTinsSerializer(serializers.Serializer[Any]):
    added = ContainerSerializer(many=True)
    reweighed = ContainerSerializer(many=True)
    unchanged = ContainerSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="On how the list was read")


class TareCorrectionSerializer(Strict):
    mass = serializers.CharField(max_length=40)
    reason = serializers.CharField(max_length=2000)


class ContainerViewSet(RecordViewSet):
    queryset = Container.objects.all()
    serializer_class = ContainerSerializer
    filterset_class = ContainerFilter
    add = staticmethod(services.add_container)
    edit = staticmethod(services.edit_container)
    fixed = ("number",)

    @extend_schema(request=TinListSerializer, responses=RegisteredTinsSerializer)
    @action(
        detail=False,
        methods=["post"],
        url_path="import",
        url_name="import",
        parser_classes=[*api_settings.DEFAULT_PARSER_CLASSES, parsers.MultiPartParser],
    )
    def import_list(self, request: Request) -> Response:
        """Register up to 5,000 tins from a list: all of them, or none."""
        given = valid(TinListSerializer, request)
        content = uploaded_bytes(given["file"]) if "file" in given else b""
        answers = {"decimal_mark": given.get("decimal_mark", "")}
        done = services.register_list(caller(request), given.get("text", ""), content, answers, given["reweigh"])
        return Response(RegisteredTinsSerializer(done._asdict()).data)

    @extend_schema(request=TareCorrectionSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        """Put right a mass that was wrong. Unlike a `PATCH`, this puts the signed work that took it under review."""
        given = valid(TareCorrectionSerializer, request)
        container = self.get_object()
        return self.reply(
            services.correct_container(caller(request), container, version=seen_version(request), **given)
        )
