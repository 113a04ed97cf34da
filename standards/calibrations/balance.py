"""Checking a balance against reference masses, and what a method asks of one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from standards.calibrations.balance_suspects import doubt_check
from standards.calibrations.comparison import compare, comparisons, tolerances
from standards.calibrations.fitness import measure
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Method, Number, Output, Section, Text
from standards.families import CALIBRATION
from standards.faults import Fault
from standards.rounding import EXACT, plain
from standards.sheet import Sheet

CLASSES = {"GP1": Decimal("0.01"), "GP2": Decimal("0.1"), "GP5": Decimal(1)}  # D4753, by readability in g
LEAST_RANGE = Decimal("0.5")  # of the capacity, which the heaviest reference should reach. It is our own limit.


@dataclass(frozen=True)
class Weighs:
    """A balance that reads to `readability` g, and can carry the heaviest of the sheet's `masses`."""

    readability: str
    masses: tuple[str, ...]

    def __str__(self) -> str:
        return f"Reads to {self.readability} g, and carries the heaviest mass weighed"

    def needed_readability(self, sheet: Sheet) -> Decimal:
        return Decimal(self.readability)

    def needed_capacity(self, sheet: Sheet) -> Decimal:
        return max((mass for place in self.masses for mass in sheet.numbers_at(place)), default=Decimal(0))

    def faults(self, measured: Mapping[str, str], sheet: Sheet) -> list[str]:
        faults: list[str] = []
        readability = self.needed_readability(sheet)
        if Decimal(measured["readability"]) > readability:
            sentence = f"it reads to {measured['readability']} g, where {plain(readability, digits=3)} g is needed"
            faults.append(Fault("readability", sentence))
        capacity = self.needed_capacity(sheet)
        if Decimal(measured["capacity"]) < capacity:
            sentence = f"its capacity is {measured['capacity']} g, where {plain(capacity)} g is needed"
            faults.append(Fault("capacity", sentence))
        return faults


RATING = (
    Number("readability", "Readability", "g", "0.00001", "100"),
    Number("capacity", "Capacity", "g", "50", "500000"),
)
RATING_RESULTS = (
    Output("readability", "Readability", "g", EXACT, key=True, short="reads to"),
    Output("capacity", "Capacity", "g", EXACT),
)


def rate_balance(sheet: Sheet) -> None:
    """Record what is marked on the balance, and name its class."""
    readability = sheet.needed_number("readability")
    capacity = sheet.needed_number("capacity")
    if readability is None or capacity is None:
        return
    sheet.put_number("readability", readability, "As marked on the balance", "D4753")
    sheet.put_number("capacity", capacity, "As marked on the balance", "D4753")
    measure(sheet, readability=readability, capacity=capacity)
    sheet.remark("Class", _class_of(readability))


def _class_of(readability: Decimal) -> str:
    for name, coarsest in CLASSES.items():
        if readability <= coarsest:
            return f"{name}, by its readability"
    return "Coarser than GP5"


def compute(sheet: Sheet) -> None:
    rate_balance(sheet)
    capacity = sheet.number("capacity")
    loads = sheet.numbers_at("comparisons.reference")
    for row in sheet.rows("comparisons"):
        if capacity is not None and (row.number("reference") or 0) > capacity:
            row.impossible("reference", "this is more than the balance's capacity.")
    compare(sheet, code="balance-outside-tolerance", unit="g")
    if capacity is not None and loads and max(loads) < capacity * LEAST_RANGE:
        message = "No reference mass reaches half of the capacity."
        sheet.note("range-not-covered", "", "comparisons", message, "Check it nearer the loads that it will weigh.")
    doubt_check(sheet)


BALANCE_CALIBRATION = Method(
    id="balance-calibration",
    name="Balance calibration",
    title="Check of a balance",
    standard="Against reference masses",
    kind="calibration",
    family=CALIBRATION,
    calibrates=("balance",),
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                *(replace(reading, printed=False) for reading in RATING),
                *tolerances("g"),
                Text("reference_used", "Reference masses and their certificate", needed=True, wide=True),
            ),
        ),
        Section("Reference masses", (comparisons("g", low="0", high="500000"),)),
        REMARKS,
    ),
    results=(*RATING_RESULTS, Output("largest_error", "Largest error", "g", EXACT, key=True, short="error")),
    compute=compute,
)
