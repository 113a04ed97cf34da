"""The unit of a sample's depth and of a project's target strength, as their forms start."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from core.lab.starting_units import last_choice, remember_choice
from core.models import Lab, Record, User
from samples.models import Project, Sample

DEPTH = "sample"
DEPTH_UNITS = {"inch-pound": "ft", "si": "m"}
STRENGTH_UNITS = {"inch-pound": "lbf/in.²", "si": "kPa"}
NUMBER_BESIDE = {"depth_unit": "depth", "target_unit": "target_strength"}


def depth_unit_for(person: User, system: str) -> str:
    return last_choice(person, DEPTH, system).get("depth", DEPTH_UNITS[system])


def remember_depth_unit(person: User, samples: Sequence[Sample]) -> None:
    """A unit beside a blank depth was no choice. The calling service must hold the transaction."""
    sample = next((each for each in samples if each.depth), None)
    if sample and sample.depth_unit != depth_unit_for(person, sample.project.system):
        remember_choice(person, DEPTH, sample.project.system, {"depth": sample.depth_unit})


def start_depth_unit(form: forms.Form, person: User) -> None:
    """The unit starts as the project's, and follows the choice of project until it is itself chosen."""
    system = Lab.get().report_units
    of_other_system = Project.objects.exclude(report_units__in=["", system]).values_list("pk", "report_units")
    units = {str(pk): depth_unit_for(person, other) for pk, other in of_other_system}
    _follow(form, "depth_unit", "project", units, depth_unit_for(person, system))


def suit_blank_boxes(record: Record, person: User) -> None:
    """A stored unit with no number beside it is only a default, so the edit page starts as a new form would."""
    if isinstance(record, Sample) and not record.depth:
        record.depth_unit = depth_unit_for(person, record.project.system)
    elif isinstance(record, Project) and not record.target_strength:
        record.target_unit = STRENGTH_UNITS[record.system]


def without_idle_units(values: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out a unit that has no number beside it, so that saving a form does not count it as a change."""
    idle = {unit for unit, number in NUMBER_BESIDE.items() if not values.get(number)}
    return {name: value for name, value in values.items() if name not in idle}


def start_target_unit(form: forms.Form) -> None:
    _follow(form, "target_unit", "report_units", STRENGTH_UNITS, STRENGTH_UNITS[Lab.get().report_units])


def _follow(form: forms.Form, name: str, leader: str, units: Mapping[str, str], otherwise: str) -> None:
    """`units` gives the unit by the value of the field `leader`. `static/js/site.js` keeps the two in step."""
    form.initial.setdefault(name, units.get(str(form.initial.get(leader)), otherwise))
    form.fields[name].widget.attrs |= {
        "data-follows": leader,
        "data-units": json.dumps(units),
        "data-otherwise": otherwise,
    }
