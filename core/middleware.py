from collections.abc import Callable

from django.contrib.auth import middleware
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from core.models import Lab
from core.refusals import Refused
from core.views.pages import frame_for


class LabMiddleware(MiddlewareMixin):
    """Shows times in the lab's zone, and turns a refusal that no form caught into a page."""

    def process_request(self, request: HttpRequest) -> None:
        timezone.activate(Lab.get().zone)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refused):
            return None
        return render(
            request,
            "refused.html",
            {"message": exception.message, "frame": frame_for(request)},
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
