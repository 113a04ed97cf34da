"""Links from a list to the same list, filtered or sorted otherwise."""

from urllib.parse import urlencode

from django.http import HttpRequest


def changed_address(request: HttpRequest, **changes: str) -> str:
    """Give the address of the list's first page with these parameters changed. An empty one is left out."""
    parameters = {**request.GET.dict(), "cursor": "", **changes}
    query = urlencode({name: value for name, value in parameters.items() if value})
    return f"{request.path}?{query}" if query else request.path
