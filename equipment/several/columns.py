"""The columns of a list of equipment, and the template that has them all."""

from decimal import Decimal

from django.http import FileResponse

from core.spreadsheets.columns import Column
from core.spreadsheets.exports import spreadsheet
from equipment.several.asked import paper_readings, values_of
from standards.declaration import Number, Reading
from standards.equipment_kinds import EQUIPMENT_KINDS
from standards.units import UNITS, Quantity

ITEM_COLUMNS = (
    Column("kind", "Kind", "type, equipment type, kind of item, category"),
    Column("number", "Number", "no, id, item number, item no, equipment id, equipment no, asset no, asset id, tag"),
    Column("name", "Description", "item, equipment"),
    Column("rammer_type", "Rammer type"),
    Column("maker", "Maker", "manufacturer, make"),
    Column("serial_number", "Serial number", "serial no, serial, s/n"),
    Column("place", "Place", "location"),
    Column("interval_months", "Months between calibrations", "interval, interval (months)"),
)
REASON = Column("reason", "Reason for deviations")
SYNONYMS = {
    "calibrated_on": "date, calibration date, date calibrated, cal date, last calibrated, certificate date",
    "issuer": "calibrated by, calibration lab, vendor",
    "certificate_number": "certificate no, certificate, cert no, cert number, cert",
    "verdict": "result, outcome, pass/fail",
    "expires_on": "expires, expiry, expiry date, due, due date, next due",
    "readability": "resolution",
    "remarks": "notes, comments",
}
# With these, a heading such as "Drop (in)" is known.
SYMBOLS = {symbol: Decimal(1) for symbol in ("g", "kg", "lb", "mm", "in", "cm3", "ft3", "mL")}


def _readings() -> list[Reading]:
    return [*paper_readings().values(), *(each for kind in EQUIPMENT_KINDS for each in values_of(kind).values())]


def reading_columns() -> list[Column]:
    """Kinds share a column where their readings share a name, as a rammer's mass and a pycnometer's do."""
    by_name: dict[str, list[Reading]] = {}
    for reading in _readings():
        by_name.setdefault(reading.name, []).append(reading)
    columns = []
    for name, readings in by_name.items():
        synonyms = [*dict.fromkeys(each.label for each in readings if "," not in each.label), SYNONYMS.get(name, "")]
        units = SYMBOLS if isinstance(readings[0], Number) else {}
        columns.append(Column(name, readings[0].label, ",".join(synonyms), units=units))
    return columns


def unit_columns() -> dict[Quantity, Column]:
    measured = {each.unit for each in _readings() if isinstance(each, Number)}
    return {each: Column(f"{each}_unit", f"{each.capitalize()} unit") for each in UNITS if each in measured}


def all_columns() -> list[Column]:
    return [*ITEM_COLUMNS, *reading_columns(), *unit_columns().values(), REASON]


def template(form: str) -> FileResponse:
    return spreadsheet(form, "equipment-template", [column.label for column in all_columns()], [])
