"""An import's pages are in the units of its project or its sheet. The API and the command use m, mm and N."""

from collections.abc import Mapping

from core.models import User
from core.spreadsheets.outcome import Outcome
from samples.models import Project
from samples.unit_boxes import DEPTH_UNITS, depth_unit_for
from standards.units import Units
from tests_app.imports.load_frame import BASE_UNITS, conversion_note, in_units
from tests_app.imports.readers import TEMPLATES
from tests_app.models import LabTest

INCH_POUND_HEADINGS = {
    "Depth (m)": f"Depth ({DEPTH_UNITS['inch-pound']})",
    "Deformation (mm)": "Deformation (in)",
    "Load (N)": "Load (lbf)",
}


def template_headings(kind: str, system: str) -> list[str]:
    instead = INCH_POUND_HEADINGS if system == "inch-pound" else {}
    return [instead.get(heading, heading) for heading in TEMPLATES[kind]]


def usual_units(person: User, target: object) -> Mapping[str, str]:
    """Give, by column, the unit to take where a file for this project or test names none."""
    if isinstance(target, LabTest):
        return _of_sheet(target.typed_in)
    if isinstance(target, Project):
        return {"depth": depth_unit_for(person, target.system)}
    return {}


def _of_sheet(units: Units) -> dict[str, str]:
    return {"deformation": units.length, "load": units.force}


def load_record_in(units: Units, outcome: Outcome) -> Outcome:
    """Give the preview of a load record as it will stand on its sheet."""
    in_file = {choice.name: choice.value for choice in outcome.choices}
    notes = outcome.notes
    for name, unit in _of_sheet(units).items():
        given = in_file.get(f"{name}_unit")
        if given and unit != BASE_UNITS[name]:
            notes = [note for note in notes if note != conversion_note(name, given, BASE_UNITS[name])]
            if given != unit:
                notes.append(conversion_note(name, given, unit))
    return outcome.model_copy(update={"records": in_units(outcome.records, units), "notes": notes})
