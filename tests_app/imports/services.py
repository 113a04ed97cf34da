"""An import is read, looked at, corrected, and then stored: all of it, or nothing."""

import copy
from collections.abc import Mapping
from contextlib import suppress

from core import audit, jobs
from core.accounts.permissions import RECORD
from core.documents import files
from core.documents.attachments import attach
from core.documents.heavy_work import Turns
from core.documents.uploads import printable_name
from core.models import Lab, User
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_number_this_year
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from core.spreadsheets.outcome import Outcome, Unusable
from core.worksheets import guards
from core.worksheets.services import save_readings
from samples.importing import storing
from samples.models import Client, Project
from samples.promises import PLAN_FIELDS, assignable
from standards.declaration import Log
from standards.shape import put, reading_at
from tests_app.imports.load_frame import in_units
from tests_app.imports.models import Import
from tests_app.imports.readers import read_file
from tests_app.models import LabTest

SHOWN = 50
# More samples than this are stored by a job.
AT_ONCE = 1000
# An answer whose name begins so is the page's default, which `Table.unit` reads. It is not the user's choice.
USUAL = "usual_"

_reading = Turns()


def start_import(
    actor: User,
    kind: str,
    name: str,
    content: bytes,
    project: Project | None = None,
    client: Client | None = None,
    test: LabTest | None = None,
    field: str = "",
    usual_units: Mapping[str, str] | None = None,
) -> Import:
    """`usual_units` gives, by column, the unit to take if the file names none. Without it, the preview asks."""
    RECORD.require(actor)
    draft = Import(kind=kind, author=actor, file_name=printable_name(name))
    if kind == Import.Kind.LOAD_FRAME:
        if test is None or not isinstance(reading_at(test.declaration, field), Log):
            raise Refused.at("field", "Name a test, and a load record of it such as specimens.0.loading.")
        guards.may_edit(actor, test)
        draft.test = test
        draft.field = field
    elif project or (client and kind == Import.Kind.AGS):
        draft.project = project
        draft.client = None if project else client
    elif kind == Import.Kind.AGS:
        raise Refused.at("project", "Choose the project. Or choose its client.")
    else:
        raise Refused.at("project", "Choose the project.")
    draft.answers = {f"{USUAL}{name}_unit": unit for name, unit in (usual_units or {}).items()}
    _preview(draft, content)
    draft.sha256 = files.keep(content)
    with writing():
        draft.number = next_number_this_year("IM")
        draft.save()
        audit.log(actor, "started", draft, [audit.change("file", None, draft.file_name)])
    return draft


def _read(draft: Import, content: bytes) -> Outcome:
    now = clock.now().astimezone(Lab.get().zone)
    people = dict(assignable().values_list("username", "name"))
    try:
        with _reading.take():
            return read_file(draft.kind, content, draft.answers, now.date(), now, people)
    except Unusable as fault:
        raise Refused.at("file", str(fault)) from None


def _content(draft: Import) -> bytes:
    return files.read(draft.sha256, draft.file_name, "Import it again.")


def _preview(draft: Import, content: bytes) -> None:
    outcome = _read(draft, content)
    draft.count = draft.new = len(outcome.records)
    if draft.test is None:
        project = storing.project_named(draft.client, outcome.about["project"]) if draft.client else draft.project
        new, known = storing.sort_out(project, outcome.records)
        draft.new = len(new)
        if differing := storing.differing(known):
            outcome.notes.append(f"The file describes {', '.join(differing)} otherwise. They are left as they are.")
        if any(row.get(name) for row in known.values() for name in PLAN_FIELDS):
            outcome.notes.append("Samples that are in the project already take the file's promised dates and people.")
        if clash := storing.unit_clash(project, outcome.records):
            raise Refused.at("file", clash)
        named = outcome.about.get("project", {}).get("reference")
        if draft.client:
            outcome.notes.append(
                f"It goes into {project}." if project else f"It makes a new project for {draft.client}."
            )
        elif project and named and named != project.reference:
            outcome.notes.append(f"The file is of project {named}, which is not the reference of {project}.")
    about = {**outcome.about, "locations": outcome.about["locations"][:SHOWN]} if outcome.about else {}
    draft.preview = outcome.model_copy(update={"records": outcome.records[:SHOWN], "about": about}).model_dump()


