from typing import Any

import django_filters
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.documents import attachments
from core.documents.attachment_views import attachment_response
from core.models import Attachment
from core.web.api.files import AnyAccept
from core.web.api.records import ReadViewSet, Strict, caller, id_field, valid
from core.web.filters import IdFilter, SearchableFilter


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ("id", "subject_type", "subject_id", "name", "content_type", "size", "sha256", "added_by", "added_at")


class UploadSerializer(Strict):
    file = serializers.FileField()


class DetachSerializer(Strict):
    attachment = id_field()
    reason = serializers.CharField(max_length=2000)


class AttachmentFilter(SearchableFilter):
    searched = ("name",)

    subject_type = django_filters.CharFilter()
    subject_id = IdFilter()


class AttachmentViewSet(ReadViewSet):
    queryset = Attachment.objects.filter(removed=False)
    serializer_class = AttachmentSerializer
    filterset_class = AttachmentFilter
    ordering_fields = ("id", "added_at")

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return attachment_response(self.get_object())


class WithAttachments:
    get_object: Any

    @extend_schema(request=UploadSerializer, responses={201: AttachmentSerializer})
    @action(detail=True, methods=["post"], parser_classes=[parsers.MultiPartParser])
    def attach(self, request: Request, pk: str) -> Response:
        """Attach a file of up to 20 MB. `attachments/` lists them."""
        attachment = attachments.attach_upload(caller(request), self.get_object(), **valid(UploadSerializer, request))
        return Response(AttachmentSerializer(attachment).data, 201)

    @extend_schema(request=DetachSerializer, responses={204: None})
    @action(detail=True, methods=["post"])
    def detach(self, request: Request, pk: str) -> Response:
        values = valid(DetachSerializer, request)
        attachments.detach(caller(request), self.get_object(), values["attachment"], values["reason"])
        return Response(status=204)
