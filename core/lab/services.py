"""Setting the lab up, and changing its settings."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from core import audit
from core.accounts.people import PERSON_FIELDS, with_password
from core.accounts.permissions import MANAGE
from core.documents import files, seal
from core.documents.images import upright_image
from core.models import Lab, Role, User
from core.records import editing
from core.records.refusals import Forbidden, Refused, WrongState
from core.records.transactions import writing
from core.webhooks import addresses

LAB_FIELDS = (
    "name",
    "address",
    "accreditation",
    "time_zone",
    "report_units",
    "prefers_pcf_and_psi",
    "paper",
    "retention_days",
    "nightly_backups",
    "unit_weight_tolerance",
    "water_tolerance",
    "public_address",
    "may_sign_own_work",
    "timestamp_address",
    "allow_private_webhooks",
    "usual_editions",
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
    seal.generate_if_absent(Lab.get().name)
    return person


@writing()
def edit_lab(actor: User, version: int, **values: Any) -> Lab:
    MANAGE.require(actor)
    lab = editing.edit(actor, Lab.objects.get_or_create(pk=1)[0], version, values)
    _check_timestamp_address(lab)
    return lab


def _check_timestamp_address(lab: Lab) -> None:
    """An address that is plainly private is refused now. A name is judged each time that it is used."""
    host = urlsplit(lab.timestamp_address).hostname or ""
    if host == "localhost":
        host = "127.0.0.1"
    try:
        addresses.check([host], allow_private=lab.allow_private_webhooks)
    except ValueError:
        return
    except Refused as refusal:
        raise Refused.at("timestamp_address", refusal.message) from None


def set_logo(actor: User, content: bytes | None) -> Lab:
    MANAGE.require(actor)
    digest = files.keep(upright_image(content, 500, "PNG")) if content else ""
    with writing():
        return edit_lab(actor, Lab.get().version, logo=digest)


@contextmanager
def _changing_seal(actor: User) -> Iterator[None]:
    with writing():
        MANAGE.require(actor)
        before = seal.describe() or {}
        yield
        after = seal.describe() or {}
        changes = [audit.change(name, before.get(name), after[name]) for name in ("subject", "fingerprint")]
        audit.log(actor, "seal-changed", Lab.get(), changes)


def set_seal(actor: User, content: bytes, password: str) -> Lab:
    with _changing_seal(actor):
        seal.install(content, password)
    return Lab.get()


def use_built_in_seal(actor: User) -> Lab:
    """The certificate and key that were in use are deleted."""
    with _changing_seal(actor):
        seal.generate_anew(Lab.get().name)
    return Lab.get()


def try_timestamp_authority(actor: User) -> Lab:
    """The authority is asked outside the write lock. A good answer sets waiting reports going again."""
    MANAGE.require(actor)
    if not Lab.get().timestamp_address:
        raise WrongState("The lab has no timestamp authority. Save its address under Lab settings first.")
    try:
        seal.try_authority()
    except seal.CannotSeal as fault:
        raise WrongState(fault.message) from None
    audit.log(actor, "authority-tested", Lab.get())
    return Lab.get()
