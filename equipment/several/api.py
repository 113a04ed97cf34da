"""Several items with their certificates, over REST."""

from dataclasses import asdict
from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.documents.uploads import uploaded_bytes
from core.records.refusals import Refused
from core.spreadsheets.dates import ORDERS
from core.spreadsheets.exports import XLSX
from core.web.api.records import Strict, caller, valid
from equipment.several.columns import template
from equipment.several.reading import read_list
from equipment.several.services import MOST_ITEMS, Row, enter_equipment

ANSWERS = ("date_order", "encoding", "sheet")


def _text(help_text: str | None = None, longest: int = 200) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest, help_text=help_text)


class ListedItemSerializer(Strict):
    kind = _text("As for `equipment/`. An item that is in the register needs none")
    number = _text("Of a new item or of one in the register. Leave it out for the next free one")
    name = _text()
    rammer_type = _text()
    maker = _text()
    serial_number = _text()
    place = _text()
    interval_months = serializers.IntegerField(required=False)
    certificate = serializers.DictField(
        required=False,
        help_text="The readings of its kind's certificate method. `issuer` and `calibrated_on` are carried down",
    )
    units = serializers.DictField(child=serializers.CharField(), required=False, help_text="As for a calibration")
    reason = _text("For the certificate's deviations", longest=2000)


class ListedItemsSerializer(Strict):
    items = serializers.ListField(child=ListedItemSerializer(), min_length=1, max_length=MOST_ITEMS)


class EnteredSerializer(serializers.Serializer[Any]):
    equipment = serializers.IntegerField(source="item.pk")
    number = serializers.CharField(source="item.number")
    is_new = serializers.BooleanField()
    calibration = serializers.IntegerField(source="calibration.pk", allow_null=True, help_text="It is submitted")


class EquipmentFileSerializer(Strict):
    file = serializers.FileField(help_text="CSV or xlsx")
    date_order = serializers.ChoiceField(list(ORDERS), required=False, help_text="Where the dates do not show it")
    encoding = _text("Where the file does not show it")
    sheet = _text("Of a workbook with several")


class ReadItemsSerializer(ListedItemsSerializer):
    notes = serializers.ListField(child=serializers.CharField())


class SeveralItemsView(APIView):
    @extend_schema(request=ListedItemsSerializer, responses={201: EnteredSerializer(many=True)})
    def post(self, request: Request) -> Response:
        """Add several items, and submit their certificates for signing: all, or none."""
        rows = {place: _row(dict(item)) for place, item in enumerate(valid(ListedItemsSerializer, request)["items"])}
        return Response(EnteredSerializer(enter_equipment(caller(request), rows), many=True).data, 201)


def _row(item: dict[str, Any]) -> Row:
    parts = {name: item.pop(name) for name in ("certificate", "units", "reason") if name in item}
    return Row(item, **parts)


class EquipmentFileView(APIView):
    parser_classes = (parsers.MultiPartParser,)

    @extend_schema(
        parameters=[OpenApiParameter("export", str, description="`csv` or `xlsx`", default="csv")],
        responses={(200, "text/csv"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> FileResponse:
        """The template for a list of equipment."""
        return template(request.query_params.get("export", "csv"))

    @extend_schema(request=EquipmentFileSerializer, responses=ReadItemsSerializer)
    def post(self, request: Request) -> Response:
        """Read a list of equipment, and store nothing. Send its `items` to `equipment/several/`."""
        answers = valid(EquipmentFileSerializer, request)
        rows, outcome = read_list(uploaded_bytes(answers.pop("file")), answers)
        if outcome.problems:
            faults: dict[str, list[str]] = {}
            for problem in outcome.problems:
                faults.setdefault(problem.choice if problem.choice in ANSWERS else "file", []).append(str(problem))
            raise Refused(" ".join(map(str, outcome.problems)), faults)
        items = [parts.pop("item") | parts for parts in map(asdict, rows)]
        return Response({"items": items, "notes": outcome.notes})
