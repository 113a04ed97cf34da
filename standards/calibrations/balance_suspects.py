"""Likely slips in the check of a balance. Every limit here is our own."""

from decimal import Decimal

from standards.calibrations import equations
from standards.replicates import Numbers, closeness, numbers_in, places_in, point_at, slips_in
from standards.sheet import Row, Sheet

READINGS = ("reference", "indicated")
BEYOND_DRIFT = 3  # times the error that is allowed, or that the other loads would lead one to expect
ROUND_DIGITS = 2  # significant digits, which most reference masses do not exceed
ROUND_ODDS = 20  # that a reference mass is such a round number
LOOSEST_STEPS = 50  # of the readability, in a fixed tolerance
LOOSEST_SHARE = Decimal("0.001")  # of the capacity, in a fixed tolerance
LOOSEST_PERCENT = Decimal(1)  # of the reference
LEAST_ERRORS = 2  # loads that are off, which would have shown the last digit if there were one


def doubt_check(sheet: Sheet) -> None:
    checks = {row: numbers_in(row, READINGS) for row in sheet.rows("comparisons")}
    checks = {row: check for row, check in checks.items() if len(check) == len(READINGS)}
    if sheet.number("tolerance") is not None or sheet.number("tolerance_percent") is not None:
        for row, check in checks.items():
            _doubt_load(row, check, [other for each, other in checks.items() if each is not row])
    if not sheet.answer.suspects:
        _doubt_readability(sheet, list(checks.values()))
    _doubt_tolerance(sheet)


def _error(check: Numbers) -> Decimal:
    return check["indicated"] - check["reference"]


def _allowed(sheet: Sheet, check: Numbers) -> Decimal:
    fixed = sheet.number("tolerance") or Decimal(0)
    percent = sheet.number("tolerance_percent") or Decimal(0)
    return equations.allowed_error(reference=check["reference"], fixed=fixed, percent=percent)


def _doubt_load(row: Row, check: Numbers, others: list[Numbers]) -> None:
    """A balance that has drifted is off at its other loads too, in proportion. A slip stands alone."""
    sheet = row.sheet
    if any(f"{finding.field}.".startswith(f"{row.path}.") for finding in sheet.answer.suspects):
        return
    shares = [abs(_error(other)) / other["reference"] for other in others if other["reference"]]
    expected = min(shares, default=Decimal(0)) * check["reference"]
    if abs(_error(check)) <= BEYOND_DRIFT * max(_allowed(sheet, check), expected):
        return
    if others and all(abs(_error(other)) > _allowed(sheet, other) for other in others):
        return

    def fit(mended: Numbers) -> float:
        allowed = _allowed(sheet, mended)
        if abs(_error(mended)) > allowed:
            return 0
        weight = closeness(_error(mended), 2 * allowed) if allowed else 1
        if len(mended["reference"].normalize().as_tuple().digits) <= ROUND_DIGITS:
            return ROUND_ODDS * weight
        return weight

    if slips := slips_in(row, READINGS, fit):
        why = f"{row.label} is {abs(_error(check)):f} g off, which is far more than a balance drifts at one load."
        point_at(sheet, slips, why, row.path)


def _doubt_readability(sheet: Sheet, checks: list[Numbers]) -> None:
    readability = sheet.number("readability")
    if readability is None:
        return
    step = Decimal(1).scaleb(-places_in(readability.normalize()))
    shown = [check["indicated"] for check in checks]
    finer = [each for each in shown if each % step]
    errors = [check for check in checks if _error(check)]
    if finer:
        sheet.suspect("readability", f"A balance that reads to {readability:f} g cannot show {finer[0]:f} g.")
    elif len(errors) >= LEAST_ERRORS and max(map(places_in, shown)) < places_in(step):
        sheet.suspect("readability", f"The balance is said to read to {readability:f} g, and no reading is so fine.")


def _doubt_tolerance(sheet: Sheet) -> None:
    readability = sheet.number("readability")
    capacity = sheet.number("capacity")
    fixed = sheet.number("tolerance")
    percent = sheet.number("tolerance_percent")
    if fixed and readability and capacity and fixed > max(LOOSEST_STEPS * readability, LOOSEST_SHARE * capacity):
        why = f"A tolerance of {fixed:f} g is very wide for a balance that reads to {readability:f} g."
        sheet.suspect("tolerance", why, "Check it against the lab's procedure.")
    if percent and percent > LOOSEST_PERCENT:
        why = f"A tolerance of {percent:f} % is very wide for a balance."
        sheet.suspect("tolerance_percent", why, "Check it against the lab's procedure.")
