"""The lab's settings, logo and seal over REST."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import MANAGE
from core.documents.uploads import uploaded_bytes
from core.lab import services
from core.mail.trial import send_test_message
from core.models import Lab
from core.web.api.records import (
    RecordSerializer,
    Strict,
    caller,
    if_match,
    method_ids,
    needed_version,
    valid,
)


class LabSerializer(RecordSerializer):
    usual_editions = method_ids()
    withheld_methods = method_ids()

    class Meta:
        model = Lab
        fields = (*services.LAB_FIELDS, "version")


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
        return self._reply(services.edit_lab(caller(request), version, **values))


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
        services.set_logo(caller(request), uploaded_bytes(file) if file else None)
        return Response(status=204)


class SealView(LabFileView):
    @extend_schema(request=SealSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        given = valid(SealSerializer, request)
        services.set_seal(caller(request), uploaded_bytes(given["file"]), given["password"])
        return Response(status=204)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Delete the certificate and its key, and seal with a new built-in one."""
        services.use_built_in_seal(caller(request))
        return Response(status=204)


class TimestampTestView(APIView):
    writers = MANAGE

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        """Ask the lab's timestamp authority for one timestamp. 409, with the cause, unless it is good."""
        services.try_timestamp_authority(caller(request))
        return Response(status=204)


class MailTestSerializer(Strict):
    email = serializers.EmailField(write_only=True)
    answer = serializers.CharField(read_only=True, help_text="What the mail server said")


class MailTestView(APIView):
    writers = MANAGE

    @extend_schema(request=MailTestSerializer, responses=MailTestSerializer)
    def post(self, request: Request) -> Response:
        """Send a test message. 409, with the server's words, unless it is accepted."""
        answer = send_test_message(caller(request), **valid(MailTestSerializer, request))
        return Response({"answer": answer})
