from collections.abc import Callable
from typing import Any

from django.contrib.auth import middleware
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from core.accounts.permissions import READ
from core.documents import unit_symbols
from core.models import Lab, User
from core.records.memo import remembering
from core.records.refusals import Forbidden, Refused
from core.web.pages import frame_for

# Plotly and the API manual write styles of their own. No script is inline.
POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


LARGEST_REQUEST = 64 * 1024 * 1024


class LabMiddleware(MiddlewareMixin):
    """Shows times in the lab's zone, keeps clients to their pages, and shows a refusal that no form caught."""

    def __call__(self, request: HttpRequest) -> Any:
        with remembering(), unit_symbols.as_the_lab_prefers():
            return super().__call__(request)

    def process_request(self, request: HttpRequest) -> None:
        # gunicorn has no limit of its own, and would write any upload to disk.
        if (length := request.headers.get("Content-Length", "")).isdecimal() and int(length[:20]) > LARGEST_REQUEST:
            raise RequestDataTooBig
        # A session's key is letters and digits. PostgreSQL fails when it is asked to look up a NUL.
        if (key := request.session.session_key) and not key.isalnum():
            request.session = type(request.session)()
        timezone.activate(Lab.get().zone)

    def process_view(
        self, request: HttpRequest, view: Callable[..., object], *arguments: object
    ) -> HttpResponse | None:
        """The API's views need no login here, since they have a guard of their own."""
        is_guarded = getattr(view, "login_required", True) and not getattr(view, "open_to_clients", False)
        if is_guarded and isinstance(request.user, User) and not READ.held_by(request.user):
            return self.process_exception(request, Forbidden("Your login is for your own reports only."))
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.get("Content-Type", "").startswith("text/html"):
            response.setdefault("Content-Security-Policy", POLICY)
            response.setdefault("Permissions-Policy", "serial=(self)")  # our own pages may read a balance
            if unit_symbols.are_short() and not response.streaming:
                unit_symbols.keep_as_typed(request.GET.dict())
                response.content = unit_symbols.in_html(response.content.decode())
        return response

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refused):
            return None
        return render(
            request,
            "refused.html",
            {"title": exception.title, "message": exception.message, "frame": frame_for(request)},
            status=exception.status,
        )


def is_from_script(request: HttpRequest) -> bool:
    return request.content_type == "application/json" or "HX-Request" in request.headers


class LoginRequiredMiddleware(middleware.LoginRequiredMiddleware):
    """A script is told that the session has ended, since it would take the login page for its answer."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., object]) -> HttpResponseRedirect:
        if is_from_script(request):
            return JsonResponse({"code": "not-authenticated"}, status=401)  # type: ignore[return-value]
        return super().handle_no_permission(request, view_func)  # type: ignore[arg-type]
