"""A summary laid out in lines and cells, for the page, the spreadsheet and the PDF alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reports.summary.table import Summary, SummaryColumn, SummaryRow, SummaryTest


@dataclass(frozen=True)
class Group:
    """The columns of one kind of test."""

    key: str
    title: str
    standards: list[str]
    columns: list[SummaryColumn]


class Entry(NamedTuple):
    """What one line has under one group. A value that the test does not have is empty."""

    group: Group
    test: SummaryTest | None
    values: list[str]

    @property
    def first_filled(self) -> int | None:
        return next((place for place, value in enumerate(self.values) if value), None)


class Block(NamedTuple):
    """A row takes as many lines as it has tests of any one kind, and at least one."""

    row: SummaryRow
    lines: list[list[Entry]]

    @property
    def has_results(self) -> bool:
        return any(entry.test for entry in self.lines[0])


def groups_of(summary: Summary) -> list[Group]:
    standards = {(test.standard, test.group) for test in summary.tests}
    groups: dict[str, Group] = {}
    for column in summary.columns:
        if column.group not in groups:
            own = sorted(standard for standard, group in standards if group == column.group)
            groups[column.group] = Group(column.group, column.group_title, own, [])
        groups[column.group].columns.append(column)
    return list(groups.values())


def blocks_of(rows: Sequence[SummaryRow], groups: Sequence[Group]) -> Iterator[Block]:
    for row in rows:
        stacks = [_entries(row, group) for group in groups]
        height = max([1, *map(len, stacks)])
        for group, stack in zip(groups, stacks, strict=True):
            stack += [Entry(group, None, [""] * len(group.columns))] * (height - len(stack))
        yield Block(row, [[stack[line] for stack in stacks] for line in range(height)])


def _entries(row: SummaryRow, group: Group) -> list[Entry]:
    own = (test for test in row.tests if test.group == group.key)
    entries = (Entry(group, test, [test.values.get(column.key, "") for column in group.columns]) for test in own)
    return [entry for entry in entries if any(entry.values)]
