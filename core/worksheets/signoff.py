"""A worksheet's way from draft to signature, and every way back.

`version` is the version that the person was looking at. Pages always give it.
"""

from collections.abc import Collection, Sequence

from core import audit, jobs
from core.accounts.passwords import prove
from core.documents.attachments import carry_attachments
from core.models import Signature, Status, User, Worksheet
from core.records import clock
from core.records.editing import current
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from core.tasks import analyse_worksheet
from core.worksheets import guards
from core.worksheets.audience import for_client
from core.worksheets.changed_checks import ChangedChecks
from core.worksheets.evaluation import evaluate
from core.worksheets.services import W, store, touch
from core.worksheets.sources import Evaluation
from core.worksheets.suspects import clear_suspects, freeze_suspects
from standards.control_characters import without_controls

MEANING = "Reviewed and approved"


@writing()
def submit(actor: User, record: W, reason: str = "", version: int | None = None, confirmed: Collection[str] = ()) -> W:
    """Freeze a draft for review.

    `reason` explains its deviations, and is printed with them. `confirmed` has the keys of the suspect readings that
    were compared with the bench. Any other goes to the signer as not confirmed.
    """
    record = current(record, version)
    guards.may_edit(actor, record)
    evaluation = store(record)
    if obstacles := evaluation.obstacles:
        raise Refused.of(obstacles, f"{record} is not ready.")
    reason = without_controls(reason).strip()
    if evaluation.unexplained and not reason:
        departures = " ".join(finding.message for finding in evaluation.unexplained)
        raise Refused(
            f"Give a reason for the deviations. {departures}", {"reason": ["Give a reason for the deviations."]}
        )
    freeze_suspects(actor, record, confirmed)
    record.printed_findings = [finding.model_dump() for finding in for_client(evaluation.answer.findings)]
    record.deviation_reason = reason if evaluation.unexplained else ""
    record.particulars = [particular.model_dump() for particular in record.describe_subject()]
    record.author = actor
    record.submitted_at = clock.now()
    record.status_reason = ""
    record.performed_by = record.names_of_performers()
    _move(actor, record, Status.SUBMITTED, "submitted", reason)
    if record.declaration.analyse:
        key = f"analysis:{record.pk}:{record.version}"
        jobs.enqueue(analyse_worksheet, key, worksheet_id=record.pk, submitted_at=record.submitted_at.isoformat())
    return record


@writing()
def recall(actor: User, record: W, reason: str, version: int | None = None) -> W:
    record = current(record, version)
    guards.may_recall(actor, record)
    return _back_to_draft(actor, record, "recalled", given_reason(reason))


@writing()
def send_back(actor: User, record: W, comment: str, version: int | None = None) -> W:
    record = current(record, version)
    guards.may_return(actor, record)
    return _back_to_draft(actor, record, "returned", given_reason(comment, "comment"))


def approve(actor: User, record: W, password: str, version: int | None = None) -> W:
    return approve_all(actor, [(record, record.version if version is None else version)], password)[0]


def approve_all(actor: User, seen: Sequence[tuple[W, int]], password: str) -> list[W]:
    """Each at the version that was seen. If one cannot be signed, none is."""
    for record, version in seen:
        guards.may_approve(actor, current(record, version))
    prove(actor, password)
    with writing():
        return [sign(actor, record, version) for record, version in seen]


@writing()
def sign(actor: User, record: W, version: int) -> W:
    """Approval, once the signer has proved who they are."""
    record = current(record, version)
    guards.may_approve(actor, record)
    changed = check_still_true(record)
    record.approved_at = clock.now()
    signature = Signature.objects.create(
        worksheet=record,
        signer=actor,
        signer_name=actor.name,
        meaning=MEANING,
        content_hash=record.content_hash,
        is_own_work=guards.had_a_hand_in(actor, record),
        signed_at=record.approved_at,
    )
    if record.replaces and record.replaces.status == Status.APPROVED:
        _move(actor, record.replaces.record, Status.SUPERSEDED, "superseded", record.amendment_reason)
    _move(actor, record, Status.APPROVED, "approved", evidence=signature.evidence, more=changed.for_history())
    # It is under review from the start if something that it rests on is.
    record.refresh_from_db(fields=["doubts"])
    return record


