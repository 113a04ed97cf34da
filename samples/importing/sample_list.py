"""A client's list of samples."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal

from core.spreadsheets.columns import Column
from core.spreadsheets.dates import read_date_columns
from core.spreadsheets.numbers import Measured, read_numbers
from core.spreadsheets.outcome import Outcome, Reader
from core.spreadsheets.table import Table
from samples.importing import plans, receipts
from samples.limits import DEEPEST, EARLIEST_YEAR, HEAVIEST, LONGEST, METRES
from standards.rounding import plain
from standards.units import POUND

COLUMNS = (
    Column(
        "client_reference",
        "Client reference",
        "client ref, client sample id, client id, customer reference, sample reference, sample ref, samp_ref, "
        "reference, ref, ref no, field id, sample id, sample no, sample number, sample, id",
    ),
    Column(
        "location",
        "Location",
        "location id, loca_id, sample location, borehole, borehole id, boring, boring no, hole, hole id, test pit, "
        "trial pit, pit, station, chainage, source",
    ),
    Column(
        "depth",
        "Depth",
        "sample depth, top depth, depth top, depth from, samp_top, top",
        units=METRES,
    ),
    Column("sampled_on", "Sampled on", "date sampled, sample date, sampling date, sampled, date collected, date"),
    Column(
        "description",
        "Description",
        "sample description, soil description, material description, samp_desc, desc, material, soil, soil type",
        required=True,
    ),
    Column(
        "mass",
        "Mass",
        "sample mass, weight, sample weight, wt",
        units={"kg": Decimal(1), "g": Decimal("0.001"), "lb": POUND / 1000},
    ),
    Column("received_from", "Received from", "delivered by, submitted by, sender"),
    Column("condition", "Condition", "condition on receipt"),
    receipts.DAY,
    receipts.TIME,
    plans.DAY,
    plans.PERSON,
)
TEMPLATE = (
    *("Client reference", "Location", "Depth (m)", "Sampled on (YYYY-MM-DD)", "Description", "Mass (kg)"),
    *("Received from", "Condition", "Received on (YYYY-MM-DD)"),
)


def read_sample_list(
    content: bytes,
    answers: Mapping[str, str],
    today: date,
    now: datetime | None = None,
    people: Mapping[str, str] | None = None,
) -> Outcome:
    """Each record has the API's names for a sample, and masses in kg.

    `now` is in the lab's time zone. Without it, a sample may have been received at any time of `today`.
    `people` has the full name of each person who can be assigned work, by user name.
    """
    reader = Reader(answers)
    table = Table(reader, content, COLUMNS)
    numbers = read_numbers(table, ("depth", "mass"))
    receipts.pass_over_ticks(table)
    plans.pass_over_other_dues(table)
    days = read_date_columns(table, ("sampled_on", "received_at"))
    columns: dict[str, Sequence[str | None]] = {
        **{name: _texts(table, name) for name in LONGEST},
        "depth": _depths(table, numbers["depth"]),
        "depth_unit": [numbers["depth"].unit or "m"] * len(table.lines),
        "sampled_on": _days(table, days["sampled_on"], today),
        "mass": _masses(table, numbers["mass"]),
    }
    if table.places.keys() & {receipts.DAY.name, receipts.TIME.name}:
        latest = now or datetime.combine(today, time(23, 59))
        columns["received_at"] = receipts.read_receipts(table, days["received_at"], days["sampled_on"], latest)
    if plans.DAY.name in table.places:
        columns["promised_on"] = plans.read_promises(table, list(days))
    if usernames := plans.read_people(table, people):
        columns["assigned_to"] = usernames
    table.lines.clear()  # to make room for the records
    names = [column.name for column in COLUMNS if column.name in columns]
    names.insert(names.index("depth") + 1, "depth_unit")
    reader.outcome.records = [
        dict(zip(names, row, strict=True)) for row in zip(*(columns[name] for name in names), strict=True)
    ]
    return reader.finish()


def _texts(table: Table, name: str) -> list[str | None]:
    texts = table.texts(name)
    for index, text in enumerate(texts):
        if len(text) > LONGEST[name]:
            table.fault(name, index, f"This is over {LONGEST[name]} characters.")
    # One that is too long has been refused, and only its start is shown.
    return [str(text[: LONGEST[name]]) for text in texts]


def _short(value: Decimal, digits: int) -> str:
    """Without what a spreadsheet's arithmetic leaves behind, such as 5.55E-17."""
    return plain(value, digits) if not value or abs(value) >= Decimal("1e-6") else "0"


def _depths(table: Table, depths: Measured) -> list[str | None]:
    for index, depth in enumerate(depths.values):
        if depth is not None and not 0 <= depth < DEEPEST:
            table.fault("depth", index, f"A depth is from 0 to under {DEEPEST:,}.")
    return ["" if depth is None else _short(depth, 7) for depth in depths.values]


def _masses(table: Table, masses: Measured) -> list[str | None]:
    size = table.columns["mass"].units.get(masses.unit, Decimal(1))
    if size != 1:
        table.reader.note(f"Masses were converted from {masses.unit} to kg.")
    for index, mass in enumerate(masses.values):
        if mass is not None and masses.unit and not Decimal("1e-6") <= mass * size < HEAVIEST:
            table.fault("mass", index, f"A mass is above 0 and under {HEAVIEST:,} kg.")
    return ["" if mass is None else _short(mass * size, 5) for mass in masses.values]


def _days(table: Table, days: Sequence[date | None], today: date) -> list[str | None]:
    for index, day in enumerate(days):
        if day and (day > today or day.year < EARLIEST_YEAR):
            table.fault("sampled_on", index, f"{day} {'has not come yet' if day > today else 'is too long ago'}.")
    return [day.isoformat() if day else None for day in days]
