"""A POST that is sent again with its `Idempotency-Key` gets the first reply, and is not done twice."""

import base64
import hashlib
import json
from datetime import timedelta
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response

from core import clock
from core.models import IdempotentCall
from core.refusals import Refused, WrongState
from core.transactions import writing

KEPT_FOR = timedelta(hours=24)


class KeyReused(Refused):
    status = 422
    code = "key-reused"


class InProgress(WrongState):
    code = "in-progress"


class Replay(Exception):
    def __init__(self, status: int, data: Any, headers: dict[str, str]) -> None:
        self.response = Response(data, status, headers={**headers, "Idempotent-Replay": "true"})


def _cipher() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("replies", "key", algorithm="sha256").digest()))


def _file_hash(value: Any) -> str:
    if not hasattr(value, "chunks"):
        return str(value)
    content = hashlib.sha256()
    for chunk in value.chunks():
        content.update(chunk)
    value.seek(0)
    return content.hexdigest()


def _fingerprint(request: Request) -> str:
    """Of what was meant, since a form's boundary differs each time. It is keyed, since a body may hold a password."""
    data: Any = request.data
    body = dict(data.lists()) if isinstance(data, QueryDict) else data
    meant = json.dumps([request.get_full_path(), body], sort_keys=True, default=_file_hash)
    return salted_hmac("requests", meant, algorithm="sha256").hexdigest()


class OncePerKey(BasePermission):
    """It comes after the other guards, so that only someone who may make a call can replay it."""

    def has_permission(self, request: Request, view: Any) -> bool:
        key = request.headers.get("Idempotency-Key")
        if request.method != "POST" or not key or getattr(view, "stores_nothing", False):
            return True
        if len(key) > 200 or not key.isprintable():
            raise Refused.at("Idempotency-Key", "A key is up to 200 printable characters.")
        first = {"fingerprint": _fingerprint(request), "at": clock.now()}
        with writing():
            IdempotentCall.objects.filter(at__lt=clock.now() - KEPT_FOR).delete()
            call, is_new = IdempotentCall.objects.get_or_create(person_id=request.user.pk, key=key, defaults=first)
        if is_new:
            request._request.idempotent_call = call  # type: ignore[attr-defined]
            return True
        if call.fingerprint != first["fingerprint"]:
            raise KeyReused("That Idempotency-Key was used for another request. Give each request its own.")
        try:
            raise Replay(*json.loads(_cipher().decrypt(call.reply)))
        except InvalidToken:
            raise InProgress(
                "The first request with this key has not been answered. Try again in a moment. If this lasts, the "
                "server stopped during it: look whether it was done before you send it with a new key."
            ) from None


class KeepReplies(MiddlewareMixin):
    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        call: IdempotentCall | None = getattr(request, "idempotent_call", None)
        if call and response.status_code < 400:
            headers = {"ETag": response["ETag"]} if "ETag" in response else {}
            reply = [response.status_code, json.loads(response.content or "null"), headers]
            call.reply = _cipher().encrypt(json.dumps(reply).encode()).decode()
            call.save()
        elif call and isinstance(response, Response):
            # It was refused and changed nothing, so the key is free for a corrected request.
            call.delete()
        return response
