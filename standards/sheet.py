"""The worksheet as a method sees it: readings to ask for, and places to put values and findings."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from standards import parsing
from standards.answer import Answer, Check, Finding, Level, Remark, TraceStep, Value
from standards.declaration import (
    BySystem,
    Choice,
    Day,
    Entry,
    Flag,
    Group,
    Log,
    Method,
    Number,
    Output,
    Reading,
    ReadingRole,
    Table,
)
from standards.rounding import Rounding, Step, plain
from standards.shape import Readings, is_blank, join, rows_in_use
from standards.units import BASE_UNITS, Units

FetchLog = Callable[[str], list[Readings] | None]


def _as_fact(finding: Finding) -> Finding:
    """Without its advice, which no longer applies."""
    return finding.model_copy(update={"level": "note", "message": finding.message.split(". ")[0].rstrip(".") + "."})


class Row:
    """The readings of one row of a table. Numbers come in base units, and are None when blank or unreadable."""

    def __init__(self, sheet: "Sheet", part: Table | Group | None, index: int, stored: Readings) -> None:
        self.sheet = sheet
        self._part = part
        self.position = index + 1
        self.path = f"{part.name}.{index}" if isinstance(part, Table) else part.name if part else ""
        self.label = sheet.method.label_of(self.path)
        self.cells: dict[str, Value] = {}
        self._outputs = part.outputs if isinstance(part, Table) else sheet.method.outputs
        self._entries: Mapping[str, Entry] = part.readings if part else sheet.method.entries
        self._values: dict[str, Any] = {}
        self._given: set[str] = set()
        for name, entry in self._entries.items():
            self._values[name] = self._read(entry, stored.get(name))
            if isinstance(entry, Reading) and entry.needed:
                self.needed_to_submit(name)

    def _read(self, entry: Entry, stored: Any) -> object:
        path = self.field(entry.name)
        if isinstance(entry, Table):
            return self._read_rows(entry, stored or [])
        if path in self.sheet.supplied:
            stored = None
        if not is_blank(stored) or self.sheet.supplied.get(path):
            self._given.add(entry.name)
        if isinstance(entry, Log):
            return stored or []
        if isinstance(entry, Reading):
            return self.sheet.parse(entry, path, stored)
        if isinstance(entry, Group):
            return Row(self.sheet, entry, 0, stored or {})
        filled = [(index, item) for index, item in enumerate(stored or []) if not is_blank(item)]
        return [self.sheet.parse(entry.reading, join(path, index), item) for index, item in filled]

    def _read_rows(self, table: Table, stored: list[Readings]) -> list["Row"]:
        """Another record may supply a whole table, and then what was typed in it does not count."""
        supplied = self.sheet.supplied
        rows = [] if table.name in supplied else rows_in_use(table, stored)
        if table.name in self.sheet.method.from_links:
            indexes = {int(path.split(".")[1]) for path in supplied if path.startswith(f"{table.name}.")}
            rows = [(index, {}) for index in sorted(indexes)] or rows
        if rows:
            self._given.add(table.name)
        return [Row(self.sheet, table, index, row) for index, row in rows]

    def field(self, name: str) -> str:
        return join(self.path, name)

    def given(self, *names: str) -> bool:
        """Whether anything, readable or not, stands in any of these boxes."""
        return not self._given.isdisjoint(names)

    def number(self, name: str) -> Decimal | None:
        measure = self._values[name]
        return measure.in_base_unit if isinstance(measure, parsing.Measure) else None

    def word(self, name: str) -> str:
        """The word, such as NP, that stands in place of a number, or nothing."""
        value = self._values[name]
        return value if isinstance(value, str) else ""

    def as_typed(self, name: str) -> Decimal | None:
        measure = self._values[name]
        return measure.typed if isinstance(measure, parsing.Measure) else None

    def numbers(self, name: str) -> list[Decimal]:
        return [measure.in_base_unit for measure in self._values[name] if isinstance(measure, parsing.Measure)]

    def text(self, name: str) -> str:
        return str(self._values[name] or "")

    def flag(self, name: str) -> bool:
        return self._values[name] is True

    @property
    def is_left_out(self) -> bool:
        name = self._name_of("left-out")
        return bool(name) and self.flag(name)

    @property
    def why_left_out(self) -> str:
        name = self._name_of("left-out-reason")
        return self.text(name) if name else ""

    def _name_of(self, role: ReadingRole) -> str:
        return self._part.name_of(role) if isinstance(self._part, Table) else ""

    def day(self, name: str) -> date | None:
        value: date | None = self._values[name]
        return value

    def rows(self, name: str) -> list["Row"]:
        return list(self._values[name])

    def log(self, name: str) -> list[Readings] | str:
        """Its rows as typed, or the reference to them. `standards.logs` reads either."""
        rows: list[Readings] | str = self._values[name]
        return rows

    def group(self, name: str) -> "Row":
        row: Row = self._values[name]
        return row

    def add_row(self, name: str) -> "Row":
        """To a derived table."""
        table, rows = self._entries[name], self._values[name]
        assert isinstance(table, Table)
        rows.append(row := Row(self.sheet, table, len(rows), {}))
        return row

    def needed_number(self, name: str) -> Decimal | None:
        """A number that the result cannot do without."""
        self.needed_for_result(name)
        return self.number(name)

    def needed_for_result(self, name: str) -> bool:
        """Raise `missing-reading` unless the box is filled in."""
        if not self.given(name):
            self.sheet.answer.findings.append(self._missing(name))
        return self.given(name)

    def needed_to_submit(self, name: str) -> None:
        """A reading that a stored sheet needs before it is submitted."""
        if not self.given(name) and self._missing(name) not in self.sheet.outstanding:
            self.sheet.outstanding.append(self._missing(name))

    def _missing(self, name: str) -> Finding:
        message = f"{self.sheet.method.label_of(self.field(name))}: fill this in."
        return Finding(code="missing-reading", level="error", field=self.field(name), message=message)

    def impossible(self, name: str, advice: str) -> None:
        label = self.sheet.method.label_of(self.field(name))
        self.sheet.error("impossible-reading", "", self.field(name), f"{label}: {advice}")

    def given_twice(self, name: str, other: str) -> None:
        message = f"{self.sheet.method.label_of(self.field(name))}: keep either this or {other}, not both."
        self.sheet.error("conflicting-readings", "", self.field(name), message)

    def excuse(self, since: int | None = None) -> None:
        """Let a row that is left out of the result stay as it was recorded, however incomplete or wrong.

        With `since`, the findings from that place in the list on are this row's too, whichever box they point at.
        """
        prefix, sheet, kept = f"{self.path}.", self.sheet, []
        sheet.outstanding = [finding for finding in sheet.outstanding if not finding.field.startswith(prefix)]
        for place, finding in enumerate(sheet.answer.findings):
            if not (finding.field.startswith(prefix) or (since is not None and place >= since)):
                kept.append(finding)
            elif finding.code != "missing-reading":
                kept.append(_as_fact(finding))
        sheet.answer.findings = kept

    def put_word(self, name: str, text: str, because: str = "", clause: str = "") -> None:
        """Give an output in words, and trace it if it has a reason."""
        self.cells[name] = Value(value=text)
        self._trace(name, because, clause)

    def put_number(
        self,
        name: str,
        value: Decimal,
        formula: str = "",
        clause: str = "",
        unit: str | None = None,
        rounding: Rounding | None = None,
    ) -> Value:
        """Round a computed value as declared, and trace it if it has a formula."""
        output = self._outputs[name]
        shown = self.cells[name] = self.sheet.shown(output, value)
        shown.unit = shown.unit if unit is None else unit
        shown.value = rounding(value) if rounding else shown.value
        self.sheet.answer.unrounded[self.field(name)] = plain(value, 12)
        self._trace(name, formula, clause)
        return shown

    def _trace(self, name: str, formula: str, clause: str) -> None:
        if not formula:
            return
        label = self._outputs[name].label
        step = TraceStep(
            field=self.field(name),
            label=f"{self.label}: {label}" if self.path else label,
            formula=formula,
            result=self.cells[name],
            clause=self.sheet.cite(clause),
        )
        self.sheet.answer.trace.append(step)

    # The names that these were released under.
    require = needed_number
    insist = needed_for_result
    expect = needed_to_submit
    put = put_number
    say = put_word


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
        self.method, self.units, self.supplied = method, units, supplied
        self.answer = Answer()
        self.outstanding: list[Finding] = []
        super().__init__(self, None, 0, readings)

    def parse(self, reading: Reading, path: str, stored: object) -> object:
        text = self.supplied.get(path, "" if is_blank(stored) else str(stored)).strip()
        if not text:
            return reading.default if isinstance(reading, Choice) else None
        try:
            if isinstance(reading, Number):
                return self._measure(reading, path, text)
            if isinstance(reading, Choice):
                return parsing.choice(reading, text)
            if isinstance(reading, Flag):
                return parsing.flag(text)
            return parsing.day(text) if isinstance(reading, Day) else text
        except parsing.Unreadable as fault:
            self.error(fault.code, "", path, f"{self.method.label_of(path)}: {fault.advice}")
            return None

    def _measure(self, reading: Number, path: str, text: str) -> parsing.Measure | str:
        if word := parsing.word(reading, text):
            if word != text:
                self.answer.read_as[path] = word
            return word
        measure = parsing.number(reading, text, BASE_UNITS if path in self.supplied else self.units)
        if (written := f"{measure.typed:f}") != text:
            self.answer.read_as[path] = written
        if measure.was_ambiguous:
            taken = f"{written} {reading.symbol(self.units)}".strip()
            self.note("number-read-as", "", path, f"{self.method.label_of(path)}: “{text}” was read as {taken}.")
        return measure

    def numbers_at(self, place: str) -> list[Decimal]:
        """Of one box, as `mold_mass`, or of a whole line of a table, as `points.tare`."""
        table, _, name = place.rpartition(".")
        part = self._values[table] if table else self
        return [
            number for row in (part if isinstance(part, list) else [part]) if (number := row.number(name)) is not None
        ]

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
        if (borrowed := self.method.clauses_of) and (clause[:1].isdecimal() or borrowed.startswith(f"{standard}-")):
            return f"{borrowed} {rest or clause}"
        return (
            rest
            if rest and f" {standard}-" in self.method.standard
            else clause.removeprefix(f"{self.method.standard} ")
        )

    def find(self, level: Level, code: str, clause: str, field: str, message: str) -> None:
        clause = self.cite(clause)
        self.answer.findings.append(Finding(code=code, level=level, clause=clause, field=field, message=message))

    def error(self, code: str, clause: str, field: str, message: str) -> None:
        self.find("error", code, clause, field, message)

    def deviation(self, code: str, clause: str, field: str, message: str) -> None:
        self.find("deviation", code, clause, field, message)

    def note(self, code: str, clause: str, field: str, message: str) -> None:
        self.find("note", code, clause, field, message)

    def passed(self, clause: str, message: str) -> None:
        self.answer.checks.append(Check(clause=self.cite(clause), message=message))

    def remark(self, label: str, text: str) -> None:
        self.answer.remarks.append(Remark(label=label, text=text))

    def work_out(self) -> Answer:
        """Run the method. With any error the tables show what can be computed, and there are no results."""
        self.method.compute(self)
        answer = self.answer
        for table in self.method.entries.values():
            if isinstance(table, Table):
                rows = self.rows(table.name)
                answer.tables[table.name] = [{"row": Value(value=str(row.position)), **row.cells} for row in rows]
        if self.has_errors:
            answer.trace = [step for step in answer.trace if step.field not in self.cells]
            answer.measured, answer.unrounded = {}, {}
        else:
            answer.results = {name: self.cells[name] for name in self.method.outputs if name in self.cells}
        answer.sort_findings()
        return answer
