"""The boxes of one item on the page, and the way between what they hold and a `Row`.

What a row's boxes hold is kept flat, by paths such as `kind`, `certificate.mass` and `units.length`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from core.lab.starting_units import starting_units
from core.models import Lab, User
from equipment.models import Kind
from equipment.several.asked import CARRIED_DOWN, certificate_method, paper_readings, values_of
from equipment.several.columns import ITEM_COLUMNS, REASON
from equipment.several.services import Row
from standards.calibrations.rammer_limits import RAMMER_TYPES
from standards.declaration import Choice, Day, Flag, Number, Reading
from standards.equipment_kinds import kind_choices
from standards.units import BASE_UNITS, Quantity, unit_names

Typed = dict[str, str]

VERDICT = "certificate.verdict"
USUAL_VERDICT = "conforming"
ON_SHOW = ("calibrated_on", "issuer", "certificate_number", "verdict")
ITEM_LABELS = {column.name: column.label for column in ITEM_COLUMNS}
PLACEHOLDERS = {"number": "Next free", "interval_months": "12"}


@dataclass
class Box:
    path: str
    label: str
    value: str = ""
    type: str = "text"
    options: dict[str, str] = field(default_factory=dict)
    is_number: bool = False
    is_carried: bool = False
    placeholder: str = ""
    shown_when: str = ""  # such as `rammer_type=mechanical sector`
    quantity: str = ""  # whose unit stands after the label
    unit: str = ""
    faults: list[str] = field(default_factory=list)


@dataclass
class Boxes:
    place: int
    item: list[Box]
    paper: list[Box]
    values: list[Box]  # those of its kind
    more: list[Box]  # folded away until they are wanted
    reason: Box
    faults: list[str]  # that belong to no box

    @property
    def shows_more(self) -> bool:
        return any(box.value or box.faults for box in self.more)


def boxes_for(person: User, place: int, typed: Typed, faults: Mapping[str, list[str]]) -> Boxes:
    kind = typed.get("kind", "")
    paper = paper_readings()
    boxes = Boxes(
        place=place,
        item=[Box("kind", "Kind", options=dict(kind_choices())), _item_box("number"), _item_box("name")],
        paper=[_box_for(paper[name]) for name in ON_SHOW],
        values=_values(kind),
        more=[
            *map(_item_box, ("maker", "serial_number", "place", "interval_months")),
            *(_box_for(reading) for name, reading in paper.items() if name not in ON_SHOW),
        ],
        reason=Box(REASON.name, REASON.label),
        faults=[],
    )
    typed = {VERDICT: USUAL_VERDICT, **_starting_units(person, kind), **typed}
    unplaced = dict(faults)
    for box in (*boxes.item, *boxes.paper, *boxes.values, *boxes.more, boxes.reason):
        _fill(box, typed.get(box.path, ""))
        box.faults = unplaced.pop(box.path, [])
    boxes.faults = [text for texts in unplaced.values() for text in texts]
    return boxes


def _item_box(name: str) -> Box:
    return Box(name, ITEM_LABELS[name], placeholder=PLACEHOLDERS.get(name, ""))


def _values(kind: str) -> list[Box]:
    boxes = []
    if kind == Kind.RAMMER:
        boxes.append(Box("rammer_type", ITEM_LABELS["rammer_type"], options=dict(RAMMER_TYPES)))
    boxes += map(_box_for, values_of(kind).values())
    for name in dict.fromkeys(box.quantity for box in boxes if box.quantity):
        boxes.append(Box(f"units.{name}", f"{name.capitalize()} unit", options=unit_names(Quantity(name))))
    return boxes


def _box_for(reading: Reading) -> Box:
    box = Box(f"certificate.{reading.name}", reading.label, is_carried=reading.name in CARRIED_DOWN)
    if reading.shown_when[:1] == ("rammer_type",):
        box.shown_when = f"rammer_type={' '.join(reading.shown_when[1:])}"
    if isinstance(reading, Number):
        box.is_number = True
        if isinstance(reading.unit, Quantity):
            box.quantity = reading.unit.value
        else:
            box.unit = reading.unit
    elif isinstance(reading, Choice):
        box.options = dict(reading.options)
    elif isinstance(reading, Flag):
        box.options = {"true": "Yes", "false": "No"}
    elif isinstance(reading, Day):
        box.type = "date"
    return box


def _fill(box: Box, value: str) -> None:
    """A picker would drop what is not one of its choices, so it is given room for that."""
    box.value = value
    if box.options and not box.path.startswith("units."):
        box.options = {"": "", **box.options}
    if box.options:
        box.options.setdefault(value, value)
    if box.type == "date" and not re.fullmatch(r"([0-9]{4}-[0-9]{2}-[0-9]{2})?", value):
        box.type = "text"


def _starting_units(person: User, kind: str) -> Typed:
    method = certificate_method(kind)
    if method is None:
        return {}
    units = BASE_UNITS.model_dump() | starting_units(person, method, Lab.get().report_units)
    return {f"units.{name}": unit for name, unit in units.items()}


def is_untouched(typed: Typed) -> bool:
    return not any(value for path, value in typed.items() if path != VERDICT and not path.startswith("units."))


def as_row(typed: Typed) -> Row:
    row = Row(reason=typed.get(REASON.name, ""))
    for path, value in typed.items():
        part, _, name = path.partition(".")
        if part == "certificate" and value:
            row.certificate[name] = value
        elif part == "units" and value:
            row.units[name] = value
        elif path in ITEM_LABELS:
            row.item[path] = value
    # Every row starts with this verdict, so alone it is no certificate.
    if row.certificate == {"verdict": USUAL_VERDICT}:
        row.certificate = {}
    return row


def as_typed(row: Row) -> Typed:
    typed = {**row.item, REASON.name: row.reason}
    typed |= {f"certificate.{name}": value for name, value in row.certificate.items()}
    return typed | {f"units.{name}": unit for name, unit in row.units.items()}
