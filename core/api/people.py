from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.records import RecordSerializer, RecordViewSet, caller, if_match, needed_version, valid
from core.filters import SearchableFilter
from core.models import Lab, User
from core.permissions import MANAGE
from core.services import lab, people


class PersonSerializer(RecordSerializer):
    password = serializers.CharField(write_only=True, max_length=200, trim_whitespace=False)

    class Meta:
        model = User
        fields = ("id", *people.PERSON_FIELDS, "password", "version", "created_at")


class PersonFilter(SearchableFilter):
    searched = ("name", "username")


class PersonViewSet(RecordViewSet):
    """For managers."""

    queryset = User.objects.all()
    serializer_class = PersonSerializer
    filterset_class = PersonFilter
    ordering_fields = ("id", "name", "created_at")
    permission = MANAGE
    add, edit = staticmethod(people.add_person), staticmethod(people.edit_person)

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        MANAGE.require(caller(request))


class LabSerializer(RecordSerializer):
    class Meta:
        model = Lab
        fields = (*lab.LAB_FIELDS, "version")


class LabView(generics.GenericAPIView[Any]):
    """The lab's settings, which a manager can change."""

    serializer_class = LabSerializer

    def _reply(self, settings: Lab) -> Response:
        return Response(LabSerializer(settings).data, headers={"ETag": f'"{settings.version}"'})

    def get(self, request: Request) -> Response:
        return self._reply(Lab.get())

    @extend_schema(parameters=[if_match(required=True)])
    def patch(self, request: Request) -> Response:
        MANAGE.require(caller(request))
        version, values = needed_version(request), valid(LabSerializer, request, partial=True)
        return self._reply(lab.edit_lab(caller(request), version, **values))
