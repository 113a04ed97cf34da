"""What reading a file came to: its records, what was converted, what is wrong, and what the user may decide."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from standards.brevity import MOST_LISTED, not_listed

LARGEST = 20 * 1024 * 1024
MOST_ROWS = 100_000
MOST_PROBLEMS = 100
WIDEST_ROW = 16_384  # cells, as in Excel


class Unusable(Exception):
    """Nothing can be made of the file. The message says why."""


class Problem(BaseModel):
    row: int | None = None
    column: str = ""
    message: str
    choice: str = ""  # the one that settles it

    def __str__(self) -> str:
        place = ", ".join(filter(None, (f"row {self.row}" if self.row else "", self.column)))
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class Choice(BaseModel):
    name: str
    label: str
    options: dict[str, str]
    value: str  # blank when it must be asked


class Outcome(BaseModel):
    records: list[dict[str, Any]] = []
    notes: list[str] = []
    problems: list[Problem] = []
    problem_count: int = 0
    choices: list[Choice] = []
    # What the file says of all its records, such as their project.
    about: dict[str, Any] = {}


class Reader:
    """Gathers an outcome, with the user's answers to hand."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        self.outcome = Outcome()
        self._unlisted_notes = 0

    def note(self, text: str) -> None:
        if text not in self.outcome.notes:
            self.outcome.notes.append(text)

    def note_on_a_row(self, text: str) -> None:
        """A file could have one for each of its rows, so they are listed only while there are few notes."""
        if len(self.outcome.notes) < MOST_LISTED:
            self.note(text)
        else:
            self._unlisted_notes += 1

    def fault(self, message: str, row: int | None = None, column: str = "", choice: str = "") -> None:
        self.outcome.problem_count += 1
        if self.outcome.problem_count <= MOST_PROBLEMS:
            self.outcome.problems.append(Problem(row=row, column=column, message=message, choice=choice))

    def choose(self, name: str, label: str, options: Mapping[str, str], found: str = "") -> str:
        """The user's answer, or else what the file itself settles."""
        value = self.answers.get(name) or found
        if value and value not in options:
            self.fault(f"{name} is one of {', '.join(options)}.", choice=name)
            value = found
        if all(choice.name != name for choice in self.outcome.choices):
            self.outcome.choices.append(Choice(name=name, label=label, options=dict(options), value=value))
        return value

    def finish(self) -> Outcome:
        if self._unlisted_notes:
            self.note(not_listed(self._unlisted_notes, "note"))
        self.outcome.problems.sort(key=lambda problem: (not problem.choice, problem.row or 0))
        return self.outcome
