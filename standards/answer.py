"""What a method makes of a worksheet. Every number in it is text, already rounded."""

import re
from decimal import Decimal
from typing import Literal, Self, get_args

from pydantic import BaseModel, model_validator

from standards.chart import Chart

Level = Literal["error", "deviation", "note"]
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")


def number_in(shown: str) -> Decimal | None:
    """The number that a result shows, or None if it is a word such as NP."""
    return Decimal(shown) if _NUMBER.fullmatch(shown) else None


class Value(BaseModel):
    value: str
    unit: str = ""

    @property
    def number(self) -> Decimal | None:
        return number_in(self.value)

    def __str__(self) -> str:
        return f"{self.value} {self.unit}".strip()


SUSPECT = "suspect-reading"
# Version 0.1.0 stored a finding as one message. Its advice was the sentences from the first of these words on.
_OLD_ADVICE = re.compile(
    r"(?<=\.) (?=(?:Add|Adjust|Aim|Ask|Bring|Calibrate|Check|Choose|Clean|Compact|Consider|Deair|Determine|Dry|Either"
    r"|Give|Let|Measure|Repeat|Say|Take|Test|Use|Zero)\b)"
)


class Finding(BaseModel):
    """An `error` stops the result or the submission, a `deviation` needs a reason, and a `note` needs neither."""

    code: str
    level: Level
    clause: str = ""
    field: str = ""
    message: str  # the statement and the advice together
    statement: str = ""  # what is so, which is all that a report prints
    advice: str = ""  # what to do about it, which only the lab sees

    @classmethod
    def of(cls, level: Level, code: str, field: str, statement: str, advice: str = "", clause: str = "") -> Self:
        message = f"{statement} {advice}".strip()
        return cls(
            code=code, level=level, clause=clause, field=field, message=message, statement=statement, advice=advice
        )

    @model_validator(mode="after")
    def _divide_a_bare_message(self) -> Self:
        if not self.statement:
            self.statement, *advice = _OLD_ADVICE.split(self.message, maxsplit=1)
            self.advice = "".join(advice)
        return self


class Check(BaseModel):
    """A requirement that the readings meet."""

    clause: str
    message: str


class TraceStep(BaseModel):
    """One value's formula with the numbers put in."""

    field: str
    label: str
    formula: str
    result: Value
    clause: str


class Remark(BaseModel):
    """Something that the report must state about how the result was reached."""

    label: str
    text: str


class ShownLog(BaseModel):
    count: int
    rows: list[dict[str, str]]


class Answer(BaseModel):
    results: dict[str, Value] = {}
    tables: dict[str, list[dict[str, Value]]] = {}
    findings: list[Finding] = []
    checks: list[Check] = []
    remarks: list[Remark] = []
    trace: list[TraceStep] = []
    chart: Chart | None = None
    # By path, a log's rows with what was computed for each. A long one is thinned, and keeps its peak.
    logs: dict[str, ShownLog] = {}
    # Readings whose number is written otherwise than it was typed: `12,5` as 12.5.
    read_as: dict[str, str] = {}
    # By path, each computed value before rounding, in its unit: for formats that have steps of their own.
    unrounded: dict[str, str] = {}
    # By name, what a result is of, where a sheet has results of different things: "whole material".
    scopes: dict[str, str] = {}
    # What other records judge by: a calibration's values before rounding, and the share sieved out of a Proctor.
    measured: dict[str, str] = {}

    def sort_findings(self) -> None:
        self.findings.sort(key=lambda finding: get_args(Level).index(finding.level))

    def at_level(self, level: Level) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == level]

    def errors_at(self, field: str) -> list[Finding]:
        return [finding for finding in self.errors if finding.field == field]

    @property
    def errors(self) -> list[Finding]:
        return self.at_level("error")

    @property
    def deviations(self) -> list[Finding]:
        return self.at_level("deviation")

    @property
    def notes(self) -> list[Finding]:
        return self.at_level("note")

    @property
    def suspects(self) -> list[Finding]:
        """The readings that are likely to be slips. They are for the lab to settle, and are never printed."""
        return [finding for finding in self.findings if finding.code == SUSPECT]


class Variant(BaseModel):
    """The results had one choice been made otherwise."""

    label: str
    chosen: bool = False
    results: dict[str, Value] = {}
    differences: dict[str, str] = {}
    note: str = ""
    expected: bool = False  # it moves the result as it would for any good test


class Analysis(BaseModel):
    """How far the results depend on the technician's choices."""

    summary: str
    sensitive: bool
    variants: list[Variant]
