"""Storing a worked example, with the equipment that its declaration asks for and the records that it links to."""

import copy
import json
from datetime import UTC, datetime
from decimal import Decimal

from equipment.services import add_item, start_calibration
from standards.calibrations.instrument_limits import UNITS_OF_KIND
from standards.declaration import Day, EquipmentLink, Number
from standards.registry import METHODS, methods_of_kind
from standards.shape import beside, flatten, places, put
from standards.units import Quantity
from standards.worksheet import units_from
from tests.worksheets import stored_examples
from tests_app.field.services import add_specification, start_field_day
from tests_app.services import start_test

RECEIVED = datetime(2020, 1, 6, 12, tzinfo=UTC)
DAY = "2025-06-02"  # of a sheet that gives no date of its own
# Finer and larger than any real balance, so that one serves every method.
ANY_BALANCE = {"readability": "0.001", "capacity": "200000"}
REASON = "As the worked example has it"


def completed(example):
    """The example's readings, with those that only a stored sheet needs."""
    readings = copy.deepcopy(example["worksheet"]["readings"])
    for path, value in example.get("stored", {}).get("readings", {}).items():
        put(readings, path, value)
    return readings


def units_of(example):
    """In full, since a project has defaults of its own."""
    return units_from(example["worksheet"].get("units")).model_dump()


def calibration_for(kind):
    """A certificate where the kind has one, since it takes the values that a sheet needs just as they are."""
    methods = [method for method in methods_of_kind("calibration") if kind in method.calibrates]
    return next((method for method in methods if "certificate_number" in method.entries), methods[0])


class Bench:
    def __init__(self, lab):
        self.lab = lab
        self.sample = lab.sample(received_at=RECEIVED)
        self._items = {}

    def start(self, method, example, readings, item=None):
        lab = self.lab
        if method.kind == "calibration":
            return start_calibration(lab.tech, item, method.id, readings, units_of(example))
        if method.on_site:
            return start_field_day(lab.tech, lab.project, method.id, readings, units_of(example))
        return start_test(lab.tech, self.sample, method.id, readings, units_of(example))

    def new_item(self, kind):
        details = {"rammer_type": "manual"} if kind == "rammer" else {}
        return add_item(self.lab.tech, kind=kind, **details)

    def readings_for(self, method, example, **changes):
        """All that a stored sheet needs. Whatever it names is made and signed here."""
        stored = example.get("stored", {})
        readings = {method.date_reading: DAY} | completed(example) | changes
        for specification in stored.get("specifications", ()):
            add_specification(self.lab.supervisor, project=self.lab.project, **specification)
        for source in dict.fromkeys(stored.get("links", {}).values()):
            label = self._signed(source).label
            for path in (path for path, id in stored["links"].items() if id == source):
                put(readings, path, label)
        self._equip(method, example, readings)
        return readings

    def _signed(self, id):
        method = METHODS[id]
        example = stored_examples(id)[0]
        return self.lab.sign_off(self.start(method, example, self.readings_for(method, example)), REASON)

    def _equip(self, method, example, readings):
        boxes = list(places(method, readings))
        first_day = min(value for _, reading, value in boxes if isinstance(reading, Day) and value)
        for path, link, _ in boxes:
            if not isinstance(link, EquipmentLink) or not _is_shown(link, readings):
                continue
            handed_over = _hand_over(link, path, boxes, example, readings)
            if link.rare and not handed_over:
                continue
            values = {"calibrated_on": first_day, **handed_over}
            values |= example.get("stored", {}).get("equipment", {}).get(path, {})
            put(readings, path, self._calibrated(link.kind, values).number)

    def _calibrated(self, kind, values):
        """Links that ask for the same thing share one item."""
        key = json.dumps([kind, values], sort_keys=True)
        if key not in self._items:
            method = calibration_for(kind)
            example = stored_examples(method.id)[0]
            usual = ANY_BALANCE if kind == "balance" else {}
            if kind in UNITS_OF_KIND:
                usual = {"unit": UNITS_OF_KIND[kind][0], "largest_error": "0.01"}
            readings = self.readings_for(method, example, **usual | values)
            self._items[key] = self.new_item(kind)
            self.lab.sign_off(self.start(method, example, readings, self._items[key]), REASON)
        return self._items[key]


def _is_shown(link, readings):
    if not link.shown_when:
        return True
    name, *values = link.shown_when
    return readings.get(name) in values


def _hand_over(link, path, boxes, example, readings):
    """Take out of the sheet what its item supplies, such as a mold's volume, and give it for the item's certificate."""
    typed = dict(flatten(readings))
    declared = {place: reading for place, reading, _ in boxes}
    units = units_from(example["worksheet"].get("units"))
    values = {}
    for name, certified in link.supplies.items():
        place = beside(path, name)
        if place not in typed:
            continue
        put(readings, place, "")
        value = typed[place]
        if isinstance(declared[place], Number) and isinstance(declared[place].unit, Quantity):
            value = f"{Decimal(value) * units.of(declared[place].unit).size:f}"
        if certified in calibration_for(link.kind).entries:
            values[certified] = value
    return values
