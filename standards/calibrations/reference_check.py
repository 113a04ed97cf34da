"""Checking an oven, thermometer, caliper, sieve, load frame or gauge against a reference."""

from standards.calibrations.comparison import compare, comparisons, tolerances
from standards.calibrations.instrument_limits import Comparison
from standards.calibrations.instruments import ITEM_KIND, RATING, check_unit, judge_instrument
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, Method, Output, Section, Text
from standards.equipment_kinds import EQUIPMENT_KINDS
from standards.families import CALIBRATION
from standards.rounding import EXACT
from standards.sheet import Sheet

OTHER_KINDS = tuple(kind.name for kind in EQUIPMENT_KINDS.values() if not kind.has_own_calibration)
UNIT = Choice(
    "unit", "Unit", {unit: unit for unit in ("°C", "°F", "mm", "µm", "in.", "N", "kN", "lbf", "kg/m³", "lb/ft³")}
)
LARGEST_ERROR = Output("largest_error", "Largest error", "", EXACT, key=True, short="error")


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("unit")
    compare(sheet, code="outside-tolerance", unit=sheet.text("unit"), doubts_slips=True)
    does_unit_suit = check_unit(sheet)
    compared = _complete_comparisons(sheet)
    if does_unit_suit and compared and sheet.text("unit"):
        judge_instrument(sheet, max(each.error for each in compared), compared)


def _complete_comparisons(sheet: Sheet) -> list[Comparison]:
    complete = []
    for row in sheet.rows("comparisons"):
        reference = row.number("reference")
        indicated = row.number("indicated")
        if reference is not None and indicated is not None:
            complete.append(Comparison(row.path, reference, indicated))
    return complete


REFERENCE_CHECK = Method(
    id="reference-check",
    name="Reference check",
    title="Check against a reference",
    standard="The lab's tolerance and the standards' limits",
    kind="calibration",
    family=CALIBRATION,
    calibrates=OTHER_KINDS,
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                ITEM_KIND,
                UNIT,
                *RATING,
                *tolerances(""),
                Text("reference_used", "Reference and its certificate", needed=True, wide=True),
            ),
        ),
        Section("Comparisons", (comparisons("", low="-100", high="1000000"),)),
        REMARKS,
    ),
    results=(LARGEST_ERROR,),
    compute=compute,
)
