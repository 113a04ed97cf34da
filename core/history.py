"""A record's events, arranged for reading."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from core.models import Event

SITTING = timedelta(minutes=30)


@dataclass
class Entry:
    """One event, or one person's run of saves on a worksheet."""

    events: list[Event]

    @property
    def last(self) -> Event:
        return self.events[-1]

    @property
    def changes(self) -> list[dict[str, object]]:
        return [{**change, "at": event.at} for event in self.events for change in event.changes]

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


def history_of(noun: str, ids: Iterable[int]) -> list[Entry]:
    """Newest first."""
    entries: list[Entry] = []
    for event in Event.objects.filter(subject_type=noun, subject_id__in=list(ids)).order_by("at", "id"):
        if entries and entries[-1].continues_with(event):
            entries[-1].events.append(event)
        else:
            entries.append(Entry([event]))
    return entries[::-1]