def check_still_true(record: Worksheet, now: Evaluation | None = None) -> ChangedChecks:
    """What was submitted rests on other records, and they may have changed while it waited.

    Give the changes that do not stop a signature, such as a new note. `now` spares working it out again.
    """
    record.check_signable()
    now = now or evaluate(record)
    then = record.as_stored()
    changed = ChangedChecks.between(then.answer, now.answer)
    if now.answer.errors:
        cause = now.answer.errors[0].message
    elif not _has_same_sources(record, then, now):
        cause = "A calibration or a result that it uses has changed."
    elif _in_doubt(now) != _in_doubt(then):
        cause = "A result or a calibration that it uses has come under an impact review, or has been cleared."
    elif [particular.model_dump() for particular in record.describe_subject()] != record.particulars:
        cause = "The details that its report would print have been edited."
    elif changed.unanswered:
        cause = f"A check now finds something new. {changed.unanswered[0].statement}"
    else:
        return changed
    raise WrongState(f"{record} is no longer as it was submitted. {cause} Return it, to be submitted again.")


def _in_doubt(evaluation: Evaluation) -> list[bool]:
    """Version 0.1.0 kept no `doubt`, and gave a result that was under review the state of a warning."""
    return [bool(source.doubt) or (not source.item and source.state != "good") for source in evaluation.sources]


def _has_same_sources(record: Worksheet, then: Evaluation, now: Evaluation) -> bool:
    """A source may now supply more than it did under version 0.1.0. What it did supply must be as it was."""
    if [source.record for source in then.sources] != [source.record for source in now.sources]:
        return False
    pairs = list(zip(then.sources, now.sources, strict=True))
    if record.printed_findings is None:
        return all(earlier.supplied.items() <= later.supplied.items() for earlier, later in pairs)
    return all(earlier.supplied == later.supplied for earlier, later in pairs)


@writing()
def amend(actor: User, record: W, reason: str, version: int | None = None) -> W:
    """Start the next revision as a draft. This one stays current until that one is approved."""
    record = current(record, version)
    guards.may_amend(actor, record)
    copied = ("kind", "method", "number", "units", "readings", "deviation_reason", *record.subject_fields)
    draft = type(record)(
        **{name: getattr(record, name) for name in copied},
        revision=record.revision + 1,
        replaces=record,
        amendment_reason=given_reason(reason),
        author=actor,
    )
    draft.save()
    carry_attachments(record, draft)
    store(draft)
    draft.entered_by.set(record.entered_by.all())
    audit.log(actor, "amended", draft, [audit.change("revision", record.revision, draft.revision)], reason.strip())
    return draft


@writing()
def withdraw(actor: User, record: W, reason: str, version: int | None = None) -> W:
    record = current(record, version)
    guards.may_withdraw(actor, record)
    record.status_reason = given_reason(reason)
    _move(actor, record, Status.WITHDRAWN, "withdrawn", record.status_reason)
    record.refresh_from_db(fields=["doubts"])
    return record


@writing()
def cancel(actor: User, record: W, reason: str, version: int | None = None) -> W:
    record = current(record, version)
    guards.may_edit(actor, record)
    record.status_reason = given_reason(reason)
    return _move(actor, record, Status.CANCELLED, "cancelled", record.status_reason)


@writing()
def reopen(actor: User, record: W, reason: str, version: int | None = None) -> W:
    record = current(record, version)
    guards.may_reopen(actor, record)
    return _back_to_draft(actor, record, "reopened", given_reason(reason))


def _back_to_draft(actor: User, record: W, action: str, reason: str) -> W:
    record.status_reason = f"{action.capitalize()} by {actor.name}: {reason}"
    record.submitted_at = None
    record.analysis = None
    record.particulars = []
    record.performed_by = ""
    record.printed_findings = None
    cleared = clear_suspects(record)
    _move(actor, record, Status.DRAFT, action, reason, more=cleared)
    store(record)
    return record


def _move(
    actor: User,
    record: W,
    status: Status,
    action: str,
    reason: str = "",
    evidence: str = "",
    more: Sequence[audit.Change] = (),
) -> W:
    change = audit.change("status", record.status, status.value)
    record.status = status
    touch(record)
    record.save()
    audit.log(actor, action, record, [change, *more], reason, evidence)
    return record
