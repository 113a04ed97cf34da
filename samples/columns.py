"""What the lists of clients, projects and samples export."""

from decimal import Decimal
from functools import partial

from core.spreadsheets.exports import Columns, number
from samples.models import Sample


def depth_in(unit: str, sample: Sample | None) -> Decimal | None:
    """Give the depth if it was recorded in this unit. Each unit has its own column, and nothing is converted."""
    if sample is None or sample.depth_unit != unit:
        return None
    return number("depth")(sample)


CLIENTS: Columns = {"Number": "number", "Name": "name", "Contact": "contact", "Email": "email", "Address": "address"}
PROJECTS: Columns = {
    "Number": "number",
    "Name": "name",
    "Client": "client.name",
    "Client reference": "reference",
    "Site": "site",
}
SAMPLES: Columns = {
    "Number": "number",
    "Project": "project.name",
    "Client reference": "client_reference",
    "Location": "location",
    "Depth (m)": partial(depth_in, "m"),
    "Depth (ft)": partial(depth_in, "ft"),
    "Type": "sample_type",
    "Sampled on": "sampled_on",
    "Description": "description",
    "Mass (kg)": number("mass"),
    "Received": "received_at",
    "Received from": "received_from",
    "Condition": "condition",
    "Status": "get_status_display",
    "Held by": "held_by",
    "Stored at": "place",
    "Keep until": "retain_until",
}
