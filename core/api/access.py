"""Who may call what. A client's login is refused everywhere, but for the views that say otherwise."""

from typing import Any

from rest_framework.permissions import SAFE_METHODS, IsAuthenticated
from rest_framework.request import Request

from core.models import User
from core.permissions import READ, RECORD
from core.refusals import Forbidden


class ByRole(IsAuthenticated):
    """A view or an action may set `readers`, `writers`, `stores_nothing`, or `open_to_clients` for reading."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(user := request.user, User):
            return False
        is_reading = request.method in SAFE_METHODS or getattr(view, "stores_nothing", False)
        if not (is_reading and getattr(view, "open_to_clients", False)):
            getattr(view, "readers", READ).require(user)
        if not is_reading:
            getattr(view, "writers", RECORD).require(user)
            if getattr(request.auth, "read_only", False):
                raise Forbidden("This token is read-only. A manager can issue another.")
        return True
