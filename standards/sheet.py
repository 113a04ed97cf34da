"""A whole worksheet as a method sees it. It is a row itself, and also holds the findings and the answer."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal

from standards import parsing
from standards.answer import SUSPECT, Answer, Check, Finding, Level, Remark, Value
from standards.declaration import (
    BySystem,
    Choice,
    Day,
    Flag,
    Method,
    Number,
    Output,
    Reading,
)
from standards.rounding import Step
from standards.row import Row as Row
from standards.shape import Readings, is_blank, put
from standards.units import BASE_UNITS, Units

FetchLog = Callable[[str], list[Readings] | None]


class Sheet(Row):
    """A whole worksheet. `supplied` holds values from other records, by path and in base units; they win."""

    def __init__(
        self,
        method: Method,
        units: Units,
        readings: Readings,
        supplied: Mapping[str, str],
        fetch_log: FetchLog | None = None,
    ) -> None:
        self.fetch_log = fetch_log
        self.method = method
        self.units = units
        self.supplied = supplied
        self.readings = readings
        self.is_trial = False  # it was made by `trial_with`, so it need not look for slips of its own
        self.answer = Answer()
        self.outstanding: list[Finding] = []
        super().__init__(self, None, 0, readings)

    def trial_with(self, path: str, typed: Decimal) -> "Sheet":
        """Make a fresh sheet with one reading typed otherwise, to see what would follow from it."""
        readings = deepcopy(self.readings)
        put(readings, path, f"{typed:f}")
        trial = Sheet(self.method, self.units, readings, self.supplied, self.fetch_log)
        trial.is_trial = True
        return trial

    def parse(self, reading: Reading, path: str, stored: object) -> object:
        as_given = self.supplied.get(path, "" if is_blank(stored) else str(stored))
        text = as_given.strip()
        if not text:
            return reading.default if isinstance(reading, Choice) else None
        try:
            if isinstance(reading, Number):
                return self._measure(reading, path, as_given)
            if isinstance(reading, Choice):
                return parsing.choice(reading, text)
            if isinstance(reading, Flag):
                return parsing.flag(text)
            return parsing.day(text) if isinstance(reading, Day) else text
        except parsing.Unreadable as fault:
            self.error(fault.code, "", path, f"{self.method.label_of(path)}: {fault.advice}")
            return None

    def _measure(self, reading: Number, path: str, as_given: str) -> parsing.Measure | str:
        text = as_given.strip()
        if word := parsing.word(reading, text):
            if word != text:
                self.answer.read_as[path] = word
            return word
        measure = parsing.number(reading, as_given, BASE_UNITS if path in self.supplied else self.units)
        if (written := f"{measure.typed:f}") != text:
            self.answer.read_as[path] = written
        if measure.was_ambiguous:
            taken = f"{written} {reading.symbol(self.units)}".strip()
            self.note("number-read-as", "", path, f"{self.method.label_of(path)}: “{text}” was read as {taken}.")
        return measure

    def row_at(self, path: str) -> Row:
        """Give the row, the group or the sheet itself in which the box at this path stands."""
        name, *rest = path.split(".")
        if not rest:
            return self
        if not rest[0].isdecimal():
            return self.group(name)
        return next(row for row in self.rows(name) if row.position == int(rest[0]) + 1)

    def numbers_at(self, place: str) -> list[Decimal]:
        """Give the number in one box, such as `mold_mass`, or those of a table's line, such as `points.tare`."""
        part, _, name = place.rpartition(".")
        rows = self._values[part] if part else self
        if isinstance(rows, Row):
            rows = [rows]
        numbers = (row.number(name) for row in rows)
        return [number for number in numbers if number is not None]

    def shown(self, output: Output, value: Decimal) -> Value:
        rounding = output.rounding.of(self.units) if isinstance(output.rounding, BySystem) else output.rounding
        if self.method.halves_to_even and isinstance(rounding, Step):
            rounding = replace(rounding, half_to_even=True)
        return Value(value=rounding(value), unit=output.symbol(self.units))

    @property
    def has_errors(self) -> bool:
        return bool(self.answer.errors)

    def cite(self, clause: str) -> str:
        """Shared code names the standard with its clause, which that standard's own sheet has no need of."""
        standard, _, rest = clause.partition(" ")
        borrowed = self.method.clauses_of
        names_no_standard = clause[:1].isdecimal()
        if borrowed and (names_no_standard or borrowed.startswith(f"{standard}-")):
            return f"{borrowed} {rest or clause}"
        if rest and f" {standard}-" in self.method.standard:
            return rest
        return clause.removeprefix(f"{self.method.standard} ")

    def find(self, level: Level, code: str, clause: str, field: str, message: str, advice: str = "") -> None:
        """`message` states what is so, and a report prints it. `advice` says what to do, and only the lab sees it."""
        self.answer.findings.append(Finding.of(level, code, field, message, advice, self.cite(clause)))

    def error(self, code: str, clause: str, field: str, message: str, advice: str = "") -> None:
        self.find("error", code, clause, field, message, advice)

    def deviation(self, code: str, clause: str, field: str, message: str, advice: str = "") -> None:
        self.find("deviation", code, clause, field, message, advice)

    def note(self, code: str, clause: str, field: str, message: str, advice: str = "") -> None:
        self.find("note", code, clause, field, message, advice)

    def suspect(self, field: str, why: str, advice: str = "Check it against the bench.") -> None:
        """Point at the reading, or the row, that is most likely to be a slip. It changes no result."""
        if all(finding.field != field for finding in self.answer.suspects):
            self.note(SUSPECT, "", field, why, advice)

    def passed(self, clause: str, message: str) -> None:
        self.answer.checks.append(Check(clause=self.cite(clause), message=message))

    def remark(self, label: str, text: str) -> None:
        self.answer.remarks.append(Remark(label=label, text=text))

    def work_out(self) -> Answer:
        """Run the method. With any error the tables show what can be computed, and there are no results."""
        self.method.compute(self)
        answer = self.answer
        for name in self.method.tables:
            answer.tables[name] = [{"row": Value(value=str(row.position)), **row.cells} for row in self.rows(name)]
        if self.has_errors:
            answer.trace = [step for step in answer.trace if step.field not in self.cells]
            answer.measured = {}
            answer.unrounded = {}
        else:
            answer.results = {name: self.cells[name] for name in self.method.outputs if name in self.cells}
        answer.sort_findings()
        return answer
