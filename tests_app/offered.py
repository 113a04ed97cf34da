"""Which methods the lab offers, and which edition and units a project takes unless told otherwise."""

from collections.abc import Mapping
from typing import NamedTuple

from core.lab.starting_units import starting_units
from core.models import Lab, User
from core.records.refusals import Refused
from core.worksheets.services import known_method
from samples.models import Project
from standards.declaration import Method
from standards.registry import editions_by_name


class Offer(NamedTuple):
    usual: Method
    others: list[Method]


def offers(project: Project | None, *, on_site: bool = False) -> list[Offer]:
    """Make one offer for each plain name. Its usual edition is the project's, or else the lab's, or else the first."""
    withheld = Lab.get().withheld_methods
    inherited = Lab.get().usual_editions
    preferred = project.editions if project else []
    found = []
    for editions in editions_by_name().values():
        kept = [method for method in editions if method.id not in withheld and method.on_site == on_site]
        if kept:
            usual, *others = sorted(kept, key=lambda method: (method.id not in preferred, method.id not in inherited))
            found.append(Offer(usual, others))
    return found


def offered_method(name: str) -> Method:
    method = known_method(name, "test")
    if method.id in Lab.get().withheld_methods:
        raise Refused.at("method", f"The lab does not offer {method.standard}. A manager can, under Lab settings.")
    return method


def units_on_page(person: User, project: Project, method: str) -> dict[str, str]:
    """Give the units that a page asks for when this person starts a test."""
    return starting_units(person, known_method(method, "test"), project.system)


def units_for(
    project: Project, asked: object, inch_pound: Mapping[str, str] | None = None, si: Mapping[str, str] | None = None
) -> object:
    """What is asked for wins. What is not an object is passed on, to be refused."""
    if asked is not None and not isinstance(asked, dict):
        return asked
    report = (asked or {}).get("report") or project.system
    return {"report": report, **((si if report == "si" else inch_pound) or {}), **(asked or {})}
