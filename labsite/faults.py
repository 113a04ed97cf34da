"""What is shown when a request cannot be served. The plain page needs no database."""

import sys

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from core.web.api.errors import error_body
from core.web.middleware import is_from_script
from labsite.logs import request_id


def _plainly(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    if request.path.startswith(("/api/", "/healthz")) or request.content_type == "application/json":
        return JsonResponse(error_body(code, message), status=status)
    return HttpResponse(render_to_string("fault.html", {"message": message, "id": request_id.get()}), status=status)


def server_error(request: HttpRequest) -> HttpResponse:
    fault = sys.exception()
    if isinstance(fault, OperationalError | InterfaceError):
        message = "The database is busy or cannot be reached. What was saved before is safe. Try again in a moment."
    elif isinstance(fault, OSError):
        message = f"The server could not use its disk: {fault.strerror}. What was saved before is safe."
    else:
        message = "Something went wrong on the server. What was saved before is safe. The cause is in the server's log."
        return _plainly(request, 500, "server-error", message)
    response = _plainly(request, 503, "unavailable", message)
    response["Retry-After"] = "5"
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        host = request.META.get("HTTP_HOST", "")[:100].rsplit(":", 1)[0]
        message = f"This server does not answer to “{host}”. Add that to SUBGRADE_HOSTS, and start it again."
        return _plainly(request, 400, "unknown-host", message)
    if isinstance(exception, RequestDataTooBig):
        return _plainly(request, 413, "too-large", "The request is larger than this server accepts.")
    return _plainly(request, 400, "invalid", "The request could not be read.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return _plainly(request, 404, "not-found", "There is no such route. They are listed at /api/v1/docs/.")
    message = "There is nothing at this address. Check it, or search for the number that you have."
    return render(request, "refused.html", {"title": "Not found", "message": message}, status=404)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if reason.startswith("Origin checking failed"):
        message = (
            f"This form came from {request.headers['Origin'][:100]}, but the server knows itself as "
            f"{request.scheme}://{request.get_host()}. Behind an HTTPS proxy, set SUBGRADE_HTTPS=1 and have the proxy "
            "pass on Host and X-Forwarded-Proto. If that other address is the lab's own, add it to SUBGRADE_ORIGINS."
        )
        return _plainly(request, 403, "unknown-origin", message)
    if is_from_script(request):
        return JsonResponse({"code": "not-authenticated"}, status=401)
    message = "This form was opened before you last logged in. Go back, reload the page, and send it again."
    return render(request, "refused.html", {"message": message}, status=403)
