"""Pointing at a compaction point that is likely to hold a slip, and holding back the advice that it explains."""

from decimal import Decimal
from typing import TYPE_CHECKING

from standards.answer import Answer, Finding
from standards.chart import Series
from standards.compaction.edition import Edition
from standards.compaction.fits import NoPeak, merge_repeats, peak_of
from standards.compaction.free_draining import has_sands_curve
from standards.compaction.point_molds import has_own_mold
from standards.compaction.point_tins import holds_soil
from standards.compaction.readings import POINTS, SECOND_TIN
from standards.compaction.specimens import Specimen
from standards.compaction.suspect_tins import doubt_two_tins
from standards.declaration import Number, in_sentence
from standards.sheet import Row, Sheet
from standards.water_content.tins import TIN_NAMES

if TYPE_CHECKING:
    from standards.compaction.slip_search import Readings, Slip, Typed

MOST_SLIPS = 2


def doubt_points(sheet: Sheet, edition: Edition, used: list[Specimen]) -> None:
    """Raise `suspect-reading` for each likely slip. Call this after the other checks."""
    if sheet.is_trial:
        return
    # This brings numpy, which the command line should not have to load for other methods.
    from standards.compaction.slip_search import likeliest_slip

    mended, doubted = _doubt_tins(sheet, edition, used)
    if _is_sand_with_no_peak(sheet, edition, used) or _has_point_in_wrong_mold(sheet):
        return
    while len(doubted) < MOST_SLIPS:
        slip = likeliest_slip(_readings(mended, used))
        if slip is None or used[slip.place] in doubted:
            break
        specimen = used[slip.place]
        doubted.append(specimen)
        mended = mended.trial_with(specimen.row.field(slip.reading), slip.meant)
        outcome = mended.work_out()
        _hold_back_advice(sheet, outcome, specimen.row)
        _raise(sheet, slip, used, outcome)
        _mark(sheet, edition, specimen)


def _has_point_in_wrong_mold(sheet: Sheet) -> bool:
    """A mold of the wrong size explains why its point is out of line, better than any slip in its masses."""
    return any(each.code == "wrong-mold" and each.field.startswith(POINTS.name) for each in sheet.answer.deviations)


def _is_sand_with_no_peak(sheet: Sheet, edition: Edition, used: list[Specimen]) -> bool:
    """The search expects a rounded curve of two limbs, which a free-draining soil need not have."""
    points = [specimen.point for specimen in used]
    if not has_sands_curve(sheet, edition, merge_repeats(points)):
        return False
    try:
        peak_of(points)
    except NoPeak:
        return True
    return False


def _doubt_tins(sheet: Sheet, edition: Edition, used: list[Specimen]) -> tuple[Sheet, list[Specimen]]:
    """Query each pair of tins that disagree. Give the sheet as it would be if they agreed, and their points."""
    mended = sheet
    doubted = []
    for row in sheet.rows(POINTS.name):
        findings = len(sheet.answer.findings)
        mend = doubt_two_tins(row, used)
        if mend:
            mended = mended.trial_with(mend.field, mend.meant)
            _hold_back_advice(sheet, mended.work_out(), row)
        if len(sheet.answer.findings) > findings:
            doubted += [specimen for specimen in used if specimen.row is row]
    for specimen in doubted:
        _mark(sheet, edition, specimen)
    return mended, doubted


def _readings(sheet: Sheet, used: list[Specimen]) -> "Readings":
    from standards.compaction.slip_search import Readings

    positions = {specimen.row.position for specimen in used}
    gravity = sheet.number("specific_gravity")
    return Readings(
        points=tuple(_typed_in(row) for row in sheet.rows(POINTS.name) if row.position in positions),
        mold_mass=float(sheet.number("mold_mass") or 0),
        mold_volume=float(sheet.number("mold_volume") or 0),
        specific_gravity=float(gravity) if gravity else None,
    )


def _typed_in(row: Row) -> tuple["Typed", ...]:
    """List what the point is worked out from. The row must be of a sheet that has been worked out."""
    from standards.compaction.slip_search import Typed

    names = ["dry_density" if row.given("dry_density") else "mold_and_specimen"]
    if has_own_mold(row) and not row.given("dry_density"):
        names += ["mold_mass", "mold_volume"]
    typed = []
    if holds_soil(row, SECOND_TIN):
        typed.append(Typed("water_content", Decimal(row.cells["water_content"].value), 1.0, is_fixed=True))
    else:
        names += ["water_content"] if row.given("water_content") else TIN_NAMES
    for name in names:
        number = row.as_typed(name)
        if number is not None:
            is_fixed = name == "mold_volume" or row.field(name) in row.sheet.supplied
            typed.append(Typed(name, number, _size(row, name), row.was_keyed(name), is_fixed))
    return tuple(typed)


def _size(row: Row, name: str) -> float:
    """The size of the unit that a reading was typed in, in its base unit."""
    typed = row.as_typed(name)
    return float((row.number(name) or Decimal(0)) / typed) if typed else 1.0


def _hold_back_advice(sheet: Sheet, mended: Answer, row: Row) -> None:
    """A finding that the mended sheet does not have still stands, but its advice would send someone the wrong way."""
    remaining = {finding.code for finding in mended.findings}
    findings = sheet.answer.findings
    for place, each in enumerate(findings):
        if each.code not in remaining and each not in sheet.answer.suspects:
            advice = f"A slip in {in_sentence(row.label)} would explain this."
            findings[place] = Finding.of(each.level, each.code, each.field, each.statement, advice, each.clause)


def _raise(sheet: Sheet, slip: "Slip", used: list[Specimen], mended: Answer) -> None:
    row = used[slip.place].row
    reading = POINTS.readings[slip.reading]
    assert isinstance(reading, Number)
    unit = reading.symbol(sheet.units)
    would_fit = f"{slip.meant:f} {unit} in place of {row.as_typed(slip.reading):f}"
    if not slip.is_one_key:
        would_fit = f"about {would_fit}"
    why = f"{row.label} is out of line with the other points. It would fit with {would_fit} as its "
    why += f"{in_sentence(reading.label)}"
    if mended.results:
        why += f", and the peak would be {mended.results['max_dry_unit_weight']}"
        why += f" at {mended.results['optimum_water_content']}"
    field = row.field(slip.reading)
    advice = "Check it against the bench."
    if not slip.is_reading_sure:
        field = row.path
        advice = "Check all of this point's readings against the bench."
    if slip.runner_up is not None:
        advice += f" If that finds nothing, check {in_sentence(used[slip.runner_up].row.label)}."
    sheet.suspect(field, f"{why}.", advice)


def _mark(sheet: Sheet, edition: Edition, specimen: Specimen) -> None:
    if sheet.answer.chart is None:
        return
    factor = edition.unit_weight_factor.of(sheet.units)
    x = round(float(specimen.point.water_content), 3)
    y = round(float(specimen.point.density * factor), 3)
    name = f"Check {in_sentence(specimen.row.label)}"
    sheet.answer.chart.series.append(Series(name=name, style="suspect", x=[x], y=[y]))
