"""People, their passwords and their API tokens."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from knox.models import AuthToken

from core import audit, editing
from core.models import User
from core.permissions import MANAGE
from core.refusals import Refused
from core.transactions import writing

PERSON_FIELDS = ("name", "username", "email", "role", "is_active")
TOKEN_LIFE = timedelta(days=365)


def with_password(person: User, password: str, field: str = "password") -> User:
    try:
        validate_password(password, person)
    except ValidationError as weak:
        raise Refused(" ".join(weak.messages), {field: weak.messages}) from None
    person.set_password(password)
    return person


def add_person(actor: User, password: str, **values: Any) -> User:
    MANAGE.require(actor)
    person = with_password(User(**values), password)
    with writing():
        return editing.create(actor, person, PERSON_FIELDS)


def edit_person(actor: User, person: User, version: int, password: str = "", **values: Any) -> User:
    MANAGE.require(actor)
    hashed = with_password(User(username=person.username, name=person.name), password).password if password else ""
    with writing():
        person = editing.edit(actor, person, version, values)
        if hashed:
            _store_password(actor, person, hashed)
    return person


def change_password(person: User, old_password: str, password: str) -> None:
    if not person.check_password(old_password):
        raise Refused.at("old_password", "That is not your present password.")
    hashed = with_password(person, password).password
    with writing():
        _store_password(person, person, hashed)


def _store_password(actor: User, person: User, hashed: str) -> None:
    person.password = hashed
    person.save(update_fields=["password"])
    audit.log(actor, "password-changed", person)


@writing()
def issue_token(actor: User | None, person: User) -> str:
    """Only the token's hash is kept, so this is the one time that it can be seen."""
    if not person.is_active:
        raise Refused(f"{person.username} is deactivated. A manager can let them log in again.")
    _, token = AuthToken.objects.create(person, expiry=TOKEN_LIFE)
    audit.log(actor, "token-issued", person)
    return str(token)
