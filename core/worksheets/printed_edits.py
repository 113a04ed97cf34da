"""Editing a detail that signed records printed, such as a sample's depth.

Samples and equipment cannot see tests and reports, so `labsite/subscriptions.py` registers what looks them up.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.models import Record, Status, User, Worksheet
from core.records.digests import digest
from core.records.editing import current
from core.records.refusals import Refused
from core.records.transactions import writing
from core.worksheets import signoff

# Each amendment is submitted and signed again. Beyond this many, a supervisor decides the cases in bulk instead.
MOST_AMENDED = 20


class Edit(NamedTuple):
    record: Record
    edited: Record  # as it would be, and not saved


class Difference(NamedTuple):
    label: str
    printed: str
    edited: str


@dataclass
class Outdated:
    """What some edits would put out of date."""

    differences: list[Difference] = field(default_factory=list)
    records: list[Worksheet] = field(default_factory=list)
    reports: list[Record] = field(default_factory=list)

    @property
    def fingerprint(self) -> str:
        """It tells whether this is still what a person was warned of."""
        return digest([[list(each) for each in self.differences], [record.pk for record in self.records]])

    @property
    def is_too_many_to_amend(self) -> bool:
        return len(self.records) > MOST_AMENDED

    @property
    def being_amended(self) -> list[Worksheet]:
        return [record for record in self.records if record.successor]

    @property
    def can_amend(self) -> bool:
        return not self.is_too_many_to_amend and len(self.being_amended) < len(self.records)


Forecaster = Callable[[Sequence[Edit]], Outdated]
_forecasters: list[Forecaster] = []


def register(forecaster: Forecaster) -> None:
    _forecasters[:] = [forecaster]


def outdated_by(edits: Sequence[Edit]) -> Outdated:
    (forecaster,) = _forecasters
    return forecaster(edits)


@writing()
def save_and_amend(actor: User, save: Callable[[], Record], outdated: Outdated, reason: str) -> list[Worksheet]:
    """Make the edit, and start an amendment of each record that has none. If either is refused, neither is done."""
    if outdated.is_too_many_to_amend:
        raise Refused(f"At most {MOST_AMENDED} records are amended at once.")
    save()
    records = (current(record, None) for record in outdated.records)
    unamended = [record for record in records if record.status == Status.APPROVED and not record.successor]
    return [signoff.amend(actor, record, reason) for record in unamended]
