from datetime import date
from typing import Any

from django.db.models import Max

from core import audit
from core.accounts.permissions import RECORD, REVIEW
from core.models import Status, User
from core.records import clock, editing
from core.records.numbering import next_number
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from core.worksheets.services import known_method, start_worksheet
from equipment import leniency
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
    item = editing.current(item, version)
    # This comes first, since the edit's event has the item's drafts worked out again. A refusal undoes it.
    if "interval_months" in values:
        _remember_interval(actor, item, values["interval_months"])
    return editing.edit(actor, item, version, values)


def _remember_interval(actor: User, item: Item, months: Any) -> None:
    """An item that has never been calibrated has no due date for a change to put off."""
    before = item.interval_months
    item.interval_months = months
    editing.validate(item)
    last = item.calibrations.filter(status=Status.APPROVED).aggregate(day=Max("performed_on"))["day"]
    if item.interval_months == before or last is None:
        return
    change = leniency.IntervalChange(
        before=before,
        after=item.interval_months,
        at=clock.now(),
        by=actor.name,
        by_technician=not REVIEW.held_by(actor),
        last_calibrated_on=last,
    )
    item.interval_changes.append(change.model_dump(mode="json"))
    item.save(update_fields=["interval_changes"])


@writing()
def endorse_changes(actor: User, item: Item, reason: str, version: int | None = None) -> Item:
    """Stand behind the back-dated returns to service and the longer intervals that technicians gave this item."""
    REVIEW.require(actor)
    item = editing.current(item, version)
    reason = given_reason(reason)
    upkeep = list(item.upkeep.select_related("recorded_by"))
    waiting = leniency.awaiting_endorsement(item, upkeep)
    if not waiting:
        raise WrongState(f"No change to {item} is waiting to be endorsed.")
    for entry in leniency.returns_to_endorse(upkeep):
        entry.endorsed_by = actor.name
        entry.save()
    changes = leniency.interval_changes(item)
    for change in leniency.lengthenings_to_endorse(changes):
        change.endorsed_by = actor.name
    item.interval_changes = [change.model_dump(mode="json") for change in changes]
    item.version += 1
    item.save()
    audit.log(actor, "endorsed", item, [audit.change("endorsed", None, " ".join(waiting))], reason)
    return item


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
    by_technician = not REVIEW.held_by(actor)
    Upkeep.objects.create(item=item, what=what, on=on, note=note, recorded_by=actor, by_technician=by_technician)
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
