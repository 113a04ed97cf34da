"""Methods and bare calculations. Nothing here is stored."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import exceptions, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.records.refusals import Refused
from core.web.api.schema import documented
from standards.answer import Answer
from standards.describe import describe
from standards.registry import METHODS
from standards.units import Units
from standards.worksheet import NotAWorksheet, calculate, calculate_in_turn


class BareWorksheetSerializer(serializers.Serializer[Any]):
    method = serializers.ChoiceField(list(METHODS))
    units = documented(Units, required=False)
    readings = documented(dict[str, Any])


class CalculateView(APIView):
    stores_nothing = True

    @extend_schema(request=BareWorksheetSerializer, responses=Answer, operation_id="calculate")
    def post(self, request: Request) -> HttpResponse:
        """A worksheet's answer, as `subgrade calc` gives it. An array of worksheets gets an array of answers."""
        try:
            if isinstance(request.data, list):
                # As text, an answer takes a tenth of the room that it does as objects.
                answers = (answer.model_dump_json().encode() for answer in calculate_in_turn(request.data))
                return HttpResponse(b"[%b]" % b",".join(answers), content_type="application/json")
            return Response(calculate(request.data).model_dump(mode="json"))
        except NotAWorksheet as fault:
            raise Refused.at(fault.field, fault.message) from None


class MethodViewSet(viewsets.ViewSet):
    """Each method's readings and results."""

    lookup_value_regex = "[a-z0-9-]+"

    @extend_schema(
        operation_id="methods_all",
        responses=inline_serializer(
            "Methods", {"results": documented(list[dict[str, Any]]), "next": serializers.URLField(allow_null=True)}
        ),
    )
    def list(self, request: Request) -> Response:
        return Response({"results": [describe(method) for method in METHODS.values()], "next": None})

    @extend_schema(responses=OpenApiTypes.OBJECT, parameters=[OpenApiParameter("id", str, "path", enum=[*METHODS])])
    def retrieve(self, request: Request, pk: str) -> Response:
        if pk not in METHODS:
            raise exceptions.NotFound("There is no such method.")
        return Response(describe(METHODS[pk]))
