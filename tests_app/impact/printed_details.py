"""The details of samples, projects, clients and items that signed records print."""

from collections.abc import Iterable
from itertools import chain

from django.db.models import QuerySet
from pydantic import BaseModel

from core.models import Event, Status, Worksheet
from equipment.models import Calibration
from samples.models import Client
from tests_app.models import LabTest

# By the noun of a record, its fields that `describe_subject` prints.
# A client's address is left out: a report that went to their old offices was right when it was issued.
PRINTED_FIELDS = {
    "sample": (
        "description",
        "client_reference",
        "location",
        "depth",
        "depth_unit",
        "sampled_on",
        "received_at",
        "condition",
    ),
    "project": ("name", "reference", "site"),
    "client": ("name",),
    "equipment": ("name", "maker", "serial_number"),
}
# By the noun of a record, the labels under which those fields are printed.
PRINTED_LABELS = {
    "sample": ("Client's reference", "Material", "Location, depth", "Sampled", "Received"),
    "project": ("Project",),
    "client": ("Client",),
    "equipment": ("Item", "Maker", "Serial number"),
}
_TESTS_BY = {"sample": "sample", "project": "project", "client": "project__client"}


class EditedDetail(BaseModel):
    label: str
    printed: str
    now: str


def is_printed(noun: str, fields: Iterable[str]) -> bool:
    """Say whether signed records print any of these fields of a record of this kind."""
    return not set(fields).isdisjoint(PRINTED_FIELDS.get(noun, ()))


def records_that_print(noun: str, pk: int) -> QuerySet[LabTest] | QuerySet[Calibration]:
    """Find the approved tests or calibrations that print this record's details."""
    if noun == "equipment":
        return Calibration.objects.filter(item=pk, status=Status.APPROVED).select_related("item").order_by("pk")
    tests = LabTest.objects.filter(status=Status.APPROVED, **{_TESTS_BY[noun]: pk})
    return tests.select_related("sample", "project__client").order_by("pk")


def edited_details(record: Worksheet, noun: str) -> list[EditedDetail]:
    """Compare what a signed record printed of its sample, project, client or item with what it would print now."""
    printed = {fact["label"]: fact["text"] for fact in record.particulars}
    now = {fact.label: fact.text for fact in record.describe_subject()}
    differs = noun == "client" and printed.get("Client") != now["Client"]
    if differs and isinstance(record, LabTest) and _names(printed.get("Client", ""), record.project.client):
        now["Client"] = printed["Client"]
    return [
        EditedDetail(label=label, printed=printed.get(label, ""), now=now.get(label, ""))
        for label in PRINTED_LABELS[noun]
        if printed.get(label, "") != now.get(label, "")
    ]


def _names(printed: str, client: Client) -> bool:
    """Say whether a printed name and address has this client's name, and not a longer one that it once had."""
    line = f"{printed}, "
    if not line.startswith(f"{client.name}, "):
        return False
    edits = Event.objects.filter(subject_type=client.noun, subject_id=client.pk, action="edited")
    changes = chain.from_iterable(edits.values_list("changes", flat=True))
    former = [change["before"] for change in changes if change["field"] == "name"]
    # The warning before an edit asks about a name that is not saved yet.
    former += Client.objects.filter(pk=client.pk).values_list("name", flat=True)
    return not any(len(name) > len(client.name) and line.startswith(f"{name}, ") for name in former)
