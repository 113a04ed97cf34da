"""Comparing what an instrument shows with a reference, against the lab's own tolerance."""

from decimal import Decimal

from standards.calibrations import equations
from standards.calibrations.fitness import conclude
from standards.declaration import Number, Output, Table
from standards.rounding import EXACT, plain, settled
from standards.sheet import Sheet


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
        Output("allowed", "Allowed", unit, EXACT),
    )
    return Table("comparisons", "Comparisons", "Check", lines, count=4, most=20)


def compare(sheet: Sheet, code: str, unit: str) -> None:
    """Judge every comparison. `code` names the deviation for an instrument that is out of tolerance."""
    sheet.needed_for_result("comparisons")
    if not sheet.given("tolerance_percent"):
        sheet.needed_for_result("tolerance")
    fixed = sheet.number("tolerance") or Decimal(0)
    percent = sheet.number("tolerance_percent") or Decimal(0)
    errors = []
    outside = []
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
    if sheet.has_errors:
        return
    formula = f"The largest of {', '.join(f'|{error:f}|' for error in errors)}"
    sheet.put_number("largest_error", max(map(abs, errors)), formula, "Tolerance", unit=unit)
    if outside:
        message = f"It is outside the tolerance: {'; '.join(outside)}. Adjust or repair it, and check it again."
        sheet.deviation(code, "", "", message)
        conclude(sheet, fit_for=[])
    else:
        sheet.passed("", "Within the tolerance at every reference")
        conclude(sheet, fit_for=["use"])
