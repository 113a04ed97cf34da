from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import REVIEW
from core.models import Worksheet
from core.web.api.records import Reference, Strict, caller, valid
from core.worksheets.signoff import approve_all
from tests_app.review.queue import MOST_AT_ONCE


class SeenSerializer(Strict):
    id = Reference(queryset=Worksheet.objects.all(), help_text="Of a test or a calibration")
    version = serializers.IntegerField(min_value=1)


class ApproveAllSerializer(Strict):
    records = serializers.ListField(child=SeenSerializer(), min_length=1, max_length=MOST_AT_ONCE)
    password = serializers.CharField(trim_whitespace=False)


class ApproveAllView(APIView):
    writers = REVIEW

    @extend_schema(request=ApproveAllSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Sign several tests and calibrations. If one cannot be signed, none is."""
        given: dict[str, Any] = valid(ApproveAllSerializer, request)
        approve_all(
            caller(request), [(each["id"].record, each["version"]) for each in given["records"]], given["password"]
        )
        return Response(status=204)
