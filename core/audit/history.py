"""A record's events, arranged for reading."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import Any

from core.audit.wording import stored_in_words
from core.models import Event
from standards.declaration import Method

SITTING = timedelta(minutes=30)
ONE_NUMBER = timedelta(seconds=10)
# The actions whose names do not read as what someone did.
_PHRASES = {
    "approved": "signed",
    "custody": "recorded a move",
    "backed-up": "took a backup",
    "saved": "entered readings",
    "suspect-confirmed": "confirmed a suspect reading against the bench",
    "due": "raised a notice",
    "login-added": "added a login",
    "password-changed": "changed the password",
    "token-issued": "issued a token",
    "token-revoked": "revoked a token",
    "status-changed": "changed the status",
    "seal-changed": "changed the seal",
    "authority-tested": "tested the timestamp authority",
    "mail-tested": "sent a test message",
    "recipient-added": "added a recipient",
    "recipient-removed": "removed a recipient",
    "sending-turned-on": "turned on sending on signing",
    "sending-turned-off": "turned off sending on signing",
    "sending-asked": "asked for mail to be sent",
    "mail-retried": "tried a mail again",
    "mail-cancelled": "cancelled a mail",
    "sent": "sent it",
    "not-sent": "could not send it",
    "notice-sent": "sent a notice of how it stands",
    "told": "recorded that a recipient was told",
    "counter-moved": "moved a counter",
    "job-retried": "retried a job",
    "calibration-applied": "applied a later calibration",
    "impact-reviewed": "decided its case in an impact review",
    "under-review": "put it under review",
    "cleared": "ended its review",
    "relinked": "linked it to the revisions that stand now",
    "answer-changed": "changed the study's answer",
    "answer-restored": "restored the answer that was issued",
    "planned": "planned the work",
    "schedule-mapped": "mapped scheduled tests to methods",
    "lines-added": "added lines",
    "line-taken-off": "took a line off",
    "test-added": "added a test",
    "test-moved-away": "moved a test away",
    "test-moved-here": "moved a test here",
}
# The fields whose labels make sense only beside the box before them.
_LABELS = {"target_unit": "Unit of the target strength", "target_age": "Age of the target strength, days"}


def _completes(change: dict[str, Any], begun: dict[str, Any]) -> bool:
    typed, further = begun["after"], change["after"]
    is_longer = isinstance(typed, str) and isinstance(further, str) and further.startswith(typed)
    return is_longer and further[:1].isdecimal() and change["at"] - begun["at"] < ONE_NUMBER


@dataclass
class Entry:
    """One event, or one person's run of saves on a worksheet."""

    events: list[Event]
    method: Method | None = None

    @property
    def last(self) -> Event:
        return self.events[-1]

    @property
    def phrase(self) -> str:
        return _PHRASES.get(self.last.action, self.last.action.replace("-", " "))

    @cached_property
    def changes(self) -> list[dict[str, Any]]:
        """A save can fall in the middle of a number, and typing on to its end is no correction."""
        changes, latest = [], dict[str, dict[str, Any]]()
        for change in ({**change, "at": event.at} for event in self.events for change in event.changes):
            begun = latest.get(change["field"])
            if begun and _completes(change, begun):
                begun.update(after=change["after"], at=change["at"])
            else:
                changes.append(change)
                latest[change["field"]] = change
        return [self._worded(change) for change in changes if change["before"] != change["after"]]

    def _worded(self, change: dict[str, Any]) -> dict[str, Any]:
        def worded(value: object) -> object:
            return stored_in_words(self.last.subject_type, self.method, change["field"], value)

        label = _LABELS.get(change["field"], change["label"])
        return change | {"label": label, "before": worded(change["before"]), "after": worded(change["after"])}

    @property
    def corrections(self) -> list[dict[str, object]]:
        return [change for change in self.changes if change["before"] is not None and change["field"] != "status"]

    @property
    def first_entries(self) -> list[dict[str, object]]:
        return [change for change in self.changes if change["before"] is None and change["field"] != "status"]

    def continues_with(self, event: Event) -> bool:
        last = self.last
        same = (last.actor_id, last.subject_id) == (event.actor_id, event.subject_id)
        return same and last.action == event.action == "saved" and event.at - last.at < SITTING


def history_of(noun: str, ids: Iterable[int], method: Method | None = None) -> list[Entry]:
    """Newest first. A worksheet's `method` puts its choices into words."""
    entries: list[Entry] = []
    for event in Event.objects.filter(subject_type=noun, subject_id__in=list(ids)).order_by("at", "id"):
        if entries and entries[-1].continues_with(event):
            entries[-1].events.append(event)
        else:
            entries.append(Entry([event], method))
    return entries[::-1]
