"""A POST that is sent again with its `Idempotency-Key` gets the first reply, and is not done twice."""

import base64
import hashlib
import json
from contextlib import suppress
from datetime import timedelta
from functools import partial
from typing import Any, NoReturn

from cryptography.fernet import Fernet, InvalidToken
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response

from core import audit
from core.models import IdempotentCall
from core.records import clock
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing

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
        call = IdempotentCall(
            person_id=request.user.pk or 0, key=key, fingerprint=_fingerprint(request), at=clock.now()
        )
        if earlier := _calls_like(call).first():
            _answer_as(earlier, call)
        request._request.idempotent_call = call  # type: ignore[attr-defined]
        audit.with_each_change.set(partial(_claim, call))
        return True


def _calls_like(call: IdempotentCall) -> QuerySet[IdempotentCall]:
    return IdempotentCall.objects.filter(person=call.person_id, key=call.key, at__gte=clock.now() - KEPT_FOR)


def _answer_as(earlier: IdempotentCall, call: IdempotentCall) -> NoReturn:
    if earlier.fingerprint != call.fingerprint:
        raise KeyReused("That Idempotency-Key was used for another request. Give each request its own.")
    try:
        raise Replay(*json.loads(_cipher().decrypt(earlier.reply)))
    except InvalidToken:
        raise InProgress(
            "The request with this key was carried out, and its reply is not ready. Try again in a moment. If this "
            "lasts, the server stopped just then: look the record up, and do not send it again."
        ) from None


def forget_old_calls() -> None:
    IdempotentCall.objects.filter(at__lt=clock.now() - KEPT_FOR).delete()


def _claim(call: IdempotentCall) -> None:
    """In the transaction of the change itself, so a key is used up exactly when its work is done."""
    earlier = _calls_like(call).first()
    if earlier is None:
        forget_old_calls()
        call.pk = None
        call.save()
    elif earlier.pk != call.pk:
        _answer_as(earlier, call)


def replayed_as(response: Response, data: Any) -> Response:
    """Keep `data` for a replay in place of the reply, which holds something that must not be stored."""
    response.data_to_keep = data  # type: ignore[attr-defined]
    return response


class KeepReplies(MiddlewareMixin):
    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        audit.with_each_change.set(None)
        call: IdempotentCall | None = getattr(request, "idempotent_call", None)
        if call and response.status_code < 400 and "Idempotent-Replay" not in response:
            headers = {"ETag": response["ETag"]} if "ETag" in response else {}
            data = getattr(response, "data_to_keep", None) or json.loads(response.content or "null")
            reply = [response.status_code, data, headers]
            # A call that changed nothing has no claim yet, and its twin may have got there first.
            with suppress(Replay, Refused), writing():
                _claim(call)
                call.reply = _cipher().encrypt(json.dumps(reply).encode()).decode()
                call.save()
        return response
