"""Slips that the strengths show: a wrong unit of load, one record on two specimens, and replicates that disagree.

All the limits here are our own.
"""

from decimal import Decimal
from statistics import median

from standards.lime.loading import PER_MEGAPASCAL, STRESS_UNIT
from standards.lime.specimen import Broken
from standards.rounding import Digits
from standards.sheet import Sheet
from standards.units import Quantity

WEAKEST_LIKELY = Decimal("0.015")  # MPa, under which a specimen could hardly be handled
STRONGEST_LIKELY = Decimal(15)  # MPa
MOST_TIMES_APART = Decimal("1.35")  # between a specimen's strength and its fellows'
FINGERPRINT = "fingerprint:"  # in `measured`, before the path of a load record
_BEAR_ON_STRENGTH = ("loading", "diameter", "cured_diameter")


def query_strengths(sheet: Sheet, specimens: list[Broken]) -> None:
    """`specimens` are those that are not left out."""
    _query_copies(sheet, specimens)
    _query_unit(sheet, specimens)
    _query_replicates(sheet, [each for each in specimens if not _is_doubted(each)])


def _query_copies(sheet: Sheet, specimens: list[Broken]) -> None:
    seen: dict[str, Broken] = {}
    for specimen in specimens:
        fingerprint = specimen.curve.fingerprint
        field = specimen.row.field("loading")
        if fingerprint in seen:
            why = f"{specimen.row.label} has the same loads as {seen[fingerprint].row.label}, row for row."
            sheet.suspect(field, why, "Check that each has its own record.")
        elif fingerprint:
            seen[fingerprint] = specimen
            sheet.answer.measured[FINGERPRINT + field] = fingerprint


def _stress(specimen: Broken) -> Decimal:
    """Give its strength in the report's unit, which is near enough before its shape is known, or else zero."""
    if specimen.curve.faults or not specimen.curve.peak:
        return Decimal(0)
    return max(specimen.curve.force_at_failure * specimen.per_newton, Decimal(0))


def _query_unit(sheet: Sheet, specimens: list[Broken]) -> None:
    """The unit is the whole sheet's, so where every specimen shows the slip it is named once."""
    per_megapascal = PER_MEGAPASCAL.of(sheet.units)
    loaded = [each for each in specimens if _stress(each)]
    unlikely = [
        each
        for each in loaded
        if not WEAKEST_LIKELY <= _stress(each) / per_megapascal <= STRONGEST_LIKELY and not _is_doubted(each)
    ]
    if len(unlikely) == len(loaded):
        unlikely = unlikely[:1]
    unit = STRESS_UNIT.of(sheet.units)
    for specimen in unlikely:
        stress = _stress(specimen)
        why = f"{specimen.row.label} gives {Digits(3)(stress)} {unit}, which is unlikely for soil-lime."
        if stress / per_megapascal < WEAKEST_LIKELY and sheet.units.force != "kN":
            in_kilonewtons = stress * 1000 / sheet.units.of(Quantity.FORCE).size
            why += f" Loads in kN would give {Digits(3)(in_kilonewtons)} {unit}."
        sheet.suspect(specimen.row.field("loading"), why, "Check the unit of load.")


def _is_doubted(specimen: Broken) -> bool:
    row = specimen.row
    fields = tuple(row.field(name) for name in _BEAR_ON_STRENGTH)
    findings = (*row.sheet.answer.suspects, *row.sheet.answer.errors)
    return any(finding.field.startswith(fields) for finding in findings)


def _query_replicates(sheet: Sheet, specimens: list[Broken]) -> None:
    """Of a pair the weaker is named, since a flaw or a poor seating only ever lowers a strength."""
    rest = sorted((each for each in specimens if each.strength), key=_stress)
    if len(rest) < 2:
        return
    middle = median(map(_stress, rest))
    odd = rest[0]
    if len(rest) > 2 and _stress(rest[-1]) / middle > middle / _stress(odd):
        odd = rest[-1]
    rest.remove(odd)
    usual = median(map(_stress, rest))
    if max(usual / _stress(odd), _stress(odd) / usual) <= MOST_TIMES_APART:
        return
    unit = STRESS_UNIT.of(sheet.units)
    others = f"{rest[0].row.label} gives" if len(rest) == 1 else "the others give about"
    why = f"{odd.row.label} gives {Digits(3)(_stress(odd))} {unit}, where {others} {Digits(3)(usual)} {unit}."
    sheet.suspect(odd.row.field("loading"), why, "Check their loads and sizes, and leave out one that was damaged.")
