from typing import Any

from core import audit
from core.accounts.people import PERSON_FIELDS, with_password
from core.accounts.permissions import MANAGE, RECORD
from core.models import Lab, Role, User
from core.records import editing
from core.records.numbering import next_number, next_number_this_year, next_numbers, this_year
from core.records.transactions import writing
from samples.custody import begin_custody, kept_until
from samples.models import Client, ClientLogin, Project, Sample
from samples.promises import PLAN_FIELDS
from samples.unit_boxes import remember_depth_unit

CLIENT_FIELDS = ("name", "contact", "email", "address")
PROJECT_FIELDS = (
    "name",
    "reference",
    "site",
    "report_units",
    "turnaround_days",
    "editions",
    "target_strength",
    "target_unit",
    "target_age",
)
SAMPLE_FIELDS = (
    "description",
    "client_reference",
    "location",
    "depth",
    "depth_unit",
    "sample_type",
    "sampled_on",
    "retain_until",
)
# These begin the chain of custody, so they are corrected by a further entry in it.
RECEIPT_FIELDS = ("received_at", "received_from", "condition", "mass")


@writing()
def register_client(actor: User, **values: Any) -> Client:
    RECORD.require(actor)
    return editing.create(actor, Client(number=next_number("CL"), **values), CLIENT_FIELDS)


@writing()
def register_project(actor: User, **values: Any) -> Project:
    RECORD.require(actor)
    return editing.create(actor, Project(number=next_number_this_year("P"), **values), ("client", *PROJECT_FIELDS))


@writing()
def register_project_for(actor: User, client_name: str, name: str) -> Project:
    """Add a project, and its client too unless there is one of that name."""
    client = Client.objects.filter(name__iexact=client_name).first() or register_client(actor, name=client_name)
    return register_project(actor, client=client, name=name)


def register_sample(actor: User, **values: Any) -> Sample:
    RECORD.require(actor)
    return register_checked(actor, [checked_sample(**values)])[0]


@writing()
def register_typed_sample(actor: User, **values: Any) -> Sample:
    """As `register_sample`, and their next form starts in the same unit of depth."""
    sample = register_sample(actor, **values)
    remember_depth_unit(actor, [sample])
    return sample


def checked_sample(**values: Any) -> Sample:
    sample = Sample(**values)
    editing.validate(sample, unchecked=["number"])
    return sample


@writing()
def register_checked(actor: User, samples: list[Sample]) -> list[Sample]:
    """Any number of them take the same few queries."""
    RECORD.require(actor)
    lab = Lab.get()
    for sample, number in zip(samples, next_numbers(this_year("S"), len(samples)), strict=True):
        sample.number, sample.held_by = number, actor.name
        sample.retain_until = sample.retain_until or kept_until(sample.received_at, lab)
        sample.gather_words()
        sample.set_sort_keys()
    Sample.objects.bulk_create(samples)
    logged = ("project", *SAMPLE_FIELDS, *RECEIPT_FIELDS, *PLAN_FIELDS)
    registered = [editing.creation(actor, sample, logged, "registered") for sample in samples]
    audit.log_all([*registered, *begin_custody(actor, samples)])
    return samples


def mark_tested(sample: Sample, is_tested: bool = True) -> None:
    """For the services that start and move tests, so that those with none are found without reading them all."""
    Sample.objects.filter(pk=sample.pk).update(is_tested=is_tested)


@writing()
def edit_details(actor: User, record: editing.R, version: int, **values: Any) -> editing.R:
    """Of a client, a project or a sample. What has been submitted or signed keeps the details that it had."""
    RECORD.require(actor)
    return editing.edit(actor, record, version, values)


def add_client_login(actor: User, client: Client, password: str, **values: Any) -> User:
    MANAGE.require(actor)
    person = with_password(User(role=Role.CLIENT, **values), password)
    with writing():
        ClientLogin.objects.create(client=client, person=editing.create(actor, person, PERSON_FIELDS))
        audit.log(actor, "login-added", client, [audit.change("login", None, person.username)])
    return person
