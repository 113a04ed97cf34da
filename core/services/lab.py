"""Setting the lab up, and changing its settings."""

import hashlib
import secrets
from typing import Any

from core import audit, editing, files, seal
from core.images import upright_image
from core.models import Lab, Role, User
from core.permissions import MANAGE
from core.refusals import Forbidden
from core.services.people import PERSON_FIELDS, with_password
from core.transactions import writing

LAB_FIELDS = (
    "name",
    "address",
    "accreditation",
    "time_zone",
    "report_units",
    "paper",
    "retention_days",
    "nightly_backups",
    "public_address",
    "may_sign_own_work",
    "allow_private_webhooks",
    "withheld_methods",
)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


@writing()
def new_setup_token() -> str | None:
    """The secret of the link that creates the first manager, or None once the lab has people. It voids earlier ones."""
    if User.objects.exists():
        return None
    lab, token = Lab.get(), secrets.token_urlsafe(24)
    lab.setup_token_hash = _digest(token)
    lab.save()
    return token


def check_setup_token(token: str) -> None:
    if not secrets.compare_digest(Lab.get().setup_token_hash, _digest(token)):
        raise Forbidden("This link has been used or replaced. Log in, or use the link that the server printed last.")


def set_up_lab(token: str, *, lab_name: str, time_zone: str, password: str, **manager: Any) -> User:
    check_setup_token(token)
    person = with_password(User(role=Role.MANAGER, **manager), password)
    with writing():
        check_setup_token(token)
        editing.create(None, person, PERSON_FIELDS)
        Lab.objects.update(setup_token_hash="")
        edit_lab(person, Lab.get().version, name=lab_name, time_zone=time_zone)
    seal.generate_if_absent(lab_name)
    return person


@writing()
def edit_lab(actor: User, version: int, **values: Any) -> Lab:
    MANAGE.require(actor)
    return editing.edit(actor, Lab.objects.get_or_create(pk=1)[0], version, values)


def set_logo(actor: User, content: bytes | None) -> Lab:
    MANAGE.require(actor)
    digest = files.keep(upright_image(content, 500, "PNG")) if content else ""
    with writing():
        return edit_lab(actor, Lab.get().version, logo=digest)


@writing()
def set_seal(actor: User, content: bytes, password: str) -> Lab:
    MANAGE.require(actor)
    before = seal.describe() or {}
    seal.install(content, password)
    after = seal.describe() or {}
    audit.log(
        actor,
        "seal-changed",
        Lab.get(),
        [audit.change(name, before.get(name), after[name]) for name in ("subject", "fingerprint")],
    )
    return Lab.get()
