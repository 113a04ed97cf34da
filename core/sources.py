"""What a worksheet takes from other records, and what it comes to with them."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from pydantic import BaseModel

from standards.answer import Answer, Finding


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
    state: Literal["good", "warning", "bad"] = "good"
    summary: str = ""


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

    @property
    def obstacles(self) -> list[Finding]:
        return [*self.answer.errors, *self.outstanding]

    @property
    def supplied(self) -> dict[str, str]:
        return {path: value for source in self.sources for path, value in source.supplied.items()}
