"""Files on records, such as a calibration's certificate."""

from __future__ import annotations

from django.core.files.uploadedfile import UploadedFile

from core import audit
from core.accounts.permissions import RECORD
from core.documents import files
from core.documents.uploads import printable_name, uploaded_bytes
from core.models import Attachment, Record, User, Worksheet
from core.records.editing import current
from core.records.refusals import Refused, given_reason
from core.records.transactions import writing
from core.worksheets import guards
from core.worksheets.services import store, touch

# Only what starts as one of these is shown in the browser. Anything else is downloaded, whatever its name says.
_SIGNATURES = {b"%PDF-": "application/pdf", b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n": "image/png"}
UNKNOWN_TYPE = "application/octet-stream"


def attach_upload(actor: User, record: Record, file: UploadedFile[bytes]) -> Attachment:
    return attach(actor, record, file.name or "file", uploaded_bytes(file))


def attach(actor: User, record: Record, name: str, content: bytes) -> Attachment:
    _check(actor, record)
    digest = files.keep(content)
    with writing():
        record = _check(actor, current(record, None))
        if same := Attachment.of(record).filter(sha256=digest).first():
            return same
        attachment = Attachment.objects.create(
            subject_type=record.noun,
            subject_id=record.pk,
            name=printable_name(name),
            content_type=next((kind for start, kind in _SIGNATURES.items() if content.startswith(start)), UNKNOWN_TYPE),
            size=len(content),
            sha256=digest,
            added_by=actor,
        )
        _log(actor, record, "attached", audit.change("file", None, attachment.name))
    return attachment


@writing()
def detach(actor: User, record: Record, attachment_id: int, reason: str) -> Record:
    record = _check(actor, current(record, None))
    attachment = Attachment.of(record).filter(pk=attachment_id).first()
    if attachment is None:
        raise Refused.at("attachment", f"{record.label} has no such file.")
    attachment.removed = True
    attachment.save()
    _log(actor, record, "detached", audit.change("file", attachment.name, None), given_reason(reason))
    return record


def carry_attachments(source: Worksheet, amendment: Worksheet) -> None:
    for attachment in Attachment.of(source):
        attachment.pk, attachment.subject_id = None, amendment.pk
        attachment.save()


def _check(actor: User, record: Record) -> Record:
    RECORD.require(actor)
    if isinstance(record, Worksheet):
        guards.may_edit(actor, record)
    return record


def _log(actor: User, record: Record, action: str, change: audit.Change, reason: str = "") -> None:
    if isinstance(record, Worksheet):
        touch(record)
        store(record)
        record.entered_by.add(actor)
    audit.log(actor, action, record, [change], reason)
