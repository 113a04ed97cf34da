"""The address that a printed link begins with."""

from urllib.parse import urlsplit

from django.conf import settings

from core.models import Lab

_NOT_PUBLIC = ("", "*", "localhost", "127.0.0.1", "[::1]", "0.0.0.0")


def https_site() -> str:
    """Behind an HTTPS proxy a link must lead to the proxy, since the server's own port has no TLS."""
    for address in (Lab.get().site(), *settings.CSRF_TRUSTED_ORIGINS):
        if urlsplit(address).scheme == "https" and "*" not in address:
            return str(address)
    for host in settings.ALLOWED_HOSTS:
        if host not in _NOT_PUBLIC:
            # A leading dot stands for a name and all the names under it.
            return f"https://{host.removeprefix('.')}"
    return "https://localhost"
