"""Comparing what an instrument shows with a reference, against the lab's own tolerance."""

from decimal import Decimal

from standards.calibrations import equations
from standards.calibrations.fitness import conclude
from standards.calibrations.odd_one_out import LEAST_TO_OUTVOTE, Outcome, doubt_row, slips_in, unconfirmed
from standards.declaration import Number, Output, Table
from standards.rounding import EXACT, plain, settled
from standards.sheet import Row, Sheet

FAR_OUT = 3  # times the tolerance, beyond which one error among good ones is likely a slip. It is our own limit.


def tolerances(unit: str) -> tuple[Number, Number]:
    return (
        Number("tolerance", "Tolerance", unit, "0", "100000"),
        Number("tolerance_percent", "Or, of the reference", "%", "0", "50", help="The larger applies"),
    )


def comparisons(unit: str, low: str, high: str) -> Table:
    lines = (
        Number("reference", "Reference", unit, low, high),
        Number("indicated", "Shown or measured", unit, low, high),
        Output("error", "Error", unit, EXACT, key=True),
        Output("allowed", "Lab's tolerance", unit, EXACT),
    )
    return Table("comparisons", "Comparisons", "Check", lines, count=4, most=20)


def compare(sheet: Sheet, code: str, unit: str, *, doubts_slips: bool = False) -> None:
    """Judge every comparison. `code` names the deviation for an instrument that is out of tolerance.

    A balance's check looks for slips in its own way, and does not ask for that here.
    """
    sheet.needed_for_result("comparisons")
    if not sheet.given("tolerance_percent"):
        sheet.needed_for_result("tolerance")
    fixed = sheet.number("tolerance") or Decimal(0)
    percent = sheet.number("tolerance_percent") or Decimal(0)
    errors = []
    outside = []
    doubts = []
    for row in sheet.rows("comparisons"):
        reference = row.needed_number("reference")
        indicated = row.needed_number("indicated")
        if reference is None or indicated is None:
            continue
        error = indicated - reference
        allowed = equations.allowed_error(reference=reference, fixed=fixed, percent=percent)
        errors.append(error)
        row.put_number("error", error, f"{plain(indicated, 12)} − {plain(reference, 12)}", "Tolerance", unit=unit)
        formula = f"The larger of {fixed:f} and {percent:f} % of {abs(reference):f}"
        row.put_number("allowed", allowed, formula, "Tolerance", unit=unit)
        if abs(error) > settled(allowed):
            outside.append(f"{error:+f} {unit} at {reference:f} {unit}")
            doubts.append((row, allowed))
    if outside:
        statement = f"It is outside the lab's tolerance: {'; '.join(outside).rstrip('.')}."
        sheet.deviation(code, "", doubts[0][0].path, statement, "Adjust or repair it, and check it again.")
    if doubts_slips and len(doubts) == 1 and len(errors) >= LEAST_TO_OUTVOTE:
        _doubt(*doubts[0])
    if sheet.has_errors:
        return
    formula = f"The largest of {', '.join(f'|{error:f}|' for error in errors)}"
    sheet.put_number("largest_error", max(map(abs, errors)), formula, "Tolerance", unit=unit)
    if outside:
        conclude(sheet, fit_for=[])
    else:
        sheet.passed("", "Within the lab's tolerance at every reference")
        conclude(sheet, fit_for=["use"])


def _doubt(row: Row, allowed: Decimal) -> None:
    """Point at the only comparison that is out, if it is far out and one slip explains it."""
    reference = row.number("reference")
    indicated = row.number("indicated")
    assert reference is not None
    assert indicated is not None
    if abs(indicated - reference) <= FAR_OUT * allowed:
        return
    outcomes: dict[str, Outcome] = {
        "reference": lambda meant: indicated - meant,
        "indicated": lambda meant: meant - reference,
    }
    others = row.sheet.rows("comparisons")
    if slips := slips_in(row, unconfirmed(row, others, outcomes), expected=Decimal(0), slack=allowed):
        doubt_row(row, f"{row.label} is far out, and the others are within the tolerance.", slips)
