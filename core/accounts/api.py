from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts import people
from core.accounts.permissions import MANAGE
from core.documents.uploads import uploaded_bytes
from core.lab import services as lab
from core.models import Lab, User
from core.web.api.records import (
    RecordSerializer,
    RecordViewSet,
    Strict,
    caller,
    if_match,
    method_ids,
    needed_version,
    valid,
)
from core.web.filters import SearchableFilter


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
    readers = MANAGE
    add, edit = staticmethod(people.add_person), staticmethod(people.edit_person)


class LabSerializer(RecordSerializer):
    withheld_methods = method_ids()

    class Meta:
        model = Lab
        fields = (*lab.LAB_FIELDS, "version")


class LabView(generics.GenericAPIView[Any]):
    """The lab's settings, which a manager can change."""

    serializer_class = LabSerializer
    writers = MANAGE

    def _reply(self, settings: Lab) -> Response:
        return Response(LabSerializer(settings).data, headers={"ETag": f'"{settings.version}"'})

    def get(self, request: Request) -> Response:
        return self._reply(Lab.get())

    @extend_schema(parameters=[if_match(required=True)])
    def patch(self, request: Request) -> Response:
        version, values = needed_version(request), valid(LabSerializer, request, partial=True)
        return self._reply(lab.edit_lab(caller(request), version, **values))


class LogoSerializer(Strict):
    file = serializers.FileField(required=False, help_text="Send none to take the logo off")


class SealSerializer(Strict):
    file = serializers.FileField(help_text="PKCS #12")
    password = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)


class LabFileView(APIView):
    parser_classes = [parsers.MultiPartParser]
    writers = MANAGE


class LogoView(LabFileView):
    @extend_schema(request=LogoSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        file = valid(LogoSerializer, request).get("file")
        lab.set_logo(caller(request), uploaded_bytes(file) if file else None)
        return Response(status=204)


class SealView(LabFileView):
    @extend_schema(request=SealSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        given = valid(SealSerializer, request)
        lab.set_seal(caller(request), uploaded_bytes(given["file"]), given["password"])
        return Response(status=204)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Delete the certificate and its key, and seal with a new built-in one."""
        lab.use_built_in_seal(caller(request))
        return Response(status=204)


class TimestampTestView(APIView):
    writers = MANAGE

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        """Ask the lab's timestamp authority for one timestamp. 409, with the cause, unless it is good."""
        lab.try_timestamp_authority(caller(request))
        return Response(status=204)
