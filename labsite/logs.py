"""Log lines that carry their request's id, and no secret."""

import logging
import re
import secrets
import time
from collections.abc import Callable
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse
from django.views.debug import SafeExceptionReporterFilter

request_id = ContextVar("request_id", default="-")
logger = logging.getLogger("subgrade.requests")
_SECRETS = re.compile(r"(/setup/|/account/reset/[0-9]+/|/verify/)[\w-]+|(://[^\s:/@]*:)[^\s@]+(?=@)")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        # Django logs a failed response after the middleware has returned it.
        record.request_id = getattr(getattr(record, "request", None), "id", request_id.get())
        return _SECRETS.sub(r"\1\2***", super().format(record))


class DebugPageFilter(SafeExceptionReporterFilter):
    """Django's debug page lists the settings, and does not know that the broker's address may hold a password."""

    hidden_settings = re.compile(f"{SafeExceptionReporterFilter.hidden_settings.pattern}|BROKER_URL", re.IGNORECASE)


def name_requests(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        given, began = request.headers.get("X-Request-ID", ""), time.monotonic()
        name = request.id = given if re.fullmatch(r"[\w-]{1,64}", given, re.ASCII) else secrets.token_hex(6)  # type: ignore[attr-defined]
        token = request_id.set(name)
        try:
            response = respond(request)
            response["X-Request-ID"] = name
            took = 1000 * (time.monotonic() - began)
            logger.info("%s %a %s %.0f ms", request.method, request.path, response.status_code, took)
            return response
        finally:
            request_id.reset(token)

    return middleware
