"""Checking that signed records and stored files are as they were."""

import hashlib
from collections.abc import Iterator, Mapping

from core.documents import files
from core.models import Attachment, Event, LongLog, Signature, Status, Worksheet
from core.models.worksheet import SIGNED
from core.worksheets.long_logs import PREFIX
from standards.shape import STORED_LOG, flatten


def vouched_for(subject_types: tuple[str, ...], actions: tuple[str, ...], subject: int | None = None) -> dict[str, str]:
    """By hash, what the audit trail says was written."""
    events = Event.objects.filter(subject_type__in=subject_types, action__in=actions).exclude(evidence="")
    events = events.filter(subject_id=subject) if subject else events
    return dict(events.values_list("evidence", "subject_label").iterator(2000))


def last_evidence(subject_type: str, actions: tuple[str, ...]) -> dict[int, tuple[str, str]]:
    """By id, the latest hash and label."""
    events = Event.objects.filter(subject_type=subject_type, action__in=actions).order_by("id")
    rows = events.values_list("subject_id", "evidence", "subject_label").iterator(2000)
    return {subject: (evidence, label) for subject, evidence, label in rows}


def logged_states(subject_types: tuple[str, ...], states: tuple[str, ...]) -> Mapping[int, str]:
    events = Event.objects.filter(subject_type__in=subject_types, action__in=states).order_by("id")
    return dict(events.values_list("subject_id", "action").iterator(2000))


def signed_record_faults() -> Iterator[str]:
    kinds = ("test", "calibration")
    expected, states = vouched_for(kinds, (Status.APPROVED,)), logged_states(kinds, SIGNED)
    for signature in Signature.objects.select_related("worksheet__test", "worksheet__calibration").iterator(200):
        try:
            record = signature.worksheet.record
        except AttributeError:
            yield f"A part of {signature.worksheet} is missing."
            continue
        if expected.pop(signature.evidence, None) is None:
            yield f"The signature on {record} is not the one that was given."
        if record.content_hash != signature.content_hash or record.approved_at != signature.signed_at:
            yield f"{record} was altered after it was signed."
        if record.status != states.get(record.pk):
            yield f"{record} is marked {record.status}, but its history says {states.get(record.pk, 'unsigned')}."
    for label in expected.values():
        yield f"The signature on {label} is missing or was altered."
    for record in Worksheet.objects.filter(status__in=SIGNED, signature=None):
        yield f"{record} is marked {record.status}, but has no signature."


def file_fault(name: str, sha256: str) -> Iterator[str]:
    try:
        files.read(sha256, name, advice="")
    except files.Damaged as damage:
        yield damage.message


def stored_content_faults() -> Iterator[str]:
    for attachment in Attachment.objects.iterator():
        yield from file_fault(f"The attachment “{attachment}”", attachment.sha256)
    for log in LongLog.objects.iterator(10):
        if hashlib.sha256(log.text.encode()).hexdigest() != log.sha256:
            yield f"The load record {log} was altered."
    known = set(LongLog.objects.values_list("sha256", flat=True))
    for record in Worksheet.objects.filter(readings__icontains=PREFIX).iterator(200):
        named = (STORED_LOG.fullmatch(str(value)) for _, value in flatten(record.readings))
        if record.status in SIGNED and any(match and match[1] not in known for match in named):
            yield f"A load record of {record} is missing."
