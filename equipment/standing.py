"""How an item stood on a given day: its calibration, when that falls due, and anything that rules it out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from django.db.models import F

from core.models import Status
from core.records.clock import written
from core.worksheets.sources import Tone
from equipment.ledger import Batch, batches_since
from equipment.leniency import Leniency, awaiting_endorsement, leniencies
from equipment.models import Calibration, Item, Service, Upkeep
from standards.declaration import EquipmentLink
from standards.registry import METHODS

SOON = 30  # days
NEARLY_USED_UP = 90  # % of the count
COUNTED = {link.kind for method in METHODS.values() for link in method.readings_of(EquipmentLink) if link.counts}
BRIEFLY = {"unsuitable": "does not suit this test", "count": "past its count of specimens"}


@dataclass
class Standing:
    item: Item
    day: date
    calibration: Calibration | None
    upkeep: list[Upkeep]
    next_calibrated_on: date
    batches: list[Batch] = field(default_factory=list)

    @property
    def calibrated_on(self) -> date | None:
        return self.calibration.performed_on if self.calibration else None

    @property
    def due_on(self) -> date | None:
        """The last day on which it may be used."""
        return self.calibration.last_day_for(self.item) if self.calibration else None

    @property
    def doubt(self) -> str:
        """Why its calibration's values may change, such as that the balance it was made with has since failed."""
        if self.calibration and (doubt := self.calibration.doubt_about_values):
            return f"{self.item}'s calibration {doubt}"
        return ""

    @property
    def specimens(self) -> int:
        return sum(batch.specimens for batch in self.batches if batch.used_on <= self.day)

    @property
    def specimens_before(self) -> int:
        """This counts other tests' specimens: those of earlier days, and the same day's with lower numbers."""
        return sum(each.specimens for each in self.batches if each.order and (each.used_on, each.order) < (self.day, 0))

    @property
    def signed_after(self) -> int:
        """The specimens of signed tests that come after this one, up to the next calibration."""
        later = (each for each in self.batches if each.order and (each.used_on, each.order) > (self.day, 0))
        return sum(each.specimens for each in later if each.is_signed and each.used_on < self.next_calibrated_on)

    @property
    def most_specimens(self) -> int | None:
        """The limit is that of the strictest edition that the item has served since its calibration."""
        return min((batch.most_specimens for batch in self.batches if batch.most_specimens), default=None)

    @property
    def is_nearly_used_up(self) -> bool:
        return is_near(self.specimens, self.most_specimens)

    @property
    def status(self) -> str:
        changes = [entry.what for entry in self.upkeep if entry.what != Upkeep.REPAIR and entry.on <= self.day]
        return changes[-1] if changes else Service.IN_SERVICE

    @property
    def repair(self) -> Upkeep | None:
        """A repair counts if it was made since the calibration. On the same day, the order of recording decides."""
        if not (self.calibration and self.calibrated_on):
            return None
        calibrated = (self.calibrated_on, self.calibration.begun_at)
        repairs = (entry for entry in self.upkeep if entry.what == Upkeep.REPAIR and entry.on <= self.day)
        return next((entry for entry in repairs if (entry.on, entry.recorded_at) > calibrated), None)

    @property
    def faults(self) -> dict[str, str]:
        """What rules it out for any method, by cause."""
        faults = {}
        if self.status != Service.IN_SERVICE:
            faults["status"] = Service(self.status).label.lower()
        if self.calibration is None:
            faults["uncalibrated"] = "not calibrated"
        elif self.calibration.verdict.has_failed:
            faults["failed"] = f"failed {self.calibration}"
            if reason := self.calibration.verdict.reason:
                faults["failed"] += f", as {reason}"
        if repair := self.repair:
            faults["repaired"] = f"repaired on {written(repair.on)} and not calibrated since"
        if self.due_on and self.day > self.due_on:
            faults["overdue"] = f"overdue since {written(self.due_on)}"
        return faults

    @property
    def leniencies(self) -> list[Leniency]:
        return leniencies(self.item, self.calibration, self.upkeep, self.day)

    @property
    def awaiting_endorsement(self) -> list[str]:
        return awaiting_endorsement(self.item, self.upkeep)

    def verdict(self, faults: dict[str, str], specimens: int, most: int | None) -> tuple[Tone, str]:
        if faults:
            text = "; ".join(BRIEFLY.get(cause, fault) for cause, fault in faults.items())
            return "bad", text[0].upper() + text[1:]
        if unendorsed := [each.briefly for each in self.leniencies if each.needs_endorsing]:
            return "warning", "; ".join(unendorsed).capitalize()
        assert self.due_on is not None
        if self.doubt:
            return "warning", "Its calibration is under impact review"
        if (days := (self.due_on - self.day).days) <= SOON:
            return "warning", {0: "Due today", 1: "Due in 1 day"}.get(days, f"Due in {days} days")
        if is_near(specimens, most):
            return "warning", f"{specimens:,} of {most:,} specimens"
        return "good", f"Until {written(self.due_on)}"

    @property
    def faults_for_next_use(self) -> dict[str, str]:
        if self.most_specimens and self.specimens >= self.most_specimens:
            return self.faults | {"count": f"has made its {self.most_specimens:,} specimens"}
        return self.faults

    @property
    def summary(self) -> tuple[Tone, str]:
        return self.verdict(self.faults_for_next_use, self.specimens, self.most_specimens)


