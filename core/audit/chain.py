"""The hash chain through the audit trail.

Each event's hash covers the link from the one before. Hashes are keyed with a secret in the data folder, so access to
the database alone cannot mend a chain. The last link is kept as the head: without the key it cannot be moved back, so
removing the newest events shows too, and goes on showing after more are logged.
"""

import hmac
from collections.abc import Iterator, Sequence
from pathlib import Path

from django.conf import settings
from django.db import connection

from core.models import Event
from core.records.digests import canonical, row_content

START = "start"
COVERED = (
    "at",
    "actor_id",
    "actor_name",
    "action",
    "subject_type",
    "subject_id",
    "subject_label",
    "changes",
    "reason",
    "evidence",
)


def _key() -> bytes:
    """Read each time, since a restore replaces it."""
    return Path(settings.AUDIT_KEY_FILE).read_bytes().strip()


def _keyed(key: bytes, *parts: bytes) -> str:
    return hmac.new(key, b"\n".join(parts), "sha256").hexdigest()


def _hash(key: bytes, link: str, event: Event) -> str:
    return _keyed(key, b"event", link.encode(), canonical(row_content(event, COVERED)))


def _link_from(key: bytes, event: Event) -> str:
    return _keyed(key, b"link", event.hash.encode())


def _head() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT link FROM core_chainhead WHERE id = 1")
        return str((cursor.fetchone() or [START])[0])


def append(events: Sequence[Event]) -> None:
    """Inside `writing()`. Every change waits for this, so the head is read and written in plain SQL."""
    key, link = _key(), _head()
    for event in events:
        event.hash = _hash(key, link, event)
        link = _link_from(key, event)
    Event.objects.bulk_create(events)
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO core_chainhead (id, link) VALUES (1, %s) ON CONFLICT (id) DO UPDATE SET link = excluded.link",
            [link],
        )


def faults() -> Iterator[str]:
    key, link, last = _key(), START, "the start"
    for event in Event.objects.order_by("id").iterator(2000):
        name = f"event {event.pk} ({event})"
        if not hmac.compare_digest(event.hash.encode(), _hash(key, link, event).encode()):
            yield f"Audit {name} was altered, or events are missing between it and {last}."
        link, last = _link_from(key, event), name
    if _head() != link:
        yield f"Audit events are missing after {last}."
