"""What the lists of clients, projects and samples export."""

from core.spreadsheets.exports import Columns, number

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
    "Depth (m)": lambda sample: number("depth")(sample) if sample.depth_unit == "m" else None,
    "Depth (ft)": lambda sample: number("depth")(sample) if sample.depth_unit == "ft" else None,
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
