"""The details of samples, projects, clients and items that signed records print."""

from collections.abc import Iterable

from django.db.models import QuerySet
from pydantic import BaseModel

from core.models import Status, Worksheet
from equipment.models import Calibration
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
    if isinstance(record, LabTest) and f"{printed.get('Client')}, ".startswith(f"{record.project.client.name}, "):
        now["Client"] = printed["Client"]
    return [
        EditedDetail(label=label, printed=printed.get(label, ""), now=now.get(label, ""))
        for label in PRINTED_LABELS[noun]
        if printed.get(label, "") != now.get(label, "")
    ]
