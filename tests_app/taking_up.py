"""A blank test comes up set for whoever opens it, since it was often ordered by someone else."""

from core.lab.starting_units import last_choice, usual_units
from core.models import User
from standards.units import BASE_UNITS
from tests_app.models import LabTest
from tests_app.services import last_used


def set_up_for(person: User, test: LabTest) -> None:
    """Put this person's last equipment and units on a test that nobody has typed in.

    Nothing is stored here. The page sends them with the first reading that is typed.
    """
    units = _own_units(person, test)
    has_other_equipment = not person.last_used.get(test.method, {}).items() <= test.readings.items()
    if not (units or has_other_equipment):
        return
    if test.revision > 1 or test.entered_by.exists():
        return
    test.readings = {**test.readings, **last_used(person, test.declaration, chosen=test.readings)}
    test.units = {**test.units, **units}


def _own_units(person: User, test: LabTest) -> dict[str, str]:
    """Give the person's last choice for each unit that is still the usual one."""
    system = test.typed_in.report
    usual = BASE_UNITS.model_dump() | usual_units(test.declaration, system)
    chosen = last_choice(person, test.method, system)
    return {name: unit for name, unit in chosen.items() if unit != usual[name] and test.units.get(name) == usual[name]}
