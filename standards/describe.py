"""A method's declaration as JSON, for programs that build their own worksheets."""

from typing import Any

from standards.declaration import (
    Choice,
    Day,
    Entry,
    EquipmentLink,
    Flag,
    Group,
    Log,
    Method,
    Number,
    Output,
    Photo,
    ProjectLink,
    Repeats,
    ResultLink,
    Table,
)
from standards.links import methods_offered
from standards.units import BASE_UNITS, Quantity, Units


def describe(method: Method) -> dict[str, Any]:
    return {
        "id": method.id,
        "name": method.name,
        "title": method.title,
        "standard": method.standard,
        "kind": method.kind,
        "family": method.family.name,
        "traits": dict(method.traits),
        "on_site": method.on_site,
        "calibrates": list(method.calibrates),
        "readings": [
            {**_entry(entry), "section": section.title} for section in method.sections for entry in section.entries
        ],
        "results": [_output(output) for output in method.results],
    }


def _output(output: Output) -> dict[str, Any]:
    units = {"inch-pound": output.symbol(BASE_UNITS), "si": output.symbol(Units(report="si"))}
    return {"name": output.name, "label": output.label, "units": units, "words": list(output.words)}


def _entry(entry: Entry) -> dict[str, Any]:
    if isinstance(entry, Repeats):
        return {**_entry(entry.reading), "type": "numbers", "most": entry.most}
    described: dict[str, Any] = {"name": entry.name, "label": entry.label}
    if isinstance(entry, Group):
        return described | {"type": "group", "readings": [_entry(reading) for reading in entry.lines]}
    if isinstance(entry, Table):
        return described | {
            "type": "derived" if entry.derived else "table",
            "most": entry.most,
            "presets": [dict(preset) for preset in entry.presets],
            "readings": [_entry(reading) for reading in entry.readings.values()],
            "results": [_output(output) for output in entry.outputs.values()],
        }
    described |= {"type": "text", "needed_to_submit": entry.needed, "help": entry.help}
    if isinstance(entry, Number):
        described |= {"type": "number", "unit": entry.symbol(BASE_UNITS), "low": entry.low, "high": entry.high}
        described |= {"whole": entry.whole, "words": list(entry.words)}
        described["unit_key"] = entry.unit.value if isinstance(entry.unit, Quantity) else None
    elif isinstance(entry, Choice):
        described |= {"type": "choice", "options": dict(entry.options), "default": entry.default}
    elif isinstance(entry, EquipmentLink):
        described |= {"type": "equipment", "kind": entry.kind, "supplies": list(entry.supplies)}
        described |= {"requirement": str(entry.requirement or ""), "most_specimens": entry.most_specimens}
    elif isinstance(entry, Log):
        described |= {"type": "log", "most": entry.most, "readings": [_entry(column) for column in entry.columns]}
    elif isinstance(entry, Photo):
        described["type"] = "photo"
    elif isinstance(entry, ResultLink):
        described |= {"type": "test", "methods": [method.id for method in methods_offered(entry)]}
    elif isinstance(entry, ProjectLink):
        described["type"] = "project"
    elif isinstance(entry, Flag | Day):
        described["type"] = "flag" if isinstance(entry, Flag) else "date"
    return described
