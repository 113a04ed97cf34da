"""Whether the method, the mold and the rammer suit each other and the soil."""

from decimal import Decimal
from itertools import combinations

from standards.calibrations.mold_limits import NOMINAL_VOLUME, SIZES
from standards.compaction.edition import SIEVES, Edition, Procedure, Sieve
from standards.sheet import Sheet


def retained(sheet: Sheet) -> dict[Sieve, Decimal]:
    """The cumulative percentages that were given, finest sieve first."""
    shares = {}
    for sieve in SIEVES:
        if sieve.reading in sheet.method.entries:
            share = sheet.number(sieve.reading)
            if share is not None:
                shares[sieve] = share
    return shares


def chosen_procedure(sheet: Sheet, edition: Edition) -> Procedure | None:
    sheet.needed_for_result("procedure")
    procedure = edition.procedures.get(sheet.text("procedure"))
    if procedure:
        sheet.needed_to_submit(procedure.sieve.reading)
        sheet.remark("Compaction", f"{SIZES[procedure.mold]} mold, {edition.layers} layers of {procedure.blows} blows")
        _check_gradation(sheet, edition, procedure)
        _check_mold(sheet, edition, procedure)
    return procedure


def _excess(edition: Edition, procedure: Procedure, shares: dict[Sieve, Decimal]) -> Sieve | None:
    """The sieve that rules a procedure out. What a coarser sieve holds, the procedure's own holds too."""
    coarser = SIEVES[SIEVES.index(procedure.sieve) :]
    most = procedure.most_retained
    return next((sieve for sieve in coarser if sieve in shares and edition.as_judged(shares[sieve], most) > most), None)


def _check_gradation(sheet: Sheet, edition: Edition, procedure: Procedure) -> None:
    shares = retained(sheet)
    letter = sheet.text("procedure")
    for finer, coarser in combinations(shares, 2):
        if shares[coarser] > shares[finer]:
            sheet.impossible(coarser.reading, f"this is more than on {finer.name}. Give cumulative percentages.")
            return
    sieve = _excess(edition, procedure, shares)
    if sieve is None:
        if procedure.sieve in shares:
            sheet.passed(procedure.clause, f"The gradation suits Method {letter}")
        return
    sheet.deviation(
        "wrong-procedure",
        procedure.clause,
        "procedure",
        f"{shares[sieve]:f} % is retained on {sieve.name}, and Method {letter} allows {procedure.most_retained} %.",
        f"{_advice(edition, shares)}.",
    )


def _advice(edition: Edition, shares: dict[Sieve, Decimal]) -> str:
    """Name the first method that the gradation does not rule out. The caller adds the full stop."""
    for letter, procedure in edition.procedures.items():
        if _excess(edition, procedure, shares) is not None:
            continue
        if procedure.sieve in shares:
            return f"Use Method {letter}"
        sieve = procedure.sieve.name.rstrip(".")
        return f"Use Method {letter}, if at most {procedure.most_retained} % is retained on {sieve}"
    return "The soil is too coarse for any method of this standard"


def _check_mold(sheet: Sheet, edition: Edition, procedure: Procedure) -> None:
    field = "mold" if sheet.given("mold") else "mold_volume"
    volume = sheet.number("mold_volume")
    if volume is not None:
        size = min(NOMINAL_VOLUME, key=lambda name: abs(NOMINAL_VOLUME[name] - volume))
        if size != procedure.mold:
            message = (
                f"Method {sheet.text('procedure')} uses the {SIZES[procedure.mold]} mold, not the {SIZES[size]} one."
            )
            sheet.deviation("wrong-mold", procedure.clause, field, message)
        else:
            limit = edition.molds.sizes[size].volume
            faults = limit.fault("The mold's volume", edition.as_judged(volume, Decimal(limit.nominal)))
            if faults:
                sheet.deviation(edition.molds.code, edition.molds.clause, field, f"{faults[0]}.", "Use another mold.")
    if sheet.text("rammer_type") == "sector" and procedure.mold != "6in" and edition.sector_clause:
        message = "The rammer has a sector face, which is for the 6 in. mold only."
        sheet.deviation("wrong-rammer", edition.sector_clause, "rammer", message, "Use one with a circular face.")
    if sheet.flag("base_plate") and sheet.text("mold_base_plate") == "off":
        message = "The base plate stayed on, but the mold was calibrated without it."
        advice = "Calibrate it with the plate."
        sheet.deviation("base-plate-not-calibrated", "D698 10.4.7", "base_plate", message, advice)
