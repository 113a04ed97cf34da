"""The date that each sample of a list is promised for, and the person who is to test it.

A client's list may use these headings for something else. So a column in which nothing can be read is passed over.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from core.spreadsheets import dates
from core.spreadsheets.columns import Column, folded
from core.spreadsheets.numbers import MISSING
from core.spreadsheets.table import Table
from samples.limits import EARLIEST_YEAR
from standards.parsing import quoted

DAY = Column(
    "promised_on",
    "Promised on",
    "promised, promised for, promised by, promised date, date promised, due date, date due, due on, due by, due, "
    "results due, report due, required by, date required, needed by, deadline",
    is_extra=True,
)
PERSON = Column(
    "assigned_to",
    "Assigned to",
    "assignee, assigned, allocated to, lab technician, technician, person",
    is_extra=True,
)


def _filled(table: Table, name: str) -> set[str]:
    cells = {line.at(table.places[name]) for line in table.lines}
    return {cell for cell in cells if cell and cell.casefold() not in MISSING}


def pass_over_other_dues(table: Table) -> None:
    if DAY.name in table.places and not any(map(dates.meanings, _filled(table, DAY.name))):
        table.reader.note(f"There are no dates in {table.heading(DAY.name)}, so it is not used.")
        del table.places[DAY.name]


def read_promises(table: Table, other_dates: Sequence[str]) -> list[str | None]:
    """Version 0.1.0 ignored this column, so a date that cannot be read does not stop a list."""
    days = dates.read_optional_dates(table, DAY.name, other_dates)
    for index, day in enumerate(days):
        if day and day.year < EARLIEST_YEAR:
            dates.pass_over_date(table, DAY.name, index, f"{day} is too long ago")
            days[index] = None
    return [day.isoformat() if day else None for day in days]


def read_people(table: Table, people: Mapping[str, str] | None) -> list[str | None] | None:
    """Give each row's user name. `people` has the full name of each who can be assigned work, by user name.

    Without `people`, the names are given as they are written.
    """
    if PERSON.name not in table.places:
        return None
    filled = _filled(table, PERSON.name)
    if people is None:
        return [text if text in filled else None for text in table.texts(PERSON.name)]
    by_name = defaultdict(list)
    for username, name in people.items():
        by_name[folded(name)].append(username)
    found = {text: [text.lower()] if text.lower() in people else by_name[folded(text)] for text in filled}
    if not any(found.values()):
        table.reader.note(f"Nobody in {table.heading(PERSON.name)} records tests in this lab, so it is not used.")
        return None
    # Version 0.1.0 ignored this column, so a name that it cannot place does not stop a list.
    for text, matching in sorted(found.items()):
        if len(matching) != 1:
            who = "Several people are" if matching else "Nobody who records tests is"
            table.reader.note_on_a_row(f"{who} called {quoted(text)}, so those rows are not assigned.")
    usernames = {text: matching[0] for text, matching in found.items() if len(matching) == 1}
    return [usernames.get(text) for text in table.texts(PERSON.name)]
