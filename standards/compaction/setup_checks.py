"""Whether the method, the mold and the rammer suit each other and the soil."""

from decimal import Decimal
from itertools import combinations

from standards.calibrations.mold_limits import NOMINAL_VOLUME, SIZES
from standards.compaction.edition import SIEVES, Edition, Procedure, Sieve
from standards.compaction.gradation import Share, is_weighed, shares_of, typed_shares, weigh_fractions
from standards.compaction.point_molds import has_own_mold
from standards.sheet import Row, Sheet


def retained(sheet: Sheet) -> dict[Sieve, Decimal]:
    """The cumulative percentages that were given, finest sieve first."""
    return {sieve: share.percent for sieve, share in typed_shares(sheet).items()}


def chosen_procedure(sheet: Sheet, edition: Edition) -> Procedure | None:
    sheet.needed_for_result("procedure")
    procedure = edition.procedures.get(sheet.text("procedure"))
    if procedure:
        if is_weighed(sheet):
            weigh_fractions(sheet, procedure.sieve)
        else:
            sheet.needed_to_submit(procedure.sieve.reading)
        sheet.remark("Compaction", f"{SIZES[procedure.mold]} mold, {edition.layers} layers of {procedure.blows} blows")
        _check_gradation(sheet, edition, procedure)
        holders = [sheet, *filter(has_own_mold, sheet.rows("points"))]
        for holder in holders:
            _check_mold(holder, edition, procedure)
        _check_rammer(sheet, edition, procedure)
        for holder in holders:
            _check_base_plate(holder)
    return procedure


def _excess(edition: Edition, procedure: Procedure, shares: dict[Sieve, Share]) -> Sieve | None:
    """The sieve that rules a procedure out. What a coarser sieve holds, the procedure's own holds too."""
    coarser = SIEVES[SIEVES.index(procedure.sieve) :]
    most = procedure.most_retained
    known = (sieve for sieve in coarser if sieve in shares)
    return next((sieve for sieve in known if edition.as_judged(shares[sieve].percent, most) > most), None)


def _check_gradation(sheet: Sheet, edition: Edition, procedure: Procedure) -> None:
    shares = shares_of(sheet, procedure.sieve)
    letter = sheet.text("procedure")
    for finer, coarser in combinations(shares, 2):
        if shares[coarser].exceeds(shares[finer]):
            _refuse_order(sheet, shares, finer, coarser)
            return
    sieve = _excess(edition, procedure, shares)
    if sieve is None:
        if procedure.sieve in shares:
            sheet.passed(procedure.clause, f"The gradation suits Method {letter}")
        return
    share = shares[sieve].shown_beyond(procedure.most_retained)
    sheet.deviation(
        "wrong-procedure",
        procedure.clause,
        "procedure",
        f"{share} % is retained on {sieve.name}, and Method {letter} allows {procedure.most_retained} %.",
        f"{_advice(edition, shares)}.",
    )


def _refuse_order(sheet: Sheet, shares: dict[Sieve, Share], finer: Sieve, coarser: Sieve) -> None:
    """A coarser sieve cannot retain more than a finer one. The error is on a percentage that was typed."""
    if shares[coarser].formula:
        fault = f"this is less than the {shares[coarser]} % that was weighed on {coarser.name.rstrip('.')}."
        sheet.impossible(finer.reading, f"{fault} Give cumulative percentages.")
    elif shares[finer].formula:
        fault = f"this is more than the {shares[finer]} % that was weighed on {finer.name.rstrip('.')}."
        sheet.impossible(coarser.reading, f"{fault} The oversize's mass includes all that is coarser.")
    else:
        sheet.impossible(coarser.reading, f"this is more than on {finer.name}. Give cumulative percentages.")


def _advice(edition: Edition, shares: dict[Sieve, Share]) -> str:
    """Name the first method that the gradation does not rule out. The caller adds the full stop."""
    for letter, procedure in edition.procedures.items():
        if _excess(edition, procedure, shares) is not None:
            continue
        if procedure.sieve in shares:
            return f"Use Method {letter}"
        sieve = procedure.sieve.name.rstrip(".")
        return f"Use Method {letter}, if at most {procedure.most_retained} % is retained on {sieve}"
    return "The soil is too coarse for any method of this standard"


def _check_mold(holder: Row, edition: Edition, procedure: Procedure) -> None:
    """`holder` is the sheet, or a point that has a mold of its own."""
    sheet = holder.sheet
    volume = holder.number("mold_volume")
    if volume is None:
        return
    field = holder.field("mold" if holder.given("mold") else "mold_volume")
    size = min(NOMINAL_VOLUME, key=lambda name: abs(NOMINAL_VOLUME[name] - volume))
    if size != procedure.mold:
        message = f"Method {sheet.text('procedure')} uses the {SIZES[procedure.mold]} mold, not the {SIZES[size]} one."
        sheet.deviation("wrong-mold", procedure.clause, field, _said_of(holder, message))
        return
    limit = edition.molds.sizes[size].volume
    faults = limit.fault("The mold's volume", edition.as_judged(volume, Decimal(limit.nominal)))
    if faults:
        message = _said_of(holder, f"{faults[0]}.")
        sheet.deviation(edition.molds.code, edition.molds.clause, field, message, "Use another mold.")


def _check_rammer(sheet: Sheet, edition: Edition, procedure: Procedure) -> None:
    if sheet.text("rammer_type") == "sector" and procedure.mold != "6in" and edition.sector_clause:
        message = "The rammer has a sector face, which is for the 6 in. mold only."
        sheet.deviation("wrong-rammer", edition.sector_clause, "rammer", message, "Use one with a circular face.")


def _check_base_plate(holder: Row) -> None:
    sheet = holder.sheet
    if sheet.flag("base_plate") and holder.text("mold_base_plate") == "off":
        field = "base_plate" if holder is sheet else holder.field("mold")
        message = _said_of(holder, "The base plate stayed on, but the mold was calibrated without it.")
        sheet.deviation("base-plate-not-calibrated", "D698 10.4.7", field, message, "Calibrate it with the plate.")


def _said_of(holder: Row, message: str) -> str:
    if holder is holder.sheet:
        return message
    return f"{holder.label} has another mold. {message}"
