from typing import Any

from core import editing
from core.models import User
from core.numbering import next_number, next_number_this_year
from core.permissions import RECORD
from core.transactions import writing
from samples.models import Client, CustodyEntry, Project, Sample

CLIENT_FIELDS = ("name", "contact", "email", "address")
PROJECT_FIELDS = ("name", "reference", "site", "target_strength", "target_unit", "target_age")
SAMPLE_FIELDS = ("description", "client_reference", "location", "depth", "depth_unit", "sampled_on")
# These begin the chain of custody, so they are not edited afterwards.
RECEIPT_FIELDS = ("received_at", "received_from", "condition")


@writing()
def register_client(actor: User, **values: Any) -> Client:
    RECORD.require(actor)
    return editing.create(actor, Client(number=next_number("CL"), **values), CLIENT_FIELDS)


@writing()
def register_project(actor: User, **values: Any) -> Project:
    RECORD.require(actor)
    return editing.create(actor, Project(number=next_number_this_year("P"), **values), ("client", *PROJECT_FIELDS))


@writing()
def register_sample(actor: User, **values: Any) -> Sample:
    RECORD.require(actor)
    sample = Sample(number=next_number_this_year("S"), **values)
    editing.create(actor, sample, ("project", *SAMPLE_FIELDS, *RECEIPT_FIELDS), "registered")
    CustodyEntry.objects.create(
        sample=sample,
        kind=CustodyEntry.Kind.RECEIVED,
        at=sample.received_at,
        released_by=sample.received_from,
        held_by=actor.name,
        note=sample.condition,
        recorded_by=actor,
    )
    return sample


@writing()
def edit_details(actor: User, record: editing.R, version: int, **values: Any) -> editing.R:
    """Of a client, a project or a sample. What has been submitted or signed keeps the details that it had."""
    RECORD.require(actor)
    return editing.edit(actor, record, version, values)
