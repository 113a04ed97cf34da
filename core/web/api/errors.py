"""Every error has one shape: a `code`, a sentence in `detail`, and messages by field in `fields`."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from core.records.refusals import Refused
from core.web.api.idempotency import Replay
from standards.brevity import MOST_LISTED, not_listed, shortened
from standards.shape import join

# In characters. A message may repeat a name or a value of any length that was sent.
LONGEST_PATH = 120
LONGEST_MESSAGE = 600
LONGEST_DETAIL = 8000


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
        fields, left_out = _first_messages(exception.fields)
        return Response(_brief_body(exception.code, exception.message, fields, left_out), status=exception.status)
    if isinstance(exception, RequestDataTooBig):
        return Response(error_body("too-large", "The request is larger than this server accepts."), status=413)
    response = views.exception_handler(exception, context)
    if response is None:
        return None
    if isinstance(exception, exceptions.ValidationError):
        fields, left_out = _first_messages(exception.detail)
        detail = " ".join(f"{name}: {' '.join(messages)}" for name, messages in fields.items())
        response.data = _brief_body("invalid", detail, fields, left_out)
    else:
        detail = response.data["detail"]
        code = getattr(detail, "code", "error").replace("_", "-")
        response.data = error_body(code, shortened(str(detail), LONGEST_MESSAGE))
    return response


def _brief_body(code: str, detail: str, fields: dict[str, list[str]], left_out: int) -> dict[str, Any]:
    detail = shortened(detail, LONGEST_DETAIL)
    if left_out:
        detail = f"{detail} {not_listed(left_out)}"
    return error_body(code, detail, fields)


def _first_messages(detail: Any) -> tuple[dict[str, list[str]], int]:
    """The first messages by field, and how many others there are."""
    messages = _messages(detail, "")
    fields: dict[str, list[str]] = {}
    for path, message in islice(messages, MOST_LISTED):
        fields.setdefault(shortened(path, LONGEST_PATH), []).append(shortened(message, LONGEST_MESSAGE))
    return fields, sum(1 for _ in messages)


def _messages(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from _messages(inner, join(path, name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _messages(inner, path)
    else:
        yield path or "body", str(detail)
