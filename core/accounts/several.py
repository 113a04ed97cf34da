"""Adding several people at once."""

import secrets
from collections.abc import Mapping
from typing import NamedTuple

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.views.decorators.debug import sensitive_variables

from core.accounts.people import PERSON_FIELDS
from core.accounts.permissions import MANAGE
from core.accounts.user_names import user_name_for
from core.models import Role, User
from core.records import editing
from core.records.refusals import Refused, RowFaults
from core.records.transactions import writing

MOST_PEOPLE = 50
ROLES = [role for role in Role if role != Role.CLIENT]
# None of these is easily taken for another when it is read from paper.
PASSWORD_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"

Rows = Mapping[int, Mapping[str, str]]


class Added(NamedTuple):
    person: User
    generated_password: str | None  # None where a password was given


def generate_password() -> str:
    groups = ("".join(secrets.choice(PASSWORD_LETTERS) for _ in range(4)) for _ in range(3))
    return "-".join(groups)


@sensitive_variables()
def add_people(actor: User, rows: Rows) -> list[Added]:
    """Add all or none. Each row is keyed by its place in the list, which names it in a refusal.

    A row has a `name`, and may have a `role`, a `username`, an `email` and a `password`.
    """
    MANAGE.require(actor)
    if not 0 < len(rows) <= MOST_PEOPLE:
        raise Refused.at("people", f"Give from 1 to {MOST_PEOPLE} people.")
    # Hashing is slow, so the rows are checked before it, and again under the write lock.
    added = []
    for person, row in zip(_checked(rows), rows.values(), strict=True):
        generated = None if row.get("password") else generate_password()
        person.set_password(generated or row["password"])
        added.append(Added(person, generated))
    with writing():
        for (person, _), checked in zip(added, _checked(rows), strict=True):
            person.username = checked.username
            editing.create(actor, person, PERSON_FIELDS)
    return added


def _checked(rows: Rows) -> list[User]:
    """Give a valid person for each row, with a user name but no password yet."""
    known = dict(User.objects.values_list("username", "name"))
    typed = {row.get("username", "").lower() for row in rows.values()}
    faults = RowFaults("people")
    people = []
    for place, row in rows.items():
        name = " ".join(row.get("name", "").split())
        person = User(
            name=name,
            username=row.get("username") or user_name_for(name, {*known, *typed}),
            email=row.get("email", ""),
            role=row.get("role") or Role.TECHNICIAN,
        )
        with faults.gathered(place):
            editing.validate(person, unchecked=["password"])
        if person.role == Role.CLIENT:
            faults.add(place, "role", "A client's login is added on that client's page.")
        if person.username in known:
            faults.replace(place, "username", f"{known[person.username]} has this user name.")
        if not row.get("username") and (twin := _namesake(name, known)):
            faults.add(place, "name", f"{name} is here already, as {twin}. For another person, type a user name.")
        if row.get("password"):
            for weakness in _weaknesses(row["password"], person):
                faults.add(place, "password", weakness)
        known.setdefault(person.username, name)
        people.append(person)
    faults.refuse("Nobody was added.")
    return people


def _namesake(name: str, known: Mapping[str, str]) -> str:
    """Find the user name of someone with this name. Without this check, a list sent twice would add everyone twice."""
    return next((username for username, other in known.items() if name and other.casefold() == name.casefold()), "")


def _weaknesses(password: str, person: User) -> list[str]:
    try:
        validate_password(password, person)
    except ValidationError as weak:
        return weak.messages
    return []