def samples_of(imported: Import) -> tuple[Project, set[int]]:
    """Give the project and the ids of an AGS4 file's samples, whether it registered them or found them there."""
    if imported.kind != Import.Kind.AGS:
        raise WrongState(f"{imported} is not an AGS4 file, so it has no schedule.")
    if imported.status != Import.State.DONE or imported.project is None:
        raise WrongState(f"Register the samples of {imported} first.")
    records = _read(imported, _content(imported)).records
    return imported.project, set(storing.sort_out(imported.project, records).known)


def _open(draft: Import, version: int | None) -> Import:
    draft = current(draft, version)
    if draft.status != Import.State.PREVIEW:
        raise WrongState(f"{draft} is {draft.status} already.")
    return draft


def answer_import(actor: User, draft: Import, answers: Mapping[str, str], version: int | None = None) -> Import:
    """Read the file again with these choices made. A blank one is left to the file."""
    RECORD.require(actor)
    draft = _open(draft, version)
    if unknown := answers.keys() - {choice.name for choice in draft.outcome.choices} - draft.answers.keys():
        raise Refused.at("answers", f"This file has no choice named {min(unknown)[:40]}.")
    # What was said of one table's columns does not hold for another's.
    kept = draft.answers
    if answers.keys() & {"sheet", "header_row"}:
        kept = {name: value for name, value in kept.items() if name.startswith(USUAL)}
    draft.answers = {name: value for name, value in {**kept, **answers}.items() if value}
    _preview(draft, _content(draft))
    with writing():
        _open(draft, draft.version)
        draft.version += 1
        draft.save()
    return draft


def confirm_import(actor: User, draft: Import, version: int | None = None) -> Import:
    RECORD.require(actor)
    draft = _open(draft, version)
    if draft.outcome.problems:
        raise WrongState(f"Nothing was imported. {draft.outcome.problems[0]}")
    if draft.test or draft.new <= AT_ONCE:
        return _store(actor, draft)
    with writing():
        draft = _open(draft, draft.version)
        draft.status = Import.State.RUNNING
        draft.error = ""
        draft.version += 1
        draft.save()
        jobs.enqueue(store_import, draft.job_key, import_id=draft.pk, actor_id=actor.pk)
    return draft


@jobs.job_task
def store_import(import_id: int, actor_id: int) -> None:
    draft = Import.objects.get(pk=import_id)
    if draft.status != Import.State.RUNNING:
        return
    try:
        _store(User.objects.get(pk=actor_id), draft)
    except Refused as refusal:
        Import.objects.filter(pk=draft.pk, status=draft.status).update(
            status=Import.State.PREVIEW, error=refusal.message
        )
    finally:
        draft.progress_file.unlink(missing_ok=True)


def _store(actor: User, draft: Import) -> Import:
    outcome = _read(draft, content := _content(draft))
    if outcome.problems:
        raise WrongState(f"Nothing was imported. {outcome.problems[0]}")
    with writing():
        draft = current(draft, draft.version)
        if draft.test:
            _store_load_record(actor, draft.test, draft.field, outcome)
        else:
            _store_samples(actor, draft, outcome)
        subject = draft.test or draft.project
        assert subject is not None
        attach(actor, subject, draft.file_name, content)
        draft.status = Import.State.DONE
        draft.version += 1
        draft.save()
        made = {name: value for name, value in draft.answers.items() if not name.startswith(USUAL)}
        choices = [audit.change(name, None, value) for name, value in made.items()]
        audit.log(actor, "imported", draft, [audit.change("rows", None, draft.new), *choices], " ".join(outcome.notes))
    return draft


def _store_samples(actor: User, draft: Import, outcome: Outcome) -> None:
    def progress(share: float) -> None:
        if draft.status == Import.State.RUNNING:
            with suppress(OSError):
                draft.progress_file.parent.mkdir(exist_ok=True)
                draft.progress_file.write_text(str(int(99 * share)))

    if draft.client:
        draft.project = storing.project_for(actor, draft.client, outcome.about["project"])
    assert draft.project is not None
    storing.store_locations(draft.project, outcome.about.get("locations", ()))
    ids = storing.store_samples(actor, draft.project, outcome.records, clock.now(), progress)
    draft.new = len(ids)
    draft.first_sample = min(ids, default=None)
    draft.last_sample = max(ids, default=None)


def _store_load_record(actor: User, test: LabTest, field: str, outcome: Outcome) -> None:
    readings = copy.deepcopy(test.readings)
    put(readings, field, in_units(outcome.records, test.typed_in))
    save_readings(actor, test, test.version, readings)
