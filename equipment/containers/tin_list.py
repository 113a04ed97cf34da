"""A list of tins with their masses, from a file or pasted from a spreadsheet."""

import re
from collections.abc import Mapping
from decimal import Decimal

from core.spreadsheets.columns import Column, matches
from core.spreadsheets.numbers import read_numbers
from core.spreadsheets.outcome import Outcome, Reader
from core.spreadsheets.table import Table
from equipment.containers.models import LONGEST_NUMBER, MASS
from standards.rounding import plain, within
from standards.tin_places import tin_key
from standards.units import POUND

MOST_TINS = 5000
UNITS = {"g": Decimal(1), "kg": Decimal(1000), "lb": POUND}
COLUMNS = (
    Column(
        "number",
        "Number",
        "tin, tin no, tin number, tin id, container, container no, container number, container id, can, can no, "
        "can number, pan, pan no, pan number, dish, dish no, tare no, tare number, tare id, no, id",
        required=True,
    ),
    Column(
        "mass",
        "Mass",
        "tare, tare mass, tare weight, tare wt, tin mass, tin weight, container mass, container weight, mass of tin, "
        "mass of container, weight of tin, weight of container, empty mass, empty weight, weight, wt",
        required=True,
        units=UNITS,
    ),
)
TEMPLATE = ("Number", "Mass (g)")
# A mass ends its line, after a tab, a semicolon, a comma or spaces. It may have a decimal comma, and a unit.
_TYPED_LINE = re.compile(r"(.+?)(?:\s*[\t;]\s*|\s*,\s+|\s+|,)([0-9][0-9.,]*(?: ?[A-Za-z]{1,5})?)[\s;]*")


def read_tin_list(content: bytes, answers: Mapping[str, str]) -> Outcome:
    """Each record has a `number`, and a `mass` in g. Masses with no unit are in g."""
    reader = Reader(answers)
    table = Table(reader, content, COLUMNS, MOST_TINS)
    if reader.outcome.problems:
        return reader.finish()
    table.unstated_units = {"mass": "g"}
    numbers = table.texts("number")
    masses = read_numbers(table, ["mass"])["mass"]
    size = UNITS.get(masses.unit, Decimal(1))
    first_rows: dict[str, int] = {}
    for index, (number, mass) in enumerate(zip(numbers, masses.values, strict=True)):
        row = table.lines[index].number
        first_row = first_rows.setdefault(tin_key(number), row)
        if len(number) > LONGEST_NUMBER:
            table.fault("number", index, f"This is over {LONGEST_NUMBER} characters.")
        elif number and first_row != row:
            table.fault("number", index, f"Tin {number} is in row {first_row} as well.")
        if mass is None:
            continue
        if not within(mass * size, Decimal(MASS.low), Decimal(MASS.high)):
            table.fault("mass", index, f"A tin weighs from {MASS.low} to {int(MASS.high):,} g.")
        reader.outcome.records.append({"number": str(number), "mass": _in_grams(mass, size)})
    return reader.finish()


def _in_grams(mass: Decimal, size: Decimal) -> str:
    """A mass keeps the digits that it was given with, but not those that a spreadsheet's arithmetic left behind."""
    if size == 1 and len(mass.as_tuple().digits) <= 9:
        return f"{mass:f}"
    return f"{Decimal(plain(mass * size, 7)).normalize():f}"


def read_pasted_tins(text: str, answers: Mapping[str, str]) -> Outcome:
    """What is pasted or typed often has no headings. Each line is then a tin's number, and after it its mass."""
    lines = text.rstrip().splitlines()
    first = next((line for line in lines if line.strip()), "")
    if matches(COLUMNS, re.split(r"[\t;,]", first[:1000])):
        return read_tin_list(text.encode(), answers)
    filled = [line for line in lines if line.strip()]
    if all(line.count(",") == 1 and "." in line.partition(",")[2] for line in filled):
        lines = [line if "\t" in line else line.replace(",", "\t") for line in lines]
    outcome = read_tin_list("\n".join(["Number\tMass", *map(_as_two_cells, lines)]).encode(), answers)
    for problem in outcome.problems:
        # The headings that were added above are no row of the user's.
        problem.row = problem.row and (problem.row - 1 or None)
        problem.message = re.sub(r"(?<=is in row )[0-9]+", lambda row: str(int(row[0]) - 1), problem.message)
    return outcome


def _as_two_cells(line: str) -> str:
    typed = "\t" not in line and _TYPED_LINE.fullmatch(line.strip()[:200])
    return f"{typed[1]}\t{typed[2]}" if typed else line
