from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from core import audit
from core.accounts.permissions import RECORD
from core.models import User
from core.records import editing
from core.records.refusals import Refused, given_reason
from core.records.transactions import writing
from core.spreadsheets.outcome import Outcome, Unusable
from equipment.containers.models import Container
from equipment.containers.tin_list import read_pasted_tins, read_tin_list
from standards.tin_places import tin_key

FIELDS = ("number", "mass", "is_retired")
MOST_FAULTS = 20  # that are listed


class Registered(NamedTuple):
    added: list[Container]
    reweighed: list[Container]
    unchanged: list[Container]
    notes: list[str]  # on how the list was read, such as the rows that were passed over

    def __str__(self) -> str:
        counts = {"added": self.added, "given a new mass": self.reweighed, "there already": self.unchanged}
        counted = ", ".join(f"{len(tins):,} {what}" for what, tins in counts.items() if tins)
        return " ".join([f"Tins: {counted}.", *self.notes])


@writing()
def add_container(actor: User, **values: Any) -> Container:
    RECORD.require(actor)
    container = Container(**values)
    editing.validate(container, unchecked=["key"])
    container.save()
    audit.log_all([editing.creation(actor, container, FIELDS, "created")])
    return container


@writing()
def edit_container(actor: User, container: Container, version: int, **values: Any) -> Container:
    """A new mass is a new weighing. Drafts take it, and work that has been submitted keeps the tare that it had."""
    RECORD.require(actor)
    container = editing.edit(actor, container, version, values)
    if container.mass in container.wrong_masses:
        container.wrong_masses.remove(container.mass)
        container.save(update_fields=["wrong_masses"])
    return container


@writing()
def correct_container(
    actor: User, container: Container, mass: str, reason: str, version: int | None = None
) -> Container:
    """The mass in the register was never right. So signed work that took it is in doubt."""
    RECORD.require(actor)
    container = editing.current(container, version)
    reason = given_reason(reason)
    wrong = container.mass
    container.mass = mass
    editing.validate(container)
    if Decimal(container.mass) == Decimal(wrong):
        raise Refused.at("mass", "That is the mass that it has now.")
    container.wrong_masses = sorted({*container.wrong_masses, wrong} - {container.mass})
    container.version += 1
    container.save()
    audit.log(actor, "corrected", container, [audit.change("mass", wrong, container.mass)], reason)
    return container


def register_list(
    actor: User, text: str = "", content: bytes = b"", answers: Mapping[str, str] | None = None, reweigh: bool = False
) -> Registered:
    """Register the tins of a pasted list or of a file: all of them, or none."""
    RECORD.require(actor)
    if bool(text.strip()) == bool(content):
        raise Refused.at("text", "Either paste a list or choose a file.")
    box = "file" if content else "text"
    try:
        outcome = read_tin_list(content, answers or {}) if content else read_pasted_tins(text, answers or {})
    except Unusable as fault:
        raise Refused.at(box, str(fault)) from None
    if outcome.problems:
        raise _refusal(box, outcome)
    return _register(actor, box, outcome, reweigh)


def _refusal(box: str, outcome: Outcome) -> Refused:
    faults = [str(problem) for problem in outcome.problems[:MOST_FAULTS]]
    if more := outcome.problem_count - len(faults):
        faults.append(f"There are {more:,} more.")
    return Refused(f"No tin was registered. {faults[0]}", {box: faults})


@writing()
def _register(actor: User, box: str, outcome: Outcome, reweigh: bool) -> Registered:
    known = {container.key: container for container in Container.objects.all()}
    done = Registered(added=[], reweighed=[], unchanged=[], notes=outcome.notes)
    differing = []
    for tin in outcome.records:
        container = known.get(tin_key(tin["number"]))
        if container is None:
            done.added.append(Container(key=tin_key(tin["number"]), **tin))
        elif Decimal(container.mass) == Decimal(tin["mass"]) and not container.is_retired:
            done.unchanged.append(container)
        elif reweigh:
            weighing = {"mass": tin["mass"], "is_retired": False}
            done.reweighed.append(edit_container(actor, container, container.version, **weighing))
        elif container.is_retired:
            differing.append(f"Tin {container} is in the register, and is retired.")
        else:
            differing.append(f"Tin {container} has {container.mass} g in the register, and {tin['mass']} g here.")
    if differing:
        faults = [*differing[:MOST_FAULTS], "If these were weighed again, say so, and send the list once more."]
        raise Refused(f"No tin was registered. {differing[0]}", {box: faults})
    Container.objects.bulk_create(done.added)
    if done.added:
        audit.log_all([editing.creation(actor, container, FIELDS, "created") for container in done.added])
    return done
