"""How far the peak depends on the choice of fit and on any one point, for the reviewer.

Some trials move the peak of any curve, however good. They are shown, but they do not make a peak sensitive.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from standards.answer import Analysis, Variant
from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.fits import FITS, NoPeak, Point, peak_of
from standards.compaction.peak import BY_HAND, fit_curve
from standards.compaction.specimens import Specimen, reduce_specimens
from standards.sheet import Sheet

# The widest single-operator ranges of D698 Table 3. A smaller shift is within the test's own scatter.
WATER_RANGE = Decimal("0.9")  # %
WEIGHT_RANGE = Decimal("1.3")  # lbf/ft³
NUDGE = Decimal("0.3")  # lbf/ft³, our own: about 5 g in the 4 in. mold, which a straightedge can leave or take
MAXIMUM = "max_dry_unit_weight"
OPTIMUM = "optimum_water_content"
FITS_THAT_READ_LOW = ("quadratic", "cubic")


class _Trial(NamedTuple):
    label: str
    points: list[Point]
    fit: str
    is_chosen: bool = False
    expected: str = ""  # why this trial would move the peak of a good curve too


def analyse(edition: Edition, sheet: Sheet) -> Analysis | None:
    specimens = reduce_specimens(sheet, edition)
    fitted = fit_curve(sheet, edition, specimens)
    peak = fitted.peak
    if peak is None:
        return None
    trials = [*_other_fits(sheet, fitted.used), *_other_points(sheet, specimens, peak)]
    # A flat top shows itself when one point is nudged. Only the nudge that matters is listed.
    nudges = (trial for trial in _nudges(sheet, edition, fitted.used) if _is_far(edition, _peak(trial), peak))
    if not sheet.given(*BY_HAND) and (nudge := next(nudges, None)):
        trials.append(nudge)
    variants = [_variant(sheet, edition, trial, peak) for trial in trials]
    telling = [trial.label for trial in trials if not trial.expected and _is_far(edition, _peak(trial), peak)]
    return Analysis(summary=_summary(telling), sensitive=bool(telling), variants=variants)


def _points(specimens: Iterable[Specimen]) -> list[Point]:
    return [specimen.point for specimen in specimens]


def _other_fits(sheet: Sheet, used: list[Specimen]) -> Iterator[_Trial]:
    for name, fit in FITS.items():
        is_chosen = name == sheet.text("fit") and not sheet.given(*BY_HAND)
        expected = "Least squares tends to read low" if name in FITS_THAT_READ_LOW else ""
        yield _Trial(fit.name, _points(used), name, is_chosen, expected)


def _other_points(sheet: Sheet, specimens: list[Specimen], peak: Point) -> Iterator[_Trial]:
    """The nearest point on each side of the optimum holds the peak up, so only the others should not matter."""
    fit = sheet.text("fit")
    used = [specimen for specimen in specimens if not specimen.left_out]
    by_water = sorted(used, key=lambda specimen: specimen.point)
    dry_side = [specimen for specimen in by_water if specimen.point.water_content <= peak.water_content]
    beside_peak = [*dry_side[-1:], *by_water[len(dry_side) :][:1]]
    for specimen in specimens:
        position = specimen.row.position
        if specimen.left_out:
            yield _Trial(f"With point {position} put back", [*_points(used), specimen.point], fit)
        else:
            others = _points(other for other in used if other is not specimen)
            expected = "Any curve moves without a point beside its peak" if specimen in beside_peak else ""
            yield _Trial(f"Without point {position}", others, fit, expected=expected)


def _nudges(sheet: Sheet, edition: Edition, used: list[Specimen]) -> Iterator[_Trial]:
    shift = NUDGE / edition.unit_weight_factor.inch_pound
    for specimen in used:
        others = _points(other for other in used if other is not specimen)
        for word, by in (("higher", shift), ("lower", -shift)):
            nudged = Point(specimen.point.water_content, specimen.point.density + by)
            yield _Trial(
                f"With point {specimen.row.position} {word} by {NUDGE} lbf/ft³", [*others, nudged], sheet.text("fit")
            )


def _peak(trial: _Trial) -> Point | None:
    try:
        return peak_of(trial.points, trial.fit)
    except NoPeak:
        return None


def _is_far(edition: Edition, other: Point | None, peak: Point) -> bool:
    if other is None:
        return False
    water_is_far = abs(other.water_content - peak.water_content) > WATER_RANGE
    return water_is_far or abs(edition.in_pounds(other.density - peak.density)) > WEIGHT_RANGE


def _variant(sheet: Sheet, edition: Edition, trial: _Trial, peak: Point) -> Variant:
    try:
        other = peak_of(trial.points, trial.fit)
    except NoPeak as no_peak:
        return Variant(label=trial.label, note="No peak inside the range" if no_peak.side else "Too few points")
    factor = edition.unit_weight_factor.of(sheet.units)
    results = {
        MAXIMUM: sheet.shown(sheet.method.outputs[MAXIMUM], equations.unit_weight(other.density, factor)),
        OPTIMUM: sheet.shown(sheet.method.outputs[OPTIMUM], other.water_content),
    }
    differences = {name: Decimal(value.value) - Decimal(sheet.cells[name].value) for name, value in results.items()}
    variant = Variant(
        label=trial.label,
        chosen=trial.is_chosen,
        results=results,
        differences={name: _signed(change) for name, change in differences.items()},
    )
    if _is_far(edition, other, peak):
        variant.note = trial.expected or "Beyond the single-operator range"
        variant.expected = bool(trial.expected)
    return variant


def _signed(change: Decimal) -> str:
    if change == 0:
        return f"{abs(change):f}"
    return f"{change:+f}"


def _summary(telling: list[str]) -> str:
    limits = f"D698's single-operator range ({WEIGHT_RANGE} lbf/ft³ and {WATER_RANGE} %)"
    if not telling:
        return f"No trial that a good curve withstands moves the peak beyond {limits}."
    return f"These move the peak beyond {limits}: {'; '.join(telling)}."
