"""A load frame's record of one specimen. Nothing here needs Django."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.spreadsheets.columns import Column
from core.spreadsheets.numbers import Measured, read_numbers
from core.spreadsheets.outcome import Outcome, Reader
from core.spreadsheets.table import Table
from core.spreadsheets.workbook import Exact
from standards.lime.loading import LOADING
from standards.rounding import plain
from standards.units import INCH, POUND_FORCE, Quantity, Units

ONE = Decimal(1)
DAY = Decimal(86_400)
COLUMNS = (
    Column(
        "time",
        "Time",
        "elapsed time, test time, elapsed, t, zeit, temps, tiempo",
        units={"s": ONE, "min": Decimal(60), "h": Decimal(3600), "ms": Decimal("0.001")},
    ),
    Column(
        "deformation",
        "Deformation",
        "axial deformation, axial displacement, displacement, compressive extension, deflection, extension, disp, "
        "travel, stroke, position, crosshead, dial, weg, verformung, deplacement, deformacion, desplazamiento",
        required=True,
        units={"mm": ONE, "in": INCH, "cm": Decimal(10), "µm": Decimal("0.001")},
    ),
    Column(
        "load",
        "Load",
        "axial load, axial force, compressive load, force, load cell, kraft, last, charge, carga, fuerza",
        required=True,
        units={
            "N": ONE,
            "kN": Decimal(1000),
            "lbf": POUND_FORCE,
            "lb": POUND_FORCE,
            "kip": POUND_FORCE * 1000,
            "kgf": Decimal("9.80665"),
        },
    ),
)
TEMPLATE = ("Time (s)", "Deformation (mm)", "Load (N)")
BASE_UNITS = {"time": "s", "deformation": "mm", "load": "N"}
STARTS = {"first": "The first reading", "zero": "Zero, as recorded"}
_CLOCK = re.compile(r"(?:\S+ )?([0-9]{1,2}):([0-9]{2}):([0-9]{1,5}(?:[.,][0-9]{1,6})?)")


def read_load_frame(content: bytes, answers: Mapping[str, str]) -> Outcome:
    """Each record has `time` in s, `deformation` in mm and `load` in N, with compression positive."""
    reader = Reader(answers)
    table = Table(reader, content, COLUMNS, LOADING.most)
    _read_clock_times(table)
    columns = {name: _converted(table, name, read) for name, read in read_numbers(table, list(BASE_UNITS)).items()}
    if not reader.outcome.problem_count:
        for name in ("time", "deformation"):
            columns[name] = _from_start(reader, name, columns[name], is_loaded=_starts_loaded(columns["load"]))
        for name in ("deformation", "load"):
            columns[name] = _compression_positive(reader, name, columns[name])
        _check_ranges(table, columns)
    reader.outcome.records = [
        {name: plain(value + 0, 9) for name, value in zip(columns, row, strict=True) if value is not None}
        for row in zip(*columns.values(), strict=True)
    ]
    return reader.finish()


def in_units(records: Sequence[Mapping[str, str]], units: Units) -> list[dict[str, str]]:
    """Give records, which are in mm and N, in the units of a sheet."""
    sizes = {"deformation": units.of(Quantity.LENGTH).size, "load": units.of(Quantity.FORCE).size}
    return [
        {name: text if sizes.get(name, 1) == 1 else plain(Decimal(text) / sizes[name], 9) for name, text in row.items()}
        for row in records
    ]


def conversion_note(name: str, unit: str, new_unit: str) -> str:
    return f"{name.capitalize()} was converted from {unit} to {new_unit}."


Values = list[Decimal | None]


def _read_clock_times(table: Table) -> None:
    place = table.places.get("time")
    if place is None or not all(clocks := [_CLOCK.fullmatch(line.at(place)) for line in table.lines]):
        return
    last = Decimal(0)
    for line, clock in zip(table.lines, filter(None, clocks), strict=True):
        seconds = int(clock[1]) * 3600 + int(clock[2]) * 60 + Decimal(clock[3].replace(",", "."))
        last = seconds + DAY * (seconds < last - DAY / 2)
        line.cells[place] = Exact(last)
    table.reader.answers = {**table.reader.answers, "time_unit": "s"}


def _converted(table: Table, name: str, read: Measured) -> Values:
    size = table.columns[name].units.get(read.unit, ONE)
    if size == 1:
        return read.values
    table.reader.note(conversion_note(name, read.unit, BASE_UNITS[name]))
    return [None if value is None else (value * size).normalize() for value in read.values]


def _starts_loaded(loads: Values) -> bool:
    """More than a seating load."""
    sizes = [abs(load or Decimal(0)) for load in loads]
    return sizes[0] > max(sizes) / 50


def _from_start(reader: Reader, name: str, values: Values, *, is_loaded: bool) -> Values:
    """A first reading with no load is the gauge's zero. Under load, it may as well be the first step."""
    first = values[0]
    unit = BASE_UNITS[name]
    if not first:
        return values
    choice = f"{name}_start"
    start = reader.choose(choice, f"{name.capitalize()} counts from", STARTS, "" if is_loaded else "first")
    if not start:
        message = f"The first {name} is {first:f} {unit}, already under load. Say whether it counts from there."
        reader.fault(message, choice=choice)
    if start != "first":
        return values
    reader.note(f"{name.capitalize()} began at {first:f} {unit}, which was taken as zero.")
    return [None if value is None else value - first for value in values]


def _compression_positive(reader: Reader, name: str, values: Values) -> Values:
    if max((value or Decimal(0) for value in values), key=abs) >= 0:
        return values
    reader.note(f"{name.capitalize()} was negative in compression, and was made positive.")
    return [None if value is None else -value for value in values]


def _check_ranges(table: Table, columns: Mapping[str, Values]) -> None:
    for reading in () if table.reader.outcome.problem_count else LOADING.columns:
        low = Decimal(reading.low)
        high = Decimal(reading.high)
        unit = BASE_UNITS[reading.name]
        for index, value in enumerate(columns[reading.name]):
            if value is not None and not low <= value <= high:
                table.fault(reading.name, index, f"{plain(value)} {unit} is outside {low} to {high}. Check its unit.")
