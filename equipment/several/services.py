"""Adding the items and submitting their certificates, through the services that do so for one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from core.accounts.permissions import RECORD
from core.lab.starting_units import remember_choice
from core.models import Lab, Status, User
from core.records.refusals import Refused, RowFaults
from core.records.transactions import writing
from core.worksheets.signoff import submit
from equipment.models import Calibration, Item
from equipment.services import add_item, start_calibration
from equipment.several.asked import CARRIED_DOWN, certificate_method
from standards.shape import is_blank

MOST_ITEMS = 100


@dataclass
class Row:
    item: dict[str, Any] = field(default_factory=dict)
    certificate: dict[str, Any] = field(default_factory=dict)  # its readings, or nothing for an item alone
    units: dict[str, str] = field(default_factory=dict)
    reason: str = ""  # for the certificate's deviations


class Entered(NamedTuple):
    item: Item
    is_new: bool
    calibration: Calibration | None


@writing()
def enter_equipment(actor: User, rows: Mapping[int, Row], *, on_page: bool = False) -> list[Entered]:
    """Enter all or none. Each row is keyed by its place in the list, which names it in a refusal.

    With `on_page`, the units that were chosen are remembered for this person's next certificates.
    """
    RECORD.require(actor)
    if not 0 < len(rows) <= MOST_ITEMS:
        raise Refused.at("items", f"Give from 1 to {MOST_ITEMS} items.")
    faults = RowFaults("items")
    items: dict[int, tuple[Item, bool]] = {}
    # Items that bring their own numbers go first, so that none of those is given out to another row.
    for place in sorted(rows, key=lambda place: is_blank(rows[place].item.get("number"))):
        with faults.gathered(place):
            items[place] = _item_for(actor, rows[place])
    entered = []
    above: dict[str, Any] = {}
    for place, row in rows.items():
        readings = _filled(row.certificate)
        above |= {name: readings[name] for name in CARRIED_DOWN if name in readings}
        if place not in items:
            continue
        item, is_new = items[place]
        with faults.gathered(place):
            calibration = _submit_certificate(actor, item, above | readings, row) if readings else None
            entered.append(Entered(item, is_new, calibration))
            if calibration and on_page:
                remember_choice(actor, calibration.method, Lab.get().report_units, row.units)
    faults.refuse("Nothing was added.")
    return entered


def _filled(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if not is_blank(value)}


def _item_for(actor: User, row: Row) -> tuple[Item, bool]:
    """Find the row's item or add it, and say whether it is new."""
    values = _filled(row.item)
    if known := _numbered(values.pop("number", "")):
        _check_same(known, values)
        if not _filled(row.certificate):
            raise Refused.at(
                "number", f"{known} is in the register already. Give its new certificate, or leave it out."
            )
        return known, False
    if "kind" not in values:
        raise Refused.at("kind", "Say what kind of item this is.")
    if is_blank(row.item.get("number")) and "serial_number" in values:
        alike = Item.objects.filter(kind=values["kind"], serial_number__iexact=values["serial_number"])
        if twin := alike.first():
            raise Refused.at("number", f"{twin} has this serial number. Give that number, or one for another item.")
    return add_item(actor, **_filled(row.item)), True


def _numbered(number: str) -> Item | None:
    if not number:
        return None
    return Item.objects.filter(number=number).first() or Item.objects.filter(number__iexact=number).first()


def _check_same(item: Item, values: Mapping[str, Any]) -> None:
    """A list never edits an item. A detail that differs may also mean that the row has the wrong number."""
    faults = {}
    for name, value in values.items():
        held = str(getattr(item, name))
        if held.casefold() == str(value).casefold():
            continue
        if name == "kind":
            faults[name] = [f"{item} is in the register as another kind: {item.get_kind_display().lower()}."]
        else:
            faults[name] = [f"The register has {f'“{held}”' if held else 'nothing'} here for {item}. Leave this blank."]
    if faults:
        raise Refused(f"The row differs from {item}.", faults)


def _submit_certificate(actor: User, item: Item, readings: dict[str, Any], row: Row) -> Calibration:
    method = certificate_method(item.kind)
    if method is None:
        kind = item.get_kind_display().lower()
        raise Refused.at("kind", f"A {kind} takes no certificate. Add it without one, and calibrate it from its page.")
    try:
        draft = start_calibration(actor, item, method.id, readings, row.units or None)
        _check_not_entered(draft)
        return submit(actor, draft, row.reason)
    except Refused as refusal:
        raise _on_the_row(refusal) from None


def _check_not_entered(draft: Calibration) -> None:
    number = draft.readings.get("certificate_number")
    same_day = draft.item.calibrations.filter(
        status__in=(Status.SUBMITTED, Status.APPROVED), performed_on=draft.performed_on
    )
    if number and any(other.readings.get("certificate_number") == number for other in same_day):
        raise Refused.at("certificate_number", f"{draft.item} has this certificate already.")


def _on_the_row(refusal: Refused) -> Refused:
    """Name a worksheet's faults as the row names its parts."""
    if "reason" in refusal.fields:
        return Refused.at("reason", refusal.message)
    faults = {}
    for name, texts in refusal.fields.items():
        if name == "readings":
            faults["certificate"] = texts
        elif name.startswith("units"):
            faults[name] = texts
        else:
            faults[f"certificate.{name}"] = texts
    return Refused(refusal.message, faults)
