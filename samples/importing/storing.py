"""Registering the samples that a file holds, less those that the project has already."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from core import audit
from core.models import Lab, User
from core.records import editing
from core.records.digests import digest
from core.records.refusals import Refused
from samples.models import Client, Location, Project, Sample
from samples.services import checked_sample, edit_details, register_checked, register_project

Row = Mapping[str, Any]
IDENTIFYING = ("client_reference", "location", "depth", "depth_unit", "sampled_on", "description", "ags_keys")
AT_A_TIME = 250


def identity(sample: Row) -> str:
    if keys := sample.get("ags_keys"):
        return digest(keys)
    depth = f"{Decimal(sample['depth']).normalize()} {sample['depth_unit']}" if sample["depth"] else ""
    name = sample["client_reference"] or sample["description"]
    return digest([str(part or "").casefold() for part in (name, sample["location"], depth, sample["sampled_on"])])


class Sorted(NamedTuple):
    new: list[Row]
    known: dict[int, Row]  # by the id of the sample that each one is


def sort_out(project: Project | None, rows: Iterable[Row]) -> Sorted:
    """Two rows that are alike are two samples, so each sample that is there accounts for one row."""
    there: dict[str, list[int]] = defaultdict(list)
    samples = Sample.objects.filter(project=project, parent=None).order_by("-id")
    for sample in samples.values("id", "import_key", *IDENTIFYING).iterator(2000) if project else ():
        there[sample["import_key"] or identity(sample)].append(sample["id"])
    found = Sorted([], {})
    for row in rows:
        if ids := there.get(identity(row)):
            found.known[ids.pop()] = row
        else:
            found.new.append(row)
    return found


def differing(known: Mapping[int, Row]) -> list[str]:
    """Some samples that a file has again, but describes otherwise."""
    samples = Sample.objects.filter(pk__in=list(known)[:500], ags_keys={}).order_by("id")
    return [sample.number for sample in samples if sample.description != known[sample.pk]["description"]][:10]


def unit_clash(project: Project | None, rows: Sequence[Row]) -> str:
    """A client's keys go back unchanged, and an AGS4 file has one unit for them all."""
    if not (project and rows and rows[0].get("ags_keys")):
        return ""
    other = project.samples.exclude(ags_keys={}).exclude(depth_unit=rows[0]["depth_unit"]).first()
    return (
        f"This project's earlier AGS4 samples have depths in {other.depth_unit}. Use another project." if other else ""
    )


def project_named(client: Client, details: Row) -> Project | None:
    same = {"reference": details["reference"]} if details["reference"] else {"name": _name(details)}
    return client.projects.filter(**same).order_by("id").first()


def _name(details: Row) -> str:
    return str(details["name"] or details["reference"] or "Unnamed project")


def project_for(actor: User, client: Client, details: Row) -> Project:
    return project_named(client, details) or register_project(
        actor, client=client, **{**details, "name": _name(details)}
    )


def store_samples(
    actor: User, project: Project, rows: Sequence[Row], received_at: datetime, progress: Callable[[float], None]
) -> list[int]:
    """Inside `writing()`. Returns the ids of those that are new. `received_at` is for rows that give none."""
    if clash := unit_clash(project, rows):
        raise Refused(clash)
    new, known = sort_out(project, rows)
    people = User.objects.in_bulk({row.get("assigned_to") for row in rows} - {None}, field_name="username")
    ids: list[int] = []
    for start in range(0, len(new), AT_A_TIME):
        samples = [
            _sample(project, {**row, **_plan(row, people)}, received_at) for row in new[start : start + AT_A_TIME]
        ]
        ids += (sample.pk for sample in register_checked(actor, samples))
        progress(len(ids) / len(new))
    for pk, row in known.items():
        if row.get("schedule"):
            _extend_schedule(actor, Sample.objects.get(pk=pk), row["schedule"])
        if plan := _plan(row, people):
            sample = Sample.objects.get(pk=pk)
            edit_details(actor, sample, sample.version, **plan)
    return ids


def _plan(row: Row, people: Mapping[str, User]) -> dict[str, Any]:
    """Give the row's promised date and person. A blank cell leaves a sample's own as it is."""
    plan: dict[str, Any] = {}
    if row.get("promised_on"):
        plan["promised_on"] = date.fromisoformat(row["promised_on"])
    if row.get("assigned_to"):
        plan["assigned_to"] = people[row["assigned_to"]]
    return plan


def _sample(project: Project, row: Row, received_at: datetime) -> Sample:
    day = row["sampled_on"] and date.fromisoformat(row["sampled_on"])
    if row.get("received_at"):
        received_at = datetime.fromisoformat(row["received_at"]).replace(tzinfo=Lab.get().zone)
    values = {**row, "sampled_on": day, "received_at": received_at, "import_key": identity(row)}
    return checked_sample(project=project, **values)


def _extend_schedule(actor: User, sample: Sample, scheduled: list[Row]) -> None:
    """A later file updates the tests that it names, and leaves the others."""
    named = {entry["test"] for entry in scheduled}
    schedule = [*(entry for entry in sample.schedule if entry["test"] not in named), *scheduled]
    if schedule != sample.schedule:
        before, after = (", ".join(entry["test"] for entry in each) for each in (sample.schedule, schedule))
        sample.schedule, sample.version = schedule, sample.version + 1
        editing.validate(sample)
        sample.save()
        audit.log(actor, "scheduled", sample, [audit.change("schedule", before or None, after)])


def store_locations(project: Project, locations: Iterable[Row]) -> None:
    Location.objects.bulk_create((Location(project=project, **row) for row in locations), ignore_conflicts=True)
