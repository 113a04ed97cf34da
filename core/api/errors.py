"""Every error has one shape: a `code`, a sentence in `detail`, and messages by field in `fields`."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from core.api.idempotency import Replay
from core.refusals import Refused
from standards.shape import join


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        messages = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
        return {**super().get_fields(), "fields": messages}


def error_body(code: str, detail: str, fields: dict[str, list[str]] | None = None) -> dict[str, Any]:
    return {"code": code, "detail": detail, "fields": fields or {}}


def handle(exception: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(exception, Replay):
        return exception.response
    if isinstance(exception, Refused):
        return Response(error_body(exception.code, exception.message, exception.fields), status=exception.status)
    if isinstance(exception, RequestDataTooBig):
        return Response(error_body("too-large", "The request is larger than this server accepts."), status=413)
    response = views.exception_handler(exception, context)
    if response is None:
        return None
    if isinstance(exception, exceptions.ValidationError):
        fields: dict[str, list[str]] = {}
        for name, message in _messages(exception.detail, ""):
            fields.setdefault(name, []).append(message)
        detail = " ".join(f"{name}: {' '.join(messages)}" for name, messages in fields.items())
        response.data = error_body("invalid", detail, fields)
    else:
        detail = response.data["detail"]
        response.data = error_body(getattr(detail, "code", "error").replace("_", "-"), str(detail))
    return response


def _messages(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _messages(inner, join(path, name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _messages(inner, path)
    else:
        yield path or "body", str(detail)
