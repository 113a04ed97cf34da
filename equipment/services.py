from typing import Any

from core import editing
from core.models import User
from core.numbering import next_number
from core.permissions import RECORD
from core.refusals import Refused
from core.services.worksheets import known_method, start_worksheet
from core.transactions import writing
from equipment.models import Calibration, Item

# Worksheets name an item by its number, so these never change.
IDENTITY_FIELDS = ("kind", "number", "rammer_type")
ITEM_FIELDS = ("name", "maker", "serial_number")


@writing()
def add_item(actor: User, **values: Any) -> Item:
    RECORD.require(actor)
    item = Item(**values)
    while not item.number:
        number = next_number(item.kind[:1].upper(), digits=2)
        item.number = "" if Item.objects.filter(number=number).exists() else number
    return editing.create(actor, item, (*IDENTITY_FIELDS, *ITEM_FIELDS))


@writing()
def edit_item(actor: User, item: Item, version: int, **values: Any) -> Item:
    RECORD.require(actor)
    return editing.edit(actor, item, version, values)


@writing()
def start_calibration(
    actor: User, item: Item, method: str, readings: object = None, units: object = None
) -> Calibration:
    if item.kind not in known_method(method, "calibration").calibrates:
        raise Refused.at("method", f"{method} is not for a {item.get_kind_display().lower()}.")
    return start_worksheet(actor, Calibration(item=item, method=method), {}, readings, units)
