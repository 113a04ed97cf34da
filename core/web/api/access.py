"""Who may call what. A client's login is refused everywhere, but for the views that say otherwise."""

import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from rest_framework.exceptions import Throttled
from rest_framework.permissions import SAFE_METHODS, BasePermission, IsAuthenticated
from rest_framework.request import Request

from core.accounts.permissions import READ, RECORD
from core.models import User
from core.records.refusals import Forbidden


def is_read_only(request: Request) -> bool:
    return bool(getattr(request.auth, "read_only", False))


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
            if is_read_only(request):
                raise Forbidden("This token is read-only. A manager can issue another.")
        return True


class WithinRate(BasePermission):
    """Each server process counts a person's calls by the minute, which costs no write."""

    def has_permission(self, request: Request, view: Any) -> bool:
        minute, second = divmod(int(time.time()), 60)
        key = f"calls:{request.user.pk}:{minute}"
        cache.add(key, 0, 120)
        if cache.incr(key) > settings.API_RATE:
            raise Throttled(60 - second, f"That is over {settings.API_RATE:,} calls in a minute.")
        return True
