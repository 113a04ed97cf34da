"""A calibration's verdict. One that fails still gives its results: it is the evidence."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from standards.sheet import Sheet

UNSOUND = "unsound"  # in `measured`, why the calibration's own trials are no good


def number(measured: Mapping[str, str], name: str) -> Decimal | None:
    """Read back a number that `measure` kept, if it was measured."""
    if name not in measured:
        return None
    return Decimal(measured[name])


def measure(sheet: Sheet, **values: Decimal | str | None) -> None:
    """Keep values, unrounded, for the equipment gate to judge."""
    for name, value in values.items():
        if isinstance(value, Decimal):
            sheet.answer.measured[name] = f"{value:f}"
        elif value:
            sheet.answer.measured[name] = value


def fit(sheet: Sheet, standard: str, clause: str) -> str:
    """Record that the item is fit for a standard, and give that standard's name for `conclude`."""
    sheet.passed(clause, f"Fit for {standard}")
    return standard


def unfit(
    sheet: Sheet, standard: str, code: str, clause: str, faults: list[str], fit_for: Sequence[str] = (), field: str = ""
) -> None:
    """Record that the item is unfit for a standard. That is only a note while it is `fit_for` another."""
    statement = f"It is not fit for {standard}: {'; '.join(faults).rstrip('.')}."
    if fit_for:
        sheet.note(code, clause, field, statement)
    else:
        sheet.deviation(code, clause, field, statement, "Repair or replace it.")


def discredit(sheet: Sheet, reason: str) -> None:
    """Record that the calibration's trials disagree or are too few, so that it supplies no value to a test."""
    sheet.answer.measured.setdefault(UNSOUND, reason)


def is_discredited(sheet: Sheet) -> bool:
    return UNSOUND in sheet.answer.measured


def conclude(sheet: Sheet, fit_for: list[str]) -> None:
    """Record what the item is fit for. A calibration has failed when that is nothing."""
    sheet.answer.measured["fit_for"] = ", ".join(fit_for)
