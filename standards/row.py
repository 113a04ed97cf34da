"""One row of a worksheet as a method sees it: readings to ask for, and places to put what is computed."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from standards import parsing
from standards.answer import SUSPECT, Finding, TraceStep, Value
from standards.declaration import (
    Entry,
    Group,
    Log,
    Reading,
    ReadingRole,
    Table,
)
from standards.rounding import Rounding, plain
from standards.shape import Readings, is_blank, join, rows_in_use

if TYPE_CHECKING:
    from standards.sheet import Sheet


def _as_fact(finding: Finding) -> Finding:
    """Make it a note, and take off its advice, which no longer applies."""
    statement = finding.statement
    if finding.level == "error":
        # An error is never printed, so it may have been written with its advice in its statement.
        statement = statement.split(". ")[0].rstrip(".") + "."
    return Finding.of("note", finding.code, finding.field, statement, clause=finding.clause)


def _path_of(part: Table | Group | None, index: int) -> str:
    if isinstance(part, Table):
        return f"{part.name}.{index}"
    return part.name if part else ""


class Row:
    """The readings of one row of a table. Numbers come in base units, and are None when blank or unreadable."""

    def __init__(self, sheet: "Sheet", part: Table | Group | None, index: int, stored: Readings) -> None:
        self.sheet = sheet
        self._part = part
        self.position = index + 1
        self.path = _path_of(part, index)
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

    def was_keyed(self, name: str, place: int = 0) -> bool:
        """Say whether a person keyed in the number's digits. What a balance sent holds no slip of a key.

        `place` picks one of the `numbers` of a repeated reading.
        """
        value = self._values[name]
        values = value if isinstance(value, list) else [value]
        measures = [each for each in values if isinstance(each, parsing.Measure)]
        return bool(measures) and measures[place].was_keyed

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
        """Add a row to a derived table, whose rows the method makes."""
        rows = self._values[name]
        row = Row(self.sheet, self.sheet.method.tables[name], len(rows), {})
        rows.append(row)
        return row

    def needed_number(self, name: str) -> Decimal | None:
        """Give a number that the result cannot do without. A blank box raises `missing-reading`."""
        self.needed_for_result(name)
        return self.number(name)

    def needed_for_result(self, name: str) -> bool:
        """Say whether the box is filled in. A blank one raises `missing-reading`, and there is then no result."""
        if not self.given(name):
            self.sheet.answer.findings.append(self._missing(name))
        return self.given(name)

    def needed_to_submit(self, name: str) -> None:
        """A stored sheet needs this reading before it is submitted, although its result does not."""
        if not self.given(name) and self._missing(name) not in self.sheet.outstanding:
            self.sheet.outstanding.append(self._missing(name))

    def _missing(self, name: str) -> Finding:
        message = f"{self.sheet.method.label_of(self.field(name))}: fill this in."
        return Finding.of("error", "missing-reading", self.field(name), message)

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
        sheet = self.sheet
        prefix = f"{self.path}."
        kept = []
        sheet.outstanding = [finding for finding in sheet.outstanding if not finding.field.startswith(prefix)]
        for place, finding in enumerate(sheet.answer.findings):
            if not (finding.field.startswith(prefix) or (since is not None and place >= since)):
                kept.append(finding)
            elif finding.code not in ("missing-reading", SUSPECT):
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
        shown = self.sheet.shown(output, value)
        if unit is not None:
            shown.unit = unit
        if rounding is not None:
            shown.value = rounding(value)
        self.cells[name] = shown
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
