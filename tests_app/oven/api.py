from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.web.api.records import Reference, Strict, caller, valid
from core.web.api.schema import documented
from standards.answer import Finding
from standards.shape import LONGEST_TEXT
from tests_app.models import LabTest
from tests_app.oven.services import WhichTin, record_dry_mass
from tests_app.oven.tins import OvenTin, dated, in_the_oven, numbered


def typed_text(**options: Any) -> serializers.CharField:
    """A reading is kept as it was sent, since it may be a balance's line."""
    return serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True, trim_whitespace=False, **options)


class OvenTinSerializer(serializers.Serializer[OvenTin]):
    test = serializers.IntegerField(source="test.pk")
    test_number = serializers.CharField(source="test.label")
    method = serializers.CharField(source="test.method")
    sample = serializers.IntegerField(source="test.sample_id", allow_null=True)
    field = serializers.CharField(source="place.path", help_text="The path of the tin's number on its sheet")
    row = serializers.CharField()
    tin = serializers.CharField(source="place.number")
    wet = serializers.CharField(help_text="As typed")
    dry = serializers.CharField(source="values.dry")
    earlier_dry = serializers.CharField(
        source="values.earlier_dry", allow_null=True, help_text="Null if the method keeps no earlier weighing"
    )
    unit = serializers.CharField()
    since = serializers.DateTimeField(help_text="When its wet mass was entered")
    water_content = serializers.CharField(help_text="Of this tin, in %. Empty until its masses give one.")
    constant_mass = serializers.BooleanField(allow_null=True, help_text="Null without two sound weighings")
    findings = serializers.SerializerMethodField()

    @extend_schema_field(documented(list[Finding]))
    def get_findings(self, tin: OvenTin) -> list[dict[str, str]]:
        return [finding.model_dump() for finding in tin.findings]


class OvenSerializer(serializers.Serializer[Any]):
    results = OvenTinSerializer(many=True)


class OvenQuerySerializer(serializers.Serializer[Any]):
    tin = serializers.CharField(
        required=False, max_length=200, help_text="Lists the drafts' tins with this number, even if weighed dry"
    )


class DryMassesSerializer(Strict):
    dry = typed_text(required=False)
    earlier_dry = typed_text(required=False, help_text="A weighing that is not the last")


class WeighingSerializer(DryMassesSerializer):
    test = Reference(queryset=LabTest.objects.all())
    field = serializers.CharField(max_length=100, help_text="As the list gives it")
    tin = typed_text(required=False, help_text="If given, 409 when that row now holds another tin")
    seen = DryMassesSerializer(required=False, help_text="The values being replaced. 412 if a box holds another.")


class OvenView(APIView):
    @extend_schema(parameters=[OvenQuerySerializer], responses=OvenSerializer)
    def get(self, request: Request) -> Response:
        """Every tin that awaits a dry mass, from any method."""
        asked = OvenQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        number = asked.validated_data.get("tin")
        return Response(OvenSerializer({"results": numbered(number) if number else in_the_oven()}).data)

    @extend_schema(request=WeighingSerializer, responses=OvenTinSerializer)
    def post(self, request: Request) -> Response:
        """Record one tin's dry mass. Nothing else on its draft changes."""
        given = valid(WeighingSerializer, request)
        typed: dict[str, str] = {name: given[name] for name in ("dry", "earlier_dry") if name in given}
        if not typed:
            raise serializers.ValidationError({"dry": ["Give the dry mass, or an earlier weighing."]})
        seen = {name: [value] for name, value in given.get("seen", {}).items()}
        tin = record_dry_mass(caller(request), given["test"], WhichTin(given["field"], given.get("tin")), typed, seen)
        return Response(OvenTinSerializer(dated([tin])[0]).data)
