"""A tally for the accounts package: plain rows, with no headings between them and no total."""

from decimal import Decimal
from typing import Any

from django.http import FileResponse

from core.spreadsheets.exports import Columns, export
from samples.models import Project
from tests_app.tally.asking import EntriesForm
from tests_app.tally.periods import Period
from tests_app.tally.prices import Prices
from tests_app.tally.totals import Tally

PROJECT: Columns = {
    "Client": "project.client.name",
    "Project number": "project.number",
    "Project": "project.name",
    "Reference": "project.reference",
}


def by_method(form: str, tally: Tally) -> FileResponse:
    """Write a row for each project and method."""
    columns: Columns = {
        **PROJECT,
        "From": lambda line: tally.period.first,
        "To": lambda line: tally.period.last,
        "Method": "method.name",
        "Standard": "method.standard",
        "Count": "count",
    }
    if prices := tally.prices:
        columns = {**columns, "Price": "price", "Amount": "amount", "Currency": lambda line: prices.currency}
    return export(form, _file_name("tally", tally.project, tally.period), columns, tally.lines)


def by_test(form: str, asked: EntriesForm, prices: Prices | None) -> FileResponse:
    """Write a row for each test, or for each day of field shots."""
    columns: Columns = {
        **PROJECT,
        "Test": "number",
        "Revision": "revision",
        "Sample": "sample.number",
        "Sample's reference": "sample.client_reference",
        "Location": "sample.location",
        "Tested": "performed_on",
        "Signed": "counted_at",
        "Method": "declaration.name",
        "Standard": "declaration.standard",
        "Count": "quantity",
    }
    if prices and not asked.wants_withdrawn:
        columns = {**columns, **_amount_columns(prices)}
    stem = "tally-withdrawn" if asked.wants_withdrawn else "tally-tests"
    return export(form, _file_name(stem, asked.asked()["project"], asked.period), columns, asked.entries())


def _amount_columns(prices: Prices) -> Columns:
    def price(entry: Any) -> Decimal | None:
        return prices.of(entry.project_id, entry.method)

    def amount(entry: Any) -> Decimal | None:
        each = price(entry)
        return None if each is None else each * int(entry.quantity)

    return {"Price": price, "Amount": amount, "Currency": lambda entry: prices.currency}


def _file_name(stem: str, project: Project | None, period: Period) -> str:
    parts = [stem]
    if project:
        parts.append(project.number)
    if period.first:
        parts.append(f"from-{period.first}")
    if period.last:
        parts.append(f"to-{period.last}")
    return "-".join(parts)
