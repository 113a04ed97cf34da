"""What a worksheet takes from other records, and what it comes to with them."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from standards.answer import Answer, Finding
from standards.sheet import Sheet

Tone = Literal["good", "warning", "bad"]
Options = dict[str, list[tuple[str, str]]]  # by a link's name, the values that it can take and their descriptions
WAIVED = "equipment-waived"


class Source(BaseModel):
    """An item of equipment or another record that a reading names, as it stood when the sheet was worked out."""

    field: str
    role: str
    number: str
    item: int | None = None
    used_on: date | None = None
    # The revision that is pinned: an item's calibration, or the test that gave a value.
    record: int | None = None
    record_label: str = ""
    supplied: dict[str, str] = {}
    # What it has for boxes that may be typed over, such as a tin's tare. It supplies only those that are left blank.
    offered: dict[str, str] = {}
    state: Tone = "good"
    summary: str = ""
    faults: dict[str, str] = {}  # why the item was unfit, by cause
    specimens: int = 0  # that this sheet adds to the item's count
    most_specimens: int | None = None
    doubt: str = ""  # why its values may change, as whole sentences that name the cause


class Doubt(BaseModel):
    """An impact review has yet to decide a signed record."""

    review: int
    review_number: str
    cause: str  # a whole sentence, such as "Mold M-01 failed calibration C-26-0021."
    # False when only the details that it printed were edited. Other work can then go on relying on it.
    concerns_values: bool = True


class Particular(BaseModel):
    """A fact about what was tested, copied for the report."""

    label: str
    text: str
    from_client: bool = False


@dataclass
class Evaluation:
    answer: Answer
    sources: list[Source]
    # Readings that the result does without, but submission does not.
    outstanding: list[Finding]
    sheet: Sheet | None = None  # the readings as they were understood, unless the record is frozen

    @property
    def unexplained(self) -> list[Finding]:
        """The deviations that the technician must give a reason for. A waiver carries its own."""
        return [finding for finding in self.answer.deviations if finding.code != WAIVED]

    @property
    def obstacles(self) -> list[Finding]:
        return [*self.answer.errors, *self.outstanding]

    @property
    def supplied(self) -> dict[str, str]:
        return {path: value for source in self.sources for path, value in source.supplied.items()}

    @property
    def offered(self) -> dict[str, str]:
        return {path: value for source in self.sources for path, value in source.offered.items()}


class Stored(NamedTuple):
    """A draft that was just written."""

    record: Any
    evaluation: Evaluation
    sources_before: list[Source]
