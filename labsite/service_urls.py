"""Reading the addresses of the database, the broker and the mail server.

People paste a password into such an address as it is, though `/`, `#` and others have a meaning there. The libraries
then misread the address, and quote pieces of the password in their errors. So the password is escaped here first,
and a refusal never quotes any part of the address.
"""

import os
import re
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

FORMS = {
    "DATABASE_URL": "postgres://user:password@host:5432/name",
    "CELERY_BROKER_URL": "redis://:password@host:6379/0",
    "EMAIL_URL": "smtp+tls://user:password@host:587",
}

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://")
_HOST = r"(?:\[[0-9A-Za-z:.%]+\]|[\w.%~-]*)(?::[0-9]{0,5})?"
# PostgreSQL takes several hosts, with commas between.
_HOSTS = rf"{_HOST}(?:,{_HOST})*"
_LOCATION = re.compile(rf"{_HOSTS}(?:[/?#].*)?")
# In `user:password@host/name?application_name=lab@site`, the last @ belongs to an option.
_UP_TO_OPTIONS = re.compile(rf"(?:[^/?#]*@)?{_HOSTS}(?:/[^?#@]*)?\?[A-Za-z_]{{4,}}=")
# Celery takes several brokers, with semicolons between.
_BETWEEN_BROKERS = re.compile(rf";(?={_SCHEME.pattern})")


def database(url: str) -> dict[str, Any]:
    """The answer is an entry for Django's `DATABASES`."""
    try:
        config: dict[str, Any] = environ.Env.db_url_config(_escaped(url))
    except ValueError:
        raise _unreadable("DATABASE_URL") from None
    if not config.get("NAME") and "service" not in config.get("OPTIONS", {}):
        raise _unreadable("DATABASE_URL")
    return config


def broker(url: str) -> str:
    """The answer is the address as Celery can read it."""
    try:
        brokers = [_escaped(each) for each in _BETWEEN_BROKERS.split(url)]
        for each in brokers:
            _ = urlsplit(each).port  # Reading the port checks it.
    except ValueError:
        raise _unreadable("CELERY_BROKER_URL") from None
    return ";".join(brokers)


def mail(url: str) -> dict[str, Any]:
    """The answer holds Django's `EMAIL_…` settings, by name."""
    try:
        config: dict[str, Any] = environ.Env.email_url_config(_escaped(url))
    except (ValueError, ImproperlyConfigured):
        raise _unreadable("EMAIL_URL") from None
    return config


def _unreadable(name: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"{name} could not be read. Write it as {FORMS[name]}, with %40 for any @ after the host."
    )


def _escaped(url: str) -> str:
    """Escape the user name and password. An address with no clear meaning raises `ValueError`."""
    url = url.strip()
    scheme = _SCHEME.match(url)
    if scheme is None:
        raise ValueError
    rest = url[scheme.end() :]
    login = _login_of(rest)
    if not _LOCATION.fullmatch(rest.removeprefix(login)):
        raise ValueError
    if not login:
        return url
    user, colon, password = login.removesuffix("@").partition(":")
    return f"{scheme[0]}{_quoted(user)}{colon}{_quoted(password)}@{rest.removeprefix(login)}"


def _login_of(rest: str) -> str:
    """Find `user:password@` at the start of what follows the scheme. The answer is empty if there is none."""
    if options := _UP_TO_OPTIONS.match(rest):
        rest = options[0]
    login = rest[: rest.rfind("@") + 1]
    is_path = login.startswith("/") or ("/" in login and ":" not in login)
    if is_path:
        return ""
    return login


def _quoted(text: str) -> str:
    """An escape such as `%2F` is kept. If the escapes do not decode, each `%` can only mean itself."""
    try:
        meant = unquote(text, errors="strict")
    except UnicodeDecodeError:
        meant = text
    return quote(os.fsencode(meant), safe="")
