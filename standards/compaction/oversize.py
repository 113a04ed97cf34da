"""Correcting the peak for the coarse particles that were sieved off (D4718, by D698 1.4 and 11.1)."""

from decimal import Decimal

from standards.calibrations.fitness import measure
from standards.compaction import equations
from standards.compaction.edition import Edition, Procedure, Sieve
from standards.compaction.fits import Point
from standards.compaction.gradation import FRACTIONS, OVERSIZE_WATER, Share, is_weighed, shares_of
from standards.compaction.readings import UNIT_WEIGHT
from standards.declaration import Number, Output, ResultLink, Section
from standards.families import COARSE_AGGREGATE, COMBINED_GRAVITY
from standards.rounding import TENTH, plain
from standards.sheet import Sheet

NEGLIGIBLE = Decimal(5)  # % of oversize that needs no correction, D698 1.4
WATER_DENSITY = equations.WATER_DENSITY
_GRAVITY = "oversize_specific_gravity"
_WATER = OVERSIZE_WATER.name
INPUTS = (_GRAVITY, _WATER)

OVERSIZE = Section(
    "Oversize correction and masses",
    (
        ResultLink(
            "oversize_test",
            "Specific gravity from",
            {
                COARSE_AGGREGATE.name: lambda test, own: {_GRAVITY: test["relative_density_od"]},
                COMBINED_GRAVITY.name: lambda test, own: {_GRAVITY: test.get("coarse_specific_gravity")},
            },
        ),
        Number(_GRAVITY, "Oversize specific gravity", "", "1", "5", help="Bulk, on the oven-dry basis"),
        *FRACTIONS,
    ),
    folded=True,
)


def corrected_results(edition: Edition) -> tuple[Output, ...]:
    maximum = edition.maximum_rounding
    optimum = edition.optimum_rounding
    return (
        Output("corrected_max_dry_unit_weight", "Corrected maximum", UNIT_WEIGHT, maximum, key=True, short="corrected"),
        Output("corrected_optimum_water_content", "Corrected optimum", "%", optimum, key=True),
        Output("corrected_max_dry_density", "Corrected dry density", edition.density_unit, edition.density_rounding),
        Output("oversize_fraction", "Oversize fraction Pc", "%", TENTH),
    )


def check_oversize(sheet: Sheet, procedure: Procedure, edition: Edition | None = None) -> None:
    sieve = procedure.sieve
    share = shares_of(sheet, sieve).get(sieve)
    judged = share.percent if share else None
    if edition and share:
        judged = edition.as_judged(share.percent, NEGLIGIBLE)
    measure(sheet, sieved_off=judged, correctable=sieve.correctable, sieve=sieve.name)
    is_corrected = _ask_for_correction(sheet, sieve)
    if share is None or judged is None:
        return
    if is_corrected:
        if sieve.correctable is not None and judged > sieve.correctable:
            shown = share.shown_beyond(sieve.correctable)
            message = f"The correction holds up to {sieve.correctable} % on {sieve.name}, and this soil has {shown} %."
            sheet.deviation("oversize-beyond-correction", "D4718", share.field, message)
    elif judged > NEGLIGIBLE:
        message = (
            f"{share.shown_beyond(NEGLIGIBLE)} % was sieved off on {sieve.name} and the peak is not corrected for it, "
            "so a field density test must be corrected by D4718."
        )
        sheet.note("oversize-not-corrected", "1.4", _GRAVITY, message, "Give the oversize's values to correct it here.")
    else:
        sheet.remark("Oversize", f"{share} %, so no correction is needed")


def _ask_for_correction(sheet: Sheet, sieve: Sieve) -> bool:
    """Say whether a correction is wanted, and ask for what it lacks.

    Where the fractions were weighed, the oversize's water content may be there only to give its dry mass.
    """
    if is_weighed(sheet):
        is_wanted = sheet.given(_GRAVITY)
        needed = [_WATER]
        if any(finding.field == _WATER for finding in sheet.answer.errors):
            needed = []
    else:
        is_wanted = sheet.given(*INPUTS)
        needed = [*INPUTS, sieve.reading]
    if is_wanted:
        for name in needed:
            sheet.needed_for_result(name)
    return is_wanted


def correct_peak(sheet: Sheet, edition: Edition, procedure: Procedure, peak: Point) -> None:
    """Give the peak of the whole soil, with its oversize put back (D698 11.1)."""
    share = shares_of(sheet, procedure.sieve).get(procedure.sieve)
    gravity = sheet.number(_GRAVITY)
    water = sheet.number(_WATER)
    if share is None or gravity is None or water is None:
        return
    coarse = share.percent / 100
    fine = 1 - coarse
    factor = edition.unit_weight_factor.of(sheet.units)
    density = equations.corrected_density(peak.density, coarse, gravity)
    unit_weight = equations.unit_weight(density, factor)
    optimum = equations.corrected_water_content(peak.water_content, coarse, water)
    if not share.formula:
        sheet.put_number("oversize_fraction", share.percent, f"Retained on {procedure.sieve.name}", "3.2.1")
    formula = f"1 / ({plain(fine)} / {plain(peak.density)} + {plain(coarse)} / ({WATER_DENSITY} × {gravity:f}))"
    sheet.put_number("corrected_max_dry_density", density, formula, "D4718")
    sheet.put_number("corrected_max_dry_unit_weight", unit_weight, f"{factor} × {plain(density)}", "D4718")
    formula = f"{plain(fine)} × {plain(peak.water_content)} + {plain(coarse)} × {water:f}"
    sheet.put_number("corrected_optimum_water_content", optimum, formula, "D4718")
    _say_what_each_peak_is_of(sheet, procedure, share)


def _say_what_each_peak_is_of(sheet: Sheet, procedure: Procedure, share: Share) -> None:
    sieve = procedure.sieve.name
    for name in ("max_dry_unit_weight", "optimum_water_content"):
        sheet.answer.scopes[name] = f"passing {sieve}"
        sheet.answer.scopes[f"corrected_{name}"] = "whole material"
    sheet.remark(
        "Oversize",
        f"Corrected by D4718 for {share} % retained on {sieve}, so the corrected values are those of the whole "
        "material. The curve and its own peak are those of the soil that passes that sieve",
    )
