"""What the lists of tests and of impact reviews export."""

from decimal import Decimal
from functools import partial
from typing import Any

from django.db.models import QuerySet

from core.spreadsheets.exports import Columns, number
from samples.columns import depth_in
from standards.answer import number_in
from standards.declaration import Method, Output
from standards.registry import METHODS
from standards.units import Units
from tests_app.models import LabTest
from tests_app.signed_details import SignedDetails

RECORDS: Columns = {
    "Number": "number",
    "Revision": "revision",
    "Method": "declaration.name",
    "Standard": "declaration.standard",
    "Status": "get_status_display",
    "Tested on": "performed_on",
    "By": "author.name",
    "Result": "headline",
}
REVIEW_QUEUE: Columns = {**RECORDS, "Submitted": "submitted_at", "Reason for deviations": "deviation_reason"}
SCHEDULE: Columns = {
    "Break on": "due_on",
    "Test": "number",
    "Study": "study.number",
    "Sample": "sample.number",
    "Specimens": lambda test: ", ".join(row.get("label", "") for row in test.readings.get("specimens", ())),
}
FAILURES: Columns = {
    "Test": "label",
    "Tested on": "test.performed_on",
    "Status": "test.get_status_display",
    "Location": "location",
    "Lift": "lift",
    "Specification": "specification",
    "Compaction (%)": number("compaction"),
    "From optimum (%)": number("from_optimum"),
    "Result": "verdict",
    "Retest of": "retest_of",
    "Under review": "test.under_review",
}
IMPACT_REVIEWS: Columns = {
    "Number": "number",
    "Opened": "created_at",
    "Item": "item.number",
    "Calibration": "calibration",
    "Cause": "get_cause_display",
    "Closed": "closed_at",
    "Statement": "statement",
}
# Programs find a column by its heading, so a result whose label is reworded keeps the words that it was released with.
_RELEASED_LABELS = {
    ("d854-02", "average_specific_gravity"): "Average, with the gravel",
    ("d854-02", "coarse_specific_gravity_20"): "Gravel at 20 °C",
    ("c127-04", "relative_density_od"): "Relative density, OD",
    ("c127-04", "relative_density_ssd"): "Relative density, SSD",
    ("c127-04", "density_od"): "Density, OD",
    ("c127-04", "density_ssd"): "Density, SSD",
    ("sop-75", "specific_gravity"): "Fines, at 20 °C",
    ("sop-75", "coarse_specific_gravity"): "Gravel, oven-dry bulk",
    ("sop-75", "hygroscopic_water_content"): "Hygroscopic water",
    ("sop-75", "specific_gravity_at_test"): "At the test's temperature",
    ("sop-75", "k"): "Coefficient K",
    ("d5102-09", "lowest_strength"): "Lowest",
    ("d5102-09", "highest_strength"): "Highest",
}


def heading_of(method: Method, output: Output, unit: str) -> str:
    """Give the heading of a result's column in the export of tests."""
    label = _RELEASED_LABELS.get((method.id, output.name), output.label)
    return f"{method.name}: {label}" + (f" ({unit})" if unit else "")


def _result(method: str, name: str, unit: str, test: LabTest) -> Decimal | str | None:
    result = test.answer["results"].get(name)
    if test.declaration.name != method or result is None:
        return None
    output = test.declaration.outputs[name]
    # A word such as NP has no unit, and goes in the column that its number would have gone in.
    if (result["unit"] or output.symbol(test.typed_in)) != unit:
        return None
    shown = number_in(result["value"])
    return str(result["value"]) if shown is None else shown


def tests(listed: QuerySet[LabTest]) -> Columns:
    """A column for each result and unit that these tests can have. A signed test has the details that it printed."""
    signed = SignedDetails(listed)
    columns: dict[str, Any] = {
        **RECORDS,
        "Project": lambda test: signed.project(test).name,
        "Sample": "sample.number",
        "Client reference": lambda test: getattr(signed.sample(test), "client_reference", None),
        "Description": lambda test: getattr(signed.sample(test), "description", None),
    }
    for method, system in sorted(set(listed.order_by().values_list("method", "units__report").distinct())):
        for output in METHODS[method].results:
            unit = output.symbol(Units(report=system))
            heading = heading_of(METHODS[method], output, unit)
            columns[heading] = partial(_result, METHODS[method].name, output.name, unit)
    return {
        **columns,
        "Location": lambda test: getattr(signed.sample(test), "location", None),
        "Depth (m)": lambda test: depth_in("m", signed.sample(test)),
        "Depth (ft)": lambda test: depth_in("ft", signed.sample(test)),
        "Promised on": "promised_on",
        "Assigned to": "assigned_to.name",
        "Under review": "under_review",
    }
