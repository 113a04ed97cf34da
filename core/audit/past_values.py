"""What records held at an earlier point, found by undoing the edits that the audit trail has of them."""

import copy
from collections import defaultdict
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet

from core.audit.events import Change
from core.models import Event, Record

R = TypeVar("R", bound=Record)


def event_ids(noun: str, action: str, records: QuerySet[Any]) -> dict[int, int]:
    """By each record's id, give the id of the event at which this was done to it."""
    events = Event.objects.filter(subject_type=noun, action=action, subject_id__in=records.order_by().values("pk"))
    return dict(events.values_list("subject_id", "pk"))


class Edits(Generic[R]):
    """The edits of some records of one model, read in one query."""

    def __init__(self, model: type[R], ids: QuerySet[Any, Any]) -> None:
        events = Event.objects.filter(subject_type=model.noun, action="edited", subject_id__in=ids)
        self.edited_ids = events.values("subject_id")
        self._fields = {field.name: field for field in model._meta.fields if not field.is_relation}
        self._newest_first: dict[int, list[tuple[int, list[Change]]]] = defaultdict(list)
        for subject, event, changes in events.order_by("-pk").values_list("subject_id", "pk", "changes"):
            self._newest_first[subject].append((event, changes))

    def __bool__(self) -> bool:
        return bool(self._newest_first)

    def as_at(self, record: R, event_id: int | None) -> R:
        """Give the record as it was at that event, or as it is if there is none. Never save the result."""
        if event_id is None or record.pk not in self._newest_first:
            return record
        earlier = copy.copy(record)
        for edit_id, changes in self._newest_first[record.pk]:
            if edit_id > event_id:
                self._undo(earlier, changes)
        return earlier

    def as_registered(self, record: R) -> R:
        return self.as_at(record, 0)

    def _undo(self, record: R, changes: list[Change]) -> None:
        for change in changes:
            field = self._fields.get(change["field"])
            if field is None:
                continue
            if change["before"] is None and not field.null:
                # An event has null for text that was blank.
                setattr(record, field.name, "")
            else:
                setattr(record, field.name, field.to_python(change["before"]))
