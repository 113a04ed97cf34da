"""People and their passwords."""

from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from core import audit
from core.accounts.passwords import forget_attempts, prove
from core.accounts.permissions import MANAGE
from core.accounts.tokens import remove_token
from core.models import ApiToken, Role, User
from core.records import editing
from core.records.refusals import Refused
from core.records.transactions import writing

PERSON_FIELDS = ("name", "username", "email", "role", "is_active")


def with_password(person: User, password: str, field: str = "password") -> User:
    try:
        validate_password(password, person)
    except ValidationError as weak:
        raise Refused(" ".join(weak.messages), {field: weak.messages}) from None
    person.set_password(password)
    return person


def add_person(actor: User, password: str, **values: Any) -> User:
    MANAGE.require(actor)
    if values.get("role") == Role.CLIENT:
        raise Refused.at("role", "A client's login is added on that client's page.")
    person = with_password(User(**values), password)
    with writing():
        return editing.create(actor, person, PERSON_FIELDS)


def edit_person(actor: User, person: User, version: int, password: str = "", **values: Any) -> User:
    MANAGE.require(actor)
    if (values.get("role", person.role) == Role.CLIENT) != (person.role == Role.CLIENT):
        raise Refused.at("role", "A client's login and a lab's own cannot become each other. Add another person.")
    hashed = with_password(User(username=person.username, name=person.name), password).password if password else ""
    with writing():
        was_active = editing.current(person, version).is_active
        person = editing.edit(actor, person, version, values)
        # On reactivation too, since someone deactivated by release 0.1.0 still has their tokens.
        if person.is_active != was_active:
            _end_access(actor, person)
        if hashed:
            store_password(actor, person, hashed)
    return person


def _end_access(actor: User, person: User) -> None:
    """No token, session or reset link that the person had works again."""
    for token in ApiToken.objects.filter(user=person):
        remove_token(actor, token)
    person.access_version += 1
    person.save(update_fields=["access_version"])


def change_password(person: User, old_password: str, password: str) -> None:
    prove(person, old_password, "old_password")
    hashed = with_password(person, password).password
    with writing():
        store_password(person, person, hashed)


def store_password(actor: User, person: User, hashed: str) -> None:
    person.password = hashed
    person.save(update_fields=["password"])
    forget_attempts(person.username)
    audit.log(actor, "password-changed", person)
