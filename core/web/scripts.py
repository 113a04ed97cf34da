"""A route that a page's script calls with JSON."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from pydantic import BaseModel, ValidationError

from core.records.refusals import Refused
from core.worksheets.box_edits import Clash
from standards.json_text import BadJSON, read_json

Body = TypeVar("Body", bound=BaseModel)


def for_scripts(view: Callable[..., dict[str, Any]]) -> Callable[..., JsonResponse]:
    """Send what the view returns as JSON, and a refusal too."""

    @never_cache
    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> JsonResponse:
        try:
            return JsonResponse(view(request, **arguments))
        except Clash as clash:
            return JsonResponse({"code": "clash", "theirs": clash.theirs, "by": clash.by}, status=clash.status)
        except Refused as refusal:
            return JsonResponse({"code": refusal.code, "detail": refusal.message}, status=refusal.status)

    return answer


def posted(request: HttpRequest, shape: type[Body]) -> Body:
    try:
        return shape.model_validate(read_json(request.body))
    except BadJSON as fault:
        raise Refused(str(fault)) from None
    except ValidationError:
        raise Refused("The page sent something that is not understood. Reload it.") from None