def is_near(specimens: int, most: int | None) -> bool:
    return most is not None and 100 * specimens >= NEARLY_USED_UP * most


def approved_calibrations(items: Iterable[Item]) -> dict[int, list[Calibration]]:
    """Read each item's approved calibrations, oldest first, without their worksheets' contents."""
    named = ("kind", "number", "revision", "status", "headline", "doubts")
    light = ("item", "measured", "reported", "begun_at", "performed_on", *named)
    found: dict[int, list[Calibration]] = defaultdict(list)
    by_id = {item.pk: item for item in items}
    approved = Calibration.objects.filter(status=Status.APPROVED, item__in=list(by_id)).only(*light)
    approved = approved.annotate(stored_findings=F("answer__findings"), stored_fillings=F("answer__tables__fillings"))
    for calibration in approved.order_by("performed_on", "begun_at", "pk"):
        calibration.item = by_id[calibration.item_id]
        found[calibration.item_id].append(calibration)
    return found


class Register:
    """Some items with their calibrations and upkeep, read once, for work during which these cannot change.

    `number` is of the test whose place among the specimens is wanted. A new one, which comes last, needs none.
    """

    def __init__(self, items: Iterable[Item], number: str | None = None) -> None:
        self.items = list(items)
        self.number = number
        self._calibrations = approved_calibrations(self.items)
        self._upkeep: dict[int, list[Upkeep]] = defaultdict(list)
        for entry in Upkeep.objects.filter(item__in=[item.pk for item in self.items]).select_related("recorded_by"):
            self._upkeep[entry.item_id].append(entry)
        self._days: dict[date, dict[str, Standing]] = {}

    def on(self, day: date) -> dict[str, Standing]:
        """Give the standings by item number. Each day takes one more query at most, however many items there are."""
        if day not in self._days:
            found = {item.number: self._standing(item, day) for item in self.items}
            worn = [each for each in found.values() if each.item.kind in COUNTED]
            starts = {each.item.pk: each.calibrated_on for each in worn if each.calibrated_on}
            batches = batches_since(starts, self.number)
            for each in worn:
                each.batches = batches[each.item.pk]
            self._days[day] = found
        return self._days[day]

    def _standing(self, item: Item, day: date) -> Standing:
        calibrations = self._calibrations[item.pk]
        made = [each for each in calibrations if each.performed_on and each.performed_on <= day]
        following = next((each.performed_on for each in calibrations[len(made) :]), None)
        return Standing(item, day, made[-1] if made else None, self._upkeep[item.pk], following or date.max)


def standings(items: Iterable[Item], day: date) -> list[Standing]:
    return list(Register(items).on(day).values())


def standing_of(item: Item, day: date) -> Standing:
    return standings([item], day)[0]
