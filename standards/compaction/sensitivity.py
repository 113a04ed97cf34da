"""How far the peak depends on the choice of fit and on any one point, for the reviewer."""

from decimal import Decimal

from standards.answer import Analysis, Variant
from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.fits import FITS, NoPeak, peak_of
from standards.compaction.peak import BY_HAND, fit_curve
from standards.compaction.specimens import Specimen, reduce_specimens
from standards.sheet import Sheet

# The widest single-operator ranges of D698 Table 3. A smaller shift is within the test's own scatter.
WATER_RANGE = Decimal("0.9")  # %
WEIGHT_RANGE = Decimal("1.3")  # lbf/ft³
MAXIMUM = "max_dry_unit_weight"
OPTIMUM = "optimum_water_content"


def analyse(edition: Edition, sheet: Sheet) -> Analysis | None:
    specimens = reduce_specimens(sheet, edition)
    fitted = fit_curve(sheet, edition, specimens)
    if fitted.peak is None:
        return None
    peak = fitted.peak
    chosen = sheet.text("fit")
    factor = edition.unit_weight_factor.of(sheet.units)
    far: list[str] = []

    def variant(label: str, used: list[Specimen], fit: str) -> Variant:
        try:
            other = peak_of((specimen.point for specimen in used), fit)
        except NoPeak as no_peak:
            return Variant(label=label, note="No peak inside the range" if no_peak.side else "Too few points")
        results = {
            MAXIMUM: sheet.shown(sheet.method.outputs[MAXIMUM], equations.unit_weight(other.density, factor)),
            OPTIMUM: sheet.shown(sheet.method.outputs[OPTIMUM], other.water_content),
        }
        differences = {name: Decimal(value.value) - Decimal(sheet.cells[name].value) for name, value in results.items()}
        is_far = (
            abs(other.water_content - peak.water_content) > WATER_RANGE
            or abs(edition.in_pounds(other.density - peak.density)) > WEIGHT_RANGE
        )
        if is_far:
            far.append(label)
        return Variant(
            label=label,
            chosen=used is fitted.used and fit == chosen and not sheet.given(*BY_HAND),
            results=results,
            differences={name: _signed(change) for name, change in differences.items()},
            note="Beyond the single-operator range" if is_far else "",
        )

    variants = [variant(fit.name, fitted.used, name) for name, fit in FITS.items()]
    for specimen in specimens:
        if specimen.left_out:
            variants.append(variant(f"With point {specimen.row.position} put back", [*fitted.used, specimen], chosen))
        else:
            others = [other for other in fitted.used if other is not specimen]
            variants.append(variant(f"Without point {specimen.row.position}", others, chosen))
    return Analysis(summary=_summary(variants, len(far)), sensitive=bool(far), variants=variants)


def _signed(change: Decimal) -> str:
    if change == 0:
        return f"{abs(change):f}"
    return f"{change:+f}"


def _summary(variants: list[Variant], far: int) -> str:
    limits = f"D698's single-operator range ({WEIGHT_RANGE} lbf/ft³ and {WATER_RANGE} %)"
    if far == 0:
        summary = f"No trial moves the peak beyond {limits}."
    elif far == 1:
        summary = f"1 of {len(variants)} trials moves the peak beyond {limits}."
    else:
        summary = f"{far} of {len(variants)} trials move the peak beyond {limits}."
    lost = len([variant for variant in variants if not variant.results])
    if lost == 1:
        summary += " 1 trial gives no peak."
    elif lost > 1:
        summary += f" {lost} trials give no peak."
    return summary
