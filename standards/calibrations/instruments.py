"""The verdict on an oven, thermometer, load frame or other instrument, from a reference check or a certificate."""

from decimal import Decimal

from standards.calibrations import instrument_limits as limits
from standards.calibrations.fitness import conclude, measure
from standards.calibrations.instrument_limits import LIMITS, UNITS_OF_KIND, Comparison, Instrument
from standards.declaration import Choice, Number
from standards.equipment_kinds import EQUIPMENT_KINDS
from standards.sheet import Sheet

# The register supplies this to a stored sheet.
ITEM_KIND = Choice(
    "item_kind",
    "Kind of item",
    {kind.name: kind.label for kind in EQUIPMENT_KINDS.values() if not kind.has_own_calibration},
    printed=False,
)
RATING = (
    Number(
        "readability",
        "Smallest division",
        "",
        "0.000001",
        "1000",
        shown_when=("item_kind", "thermometer", "load-frame", "gauge"),
        help="In the same unit",
    ),
    Number(
        "full_range",
        "Full range",
        "",
        "0.01",
        "10000000",
        shown_when=("item_kind", "load-frame", "gauge"),
        help="In the same unit",
    ),
)


def check_unit(sheet: Sheet) -> bool:
    """Say whether the unit is one that this kind of item measures in, with a deviation if it is not."""
    kind = sheet.text("item_kind")
    unit = sheet.text("unit")
    if not unit or kind not in UNITS_OF_KIND or unit in UNITS_OF_KIND[kind]:
        return True
    statement = f"The unit is {unit}, which shows nothing of this {EQUIPMENT_KINDS[kind].label.lower()}'s accuracy."
    sheet.deviation("wrong-unit", "", "unit", statement, f"Use {' or '.join(UNITS_OF_KIND[kind])}.")
    return False


def not_given(sheet: Sheet) -> list[str]:
    """Name the ratings that this kind of item has a limit for, and the sheet lacks."""
    kind = sheet.text("item_kind")
    return [each.label.lower() for each in RATING if kind in each.shown_when[1:] and not sheet.given(each.name)]


def judge_instrument(sheet: Sheet, largest_error: Decimal, comparisons: list[Comparison]) -> None:
    """Hold the item to the limit of its kind. One that breaks it is fit for nothing."""
    found = Instrument(
        unit=sheet.text("unit"),
        largest_error=largest_error,
        comparisons=comparisons,
        readability=sheet.number("readability"),
        full_range=sheet.number("full_range"),
    )
    kind = sheet.text("item_kind") or _likely_kind(found)
    measure(sheet, item_kind=kind)
    if kind not in LIMITS:
        return
    for name, step in (("readability", found.readability), ("full_range", found.full_range)):
        if step is not None:
            measure(sheet, **{name: found.step_in_base(step)})
    limit = LIMITS[kind]
    label = EQUIPMENT_KINDS[kind].label.lower()
    breaches = list(limit.breaches(found))
    sheet.remark("Limit", f"{limit.text}, by {limit.clause}")
    # One comparison that breaks the lab's tolerance as well needs only the one deviation.
    said = {finding.field for finding in sheet.answer.deviations}
    if breaches and all(breach.field in said for breach in breaches):
        conclude(sheet, [])
    elif breaches:
        statement = f"The {label} is outside the limit of {limit.text}: {'; '.join(each.sentence for each in breaches)}"
        advice = "Adjust or repair it, and check it again."
        if kind == "load-frame" and found.full_range is None:
            advice = "Give its full range if that is larger. Otherwise have it adjusted."
        sheet.deviation(f"{kind}-outside-limits", limit.clause, breaches[0].field, _sentence(statement), advice)
        conclude(sheet, [])
    elif kind == "load-frame" and not (found.full_range or comparisons):
        least = found.written((100 * largest_error / limits.FRAME_ACCURACY).normalize())
        statement = f"Its error is within the limit of {limits.FRAME_ACCURACY} % only of a range of {least} or more."
        sheet.note("range-not-given", limit.clause, "full_range", statement, "Give its full range.")
    else:
        sheet.passed(limit.clause, f"Within the limit of {limit.text}")
        if kind == "thermometer":
            _note_coarse_thermometer(sheet)


def _sentence(text: str) -> str:
    return text.rstrip(".") + "."


def _note_coarse_thermometer(sheet: Sheet) -> None:
    for fault in limits.ReadsToATenth().faults(sheet.answer.measured):
        sheet.note("thermometer-outside-d854", "D854 5.4", "readability", f"It is not fit for D854: {fault}.")


def _likely_kind(found: Instrument) -> str:
    """A bare calculation may not name the kind. Forces are a load frame's, and an oven's limit is the wider one."""
    if found.unit in limits.FORCES:
        return "load-frame"
    if found.unit not in limits.TEMPERATURES:
        return ""
    if any(found.in_base(each.reference) <= limits.WARMEST_WATER for each in found.comparisons):
        return "thermometer"
    return "oven"
