"""API tokens. Only a token's hash is kept, so it can be seen once."""

from datetime import timedelta

from core import audit
from core.accounts.permissions import MANAGE
from core.models import ApiToken, User
from core.records.refusals import Refused
from core.records.transactions import writing
from standards.control_characters import on_one_line

USUAL_DAYS, MOST_DAYS = 365, 730


@writing()
def issue_token(
    actor: User | None, person: User, name: str = "", days: int = USUAL_DAYS, read_only: bool = False
) -> str:
    """`actor` is None at the server's own command line."""
    if actor:
        MANAGE.require(actor)
    if not person.is_active:
        raise Refused.at("person", f"{person.username} is deactivated. A manager can let them log in again.")
    if not 1 <= days <= MOST_DAYS:
        raise Refused.at("days", f"A token lasts from 1 to {MOST_DAYS} days.")
    name = on_one_line(name)
    _, token = ApiToken.objects.create(person, expiry=timedelta(days=days), name=name, read_only=read_only)
    terms = {"token": name or None, "days": days, "read_only": read_only}
    audit.log(actor, "token-issued", person, [audit.change(field, None, value) for field, value in terms.items()])
    return str(token)


@writing()
def revoke_token(actor: User, token: ApiToken) -> None:
    MANAGE.require(actor)
    remove_token(actor, token)


def remove_token(actor: User, token: ApiToken) -> None:
    """The caller has checked permission, and is inside `writing()`."""
    audit.log(actor, "token-revoked", token.user, [audit.change("token", str(token), None)])
    token.delete()
