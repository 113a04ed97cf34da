"""The units that a page starts in: those of the project or the lab, and then the person's own last choice.

A choice is remembered for the system that it was made in. So the millimetres that someone chose for an SI project
never come up on an inch-pound one. The API has defaults of its own, and uses none of this.
"""

from collections.abc import Mapping

from core.models import User
from standards.declaration import Method, Number
from standards.unit_choices import quantities_chosen_on

# Masses stay in grams, since that is what the balances of most inch-pound labs read.
INCH_POUND = {"length": "in", "force": "lbf", "volume": "ft3", "density": "lb/ft3"}


def last_choice(person: User, subject: str, system: str) -> dict[str, str]:
    """`subject` is the id of a method, or another name for what was being typed."""
    return dict(person.last_units.get(system, {}).get(subject, {}))


def remember_choice(person: User, subject: str, system: str, chosen: Mapping[str, str]) -> None:
    """The calling service must hold the transaction."""
    if chosen.items() <= last_choice(person, subject, system).items():
        return
    person.refresh_from_db(fields=["last_units"])
    person.last_units.setdefault(system, {}).setdefault(subject, {}).update(chosen)
    person.save(update_fields=["last_units"])


def usual_units(method: Method, system: str) -> dict[str, str]:
    """Give the units of a method's sheet in this system, where they differ from the API's defaults."""
    if system == "si":
        return {}
    # A mold's volume is not typed on a test, but it is shown there.
    quantities = {*quantities_chosen_on(method), *(number.unit for number in method.readings_of(Number))}
    return {name: unit for name, unit in INCH_POUND.items() if name in quantities}


def starting_units(person: User, method: Method, system: str) -> dict[str, str]:
    """Give the units of a sheet that this person starts from a page."""
    return {**usual_units(method, system), **last_choice(person, method.id, system), "report": system}
