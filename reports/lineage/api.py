from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from reports.lineage.graph import Lineage, lineage_of
from reports.lineage.views import LineagePageSerializer, record_of


class LineageNodeSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="Its kind and id, such as `test:7`. Links name it by this")
    kind = serializers.CharField(help_text="`calibration`, `test` or `report`")
    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    title = serializers.CharField(help_text="The item that was calibrated, the test's method, or the kind of report")
    status = serializers.CharField()
    under_review = serializers.BooleanField()
    failed = serializers.BooleanField(help_text="True only for a calibration that left its item fit for nothing")


class LineageLinkSerializer(serializers.Serializer[Any]):
    source = serializers.CharField()  # type: ignore[assignment]
    dependant = serializers.CharField(help_text="It rests on the source")


class LineageSerializer(serializers.Serializer[Any]):
    record = serializers.CharField(source="record.key", help_text="The key of the record that was asked about")
    nodes = LineageNodeSerializer(source="boxes", many=True)
    links = serializers.SerializerMethodField()
    dependants = serializers.IntegerField(help_text="How many tests and calibrations rest on it, at any depth")
    more = serializers.IntegerField(help_text="How many of those are not among the nodes")
    more_under_review = serializers.IntegerField()
    next = serializers.SerializerMethodField(help_text="The address of the next page of them")

    @extend_schema_field(LineageLinkSerializer(many=True))
    def get_links(self, lineage: Lineage) -> list[dict[str, str]]:
        return [{"source": source.key, "dependant": dependant.key} for source, dependant in lineage.links]

    def get_next(self, lineage: Lineage) -> str | None:
        if lineage.next_page is None:
            return None
        return str(self.context["request"].build_absolute_uri(f"?page={lineage.next_page}"))


class LineageView(APIView):
    kind = ""

    @extend_schema(parameters=[LineagePageSerializer], responses=LineageSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """All that it rests on, and a page of what rests on it. Work that is under review comes first."""
        asked = LineagePageSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        lineage = lineage_of(record_of(self.kind, pk), asked.validated_data["page"])
        return Response(LineageSerializer(lineage, context={"request": request}).data)
