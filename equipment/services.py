from datetime import date
from typing import Any

from core import audit
from core.accounts.permissions import RECORD
from core.models import User
from core.records import clock, editing
from core.records.numbering import next_number
from core.records.refusals import Refused, given_reason
from core.records.transactions import writing
from core.worksheets.services import known_method, start_worksheet
from equipment.models import Calibration, Item, Service, Upkeep
from standards.equipment_kinds import EQUIPMENT_KINDS

# Worksheets name an item by its number, so these never change.
IDENTITY_FIELDS = ("kind", "number", "rammer_type")
ITEM_FIELDS = ("name", "maker", "serial_number", "place", "interval_months")
PREFIXES = {name: kind.prefix for name, kind in EQUIPMENT_KINDS.items()}


@writing()
def add_item(actor: User, **values: Any) -> Item:
    RECORD.require(actor)
    item = Item(**values)
    while not item.number:
        number = next_number(PREFIXES.get(item.kind, item.kind[:1].upper()), digits=2)
        if not Item.objects.filter(number=number).exists():
            item.number = number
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


@writing()
def record_upkeep(actor: User, item: Item, what: str, on: date, note: str) -> Item:
    """A repair makes the item due for calibration. A change of status holds from its date on."""
    RECORD.require(actor)
    item = editing.current(item, None)
    note = given_reason(note, "note")
    if on > clock.today():
        raise Refused.at("on", "That day has not come yet.")
    Upkeep.objects.create(item=item, what=what, on=on, note=note, recorded_by=actor)
    latest = item.upkeep.exclude(what=Upkeep.REPAIR).last()
    before = item.status
    item.status = latest.what if latest else Service.IN_SERVICE
    item.version += 1
    item.save()
    changes = [audit.change("date", None, on.isoformat())]
    if what == Upkeep.REPAIR:
        audit.log(actor, "repaired", item, changes, note)
    else:
        audit.log(actor, "status-changed", item, [audit.change("service", before, what), *changes], note)
    return item
