"""A calibration's verdict. One that fails still gives its results: it is the evidence."""

from collections.abc import Mapping
from decimal import Decimal

from standards.sheet import Sheet


def number(measured: Mapping[str, str], name: str) -> Decimal | None:
    return Decimal(measured[name]) if name in measured else None


def measure(sheet: Sheet, **values: Decimal | str | None) -> None:
    """Keep values, unrounded, for the equipment gate to judge."""
    for name, value in values.items():
        if value is not None and value != "":
            sheet.answer.measured[name] = f"{value:f}" if isinstance(value, Decimal) else value


def fit(sheet: Sheet, standard: str, clause: str) -> str:
    sheet.passed(clause, f"Fit for {standard}")
    return standard


def unfit(sheet: Sheet, standard: str, code: str, clause: str, faults: list[str]) -> None:
    sheet.deviation(code, clause, "", f"Do not use it for {standard}: {'; '.join(faults).rstrip('.')}.")


def conclude(sheet: Sheet, fit_for: list[str]) -> None:
    """A calibration has failed when it leaves the item fit for nothing."""
    sheet.answer.measured["fit_for"] = ", ".join(fit_for)
