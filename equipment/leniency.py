"""Changes to the register that let a test through the gate: a back-dated return to service, or a longer interval.

A technician's change is a deviation on each test that relies on it, until a supervisor endorses it. A supervisor's own
change, or an endorsed one, is a note.
"""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from dateutil.relativedelta import relativedelta
from pydantic import BaseModel

from core.records import clock
from equipment.models import Calibration, Item, Service, Upkeep
from standards.answer import Answer

BACK_DATED = "return-back-dated"
LENGTHENED = "interval-lengthened"


class Leniency(NamedTuple):
    """An item was fit on some day only because of this change."""

    code: str
    statement: str
    briefly: str  # for a picker
    needs_endorsing: bool


class IntervalChange(BaseModel):
    """One of `Item.interval_changes`."""

    before: int  # months
    after: int
    at: datetime
    by: str
    by_technician: bool
    last_calibrated_on: date  # the date of the item's latest signed calibration when the change was made
    endorsed_by: str = ""

    @property
    def needs_endorsing(self) -> bool:
        return self.by_technician and not self.endorsed_by

    @property
    def described(self) -> str:
        day = clock.written(clock.date_of(self.at))
        return f"{self.by} lengthened its interval from {self.before} to {self.after} months on {day}"

    def extends(self, calibration: Calibration) -> bool:
        """A change extends the calibrations that the item already had. The next one starts under the new interval."""
        assert calibration.performed_on is not None
        if calibration.performed_on > self.last_calibrated_on:
            return False
        return (calibration.performed_on, calibration.begun_at) <= (clock.date_of(self.at), self.at)


def interval_changes(item: Item) -> list[IntervalChange]:
    return [IntervalChange.model_validate(change) for change in item.interval_changes]


def leniencies(item: Item, calibration: Calibration | None, upkeep: Sequence[Upkeep], day: date) -> list[Leniency]:
    """Find the changes without which the item would have been unfit on this day."""
    found = (_back_dated_return(item, upkeep, day), _longer_interval(item, calibration, day))
    return [leniency for leniency in found if leniency]


def rests_on_unendorsed_change(answer: Answer) -> bool:
    return any(finding.code in (BACK_DATED, LENGTHENED) for finding in answer.deviations)


def _returns_since_last_loss(upkeep: Sequence[Upkeep], day: date) -> list[Upkeep]:
    """This is empty if the item was out of service on the day, and also if it had never been."""
    returns: list[Upkeep] = []
    for entry in reversed(upkeep):
        if entry.what == Upkeep.REPAIR or entry.on > day:
            continue
        if entry.what != Service.IN_SERVICE:
            return returns
        returns.insert(0, entry)
    return []


def _back_dated_return(item: Item, upkeep: Sequence[Upkeep], day: date) -> Leniency | None:
    returns = _returns_since_last_loss(upkeep, day)
    if not returns or any(entry.recorded_on <= day for entry in returns):
        return None
    entry = next((each for each in returns if not each.needs_endorsing), returns[0])
    statement = f"{item} was in service on {clock.written(day)} only because {_return_described(entry)}."
    statement += _endorsement(entry.endorsed_by)
    return Leniency(BACK_DATED, statement, "Return to service was back-dated", entry.needs_endorsing)


def _return_described(entry: Upkeep) -> str:
    recorded_on = clock.written(entry.recorded_on)
    return f"{entry.recorded_by.name} recorded on {recorded_on} a return to service dated {clock.written(entry.on)}"


def _longer_interval(item: Item, calibration: Calibration | None, day: date) -> Leniency | None:
    if not item.interval_changes or calibration is None or calibration.performed_on is None:
        return None
    due_on = calibration.last_day_for(item)
    if due_on is None or day > due_on:
        return None
    changes = [change for change in interval_changes(item) if change.extends(calibration)]
    # The change that counts is the last one before which the item was overdue on this day.
    for place, change in reversed(list(enumerate(changes))):
        was_due_on = calibration.performed_on + relativedelta(months=change.before)
        if day <= was_due_on:
            continue
        statement = (
            f"{item} was in calibration on {clock.written(day)} only because {change.described}."
            f" It had been due on {clock.written(was_due_on)}.{_endorsement(change.endorsed_by)}"
        )
        needs_endorsing = all(later.needs_endorsing for later in changes[place:])
        return Leniency(LENGTHENED, statement, "Interval was lengthened", needs_endorsing)
    return None


def _endorsement(name: str) -> str:
    if name:
        return f" {name} endorsed that."
    return ""


def returns_to_endorse(upkeep: Sequence[Upkeep]) -> list[Upkeep]:
    """Find technicians' back-dated entries that ended a loss of service."""
    back_dated = (entry for entry in upkeep if entry.needs_endorsing and entry.on < entry.recorded_on)
    return [entry for entry in back_dated if entry in _returns_since_last_loss(upkeep, entry.on)]


def lengthenings_to_endorse(changes: Sequence[IntervalChange]) -> list[IntervalChange]:
    """A supervisor who sets the interval has thereby settled the changes before it."""
    waiting: list[IntervalChange] = []
    for change in changes:
        if not change.needs_endorsing:
            waiting.clear()
        elif change.after > change.before:
            waiting.append(change)
    return waiting


def awaiting_endorsement(item: Item, upkeep: Sequence[Upkeep]) -> list[str]:
    """Describe each change that waits for a supervisor, as a sentence."""
    returns = [_return_described(entry) for entry in returns_to_endorse(upkeep)]
    lengthenings = [change.described for change in lengthenings_to_endorse(interval_changes(item))]
    return [f"{text}." for text in (*returns, *lengthenings)]
