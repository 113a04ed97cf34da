"""The rows of an AGS4 file's groups. Each group is parsed alone, so that a fault in one spoils no other."""

import csv
import io
import logging
import re
from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

from core.spreadsheets.outcome import WIDEST_ROW, Reader, Unusable
from core.spreadsheets.text_lines import LONGEST_LINE, without_blank_end

# In all the groups that are read, together.
MOST_GROUP_LINES = 400_000
MOST_VALUES = 4_000_000
MOST_GROUPS = 1000

_OWN_COLUMNS = ("HEADING", "line_number")
_GROUP = re.compile(r'"?GROUP"?\s*,\s*"?(\w{1,100})')
_DESCRIPTOR = re.compile('"?(HEADING|UNIT|TYPE|DATA)"?,')
# A file that was converted twice has more than one carriage return to a line.
_LINE = re.compile(r"([^\r\n]*)(?:\r{0,9}\n|\r|\Z)")

Row = dict[str, Any]
# Its faults are reported to the user instead.
logging.getLogger("python_ags4").setLevel(logging.CRITICAL)


class _Group(NamedTuple):
    name: str
    lines: dict[int, str]  # by their numbers in the file


def read_groups(
    reader: Reader, text: str, needed: Sequence[str], helpful: Sequence[str], headings: Container[str]
) -> dict[str, list[Row]]:
    """Each row has its `HEADING`, its `line_number` and those of `headings` that its group has."""
    rows: dict[str, list[Row]] = {name: [] for name in (*needed, *helpful)}
    for group in _find_groups(without_blank_end(text, ","), rows):
        described = {number: line for number, line in group.lines.items() if _DESCRIPTOR.match(line)}
        try:
            rows[group.name] += _parse(_Group(group.name, described), headings)
        except Unusable as cause:
            if group.name in needed:
                raise Unusable(f"The {group.name} group cannot be read: {cause}.") from None
            reader.note_on_a_row(f"The {group.name} group was left out: {cause}.")
        for number in group.lines:
            if group.name in needed and number not in described:
                reader.fault(f"This line of {group.name} does not begin with DATA, HEADING, UNIT or TYPE.", number)
    return rows


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    for number, found in enumerate(_LINE.finditer(text), 1):
        line = found[1].strip()
        if line.strip(","):
            yield number, line


def _find_groups(text: str, wanted: Container[str]) -> list[_Group]:
    groups: list[_Group] = []
    name = ""
    lines = 0
    values = 0
    for number, line in _filled_lines(text):
        if start := _GROUP.match(line):
            name = start[1]
            if name in wanted:
                groups.append(_Group(name, {}))
        elif name in wanted:
            if len(line) > LONGEST_LINE:
                raise Unusable(f"Line {number} has over {LONGEST_LINE:,} characters.")
            groups[-1].lines[number] = line
            lines += 1
            values += line.count(",")
        _check_counts(len(groups), lines, values)
    if name:
        return groups
    if re.search(r'^"?\*\*\??[A-Z]{4}', text, re.MULTILINE):
        raise Unusable("This is an AGS3 file. Ask for it as AGS4, which any program that wrote it can export.")
    raise Unusable('This is not an AGS4 file: no line begins with "GROUP" and a comma.')


def _check_counts(groups: int, lines: int, values: int) -> None:
    if groups > MOST_GROUPS:
        raise Unusable(f"The file repeats its groups over {MOST_GROUPS:,} times. Split it.")
    if lines > MOST_GROUP_LINES:
        raise Unusable(f"The groups that are read have over {MOST_GROUP_LINES:,} lines. Split the file.")
    if values > MOST_VALUES:
        raise Unusable(f"The groups that are read have over {MOST_VALUES:,} values. Split the file.")


def _parse(group: _Group, headings: Container[str]) -> list[Row]:
    from python_ags4 import AGS4

    if sum(line.count(",") for line in group.lines.values() if line.startswith(("HEADING", '"HEADING'))) > WIDEST_ROW:
        raise Unusable(f"it has over {WIDEST_ROW:,} headings")
    part = "\n".join([f"GROUP,{group.name}", *group.lines.values(), ""])
    # The parser counts from 1, and its first line is the group's name.
    numbers = dict(enumerate(group.lines, 2))
    try:
        columns = AGS4.AGS4_to_dict(io.BytesIO(part.encode()), get_line_numbers=True)[0][group.name]
        columns["line_number"] = [numbers[place] for place in columns.get("line_number", ())]
        kept = {name: values for name, values in columns.items() if name in headings or name in _OWN_COLUMNS}
        return [dict(zip(kept, values, strict=True)) for values in zip(*kept.values(), strict=True)]
    except (AGS4.AGS4Error, csv.Error, LookupError, ValueError) as fault:
        if place := re.search(r"Line (\d+) does not", str(fault)):
            raise Unusable(f"line {numbers[int(place[1])]} does not fit its headings") from None
        raise Unusable("it has no usable headings") from None
