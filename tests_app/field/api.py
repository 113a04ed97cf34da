from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import REVIEW
from core.web.api.records import RecordSerializer, RecordViewSet
from core.web.filters import IdFilter, SearchableFilter
from samples.models import Project
from tests_app.field import services
from tests_app.field.failures import open_failures
from tests_app.field.models import TERMS, FieldPoint, Specification


class SpecificationSerializer(RecordSerializer):
    rule = serializers.CharField(read_only=True)

    class Meta:
        model = Specification
        fields = ("id", "project", "name", *TERMS, "rule", "version", "created_at")
        validators: list[Any] = []


class SpecificationFilter(SearchableFilter):
    searched = ("name",)

    project = IdFilter()


class SpecificationViewSet(RecordViewSet):
    queryset = Specification.objects.all()
    serializer_class = SpecificationSerializer
    filterset_class = SpecificationFilter
    ordering_fields = ("id", "name")
    writers = REVIEW
    add = staticmethod(services.add_specification)
    edit = staticmethod(services.edit_specification)
    fixed = ("project", "name")


class FieldPointSerializer(serializers.ModelSerializer[FieldPoint]):
    under_review = serializers.BooleanField(source="test.under_review")

    class Meta:
        model = FieldPoint
        fields = (
            *("test", "label", "location", "lift", "compaction", "from_optimum", "verdict", "retest_of"),
            "under_review",
        )


class OpenFailureSerializer(serializers.Serializer[Any]):
    point = FieldPointSerializer()
    retests = FieldPointSerializer(many=True, help_text="Those that are not signed yet, or whose pass is in doubt")


class FailuresQuerySerializer(serializers.Serializer[Any]):
    doubted_retests = serializers.BooleanField(
        default=False, help_text="Also give the failures whose passing retest is under review"
    )


class FailuresView(APIView):
    @extend_schema(parameters=[FailuresQuerySerializer], responses=OpenFailureSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The project's failed field tests that no signed retest has cleared."""
        project = get_object_or_404(Project, pk=pk)
        query = FailuresQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        return Response(OpenFailureSerializer(open_failures(project.pk, **query.validated_data), many=True).data)
