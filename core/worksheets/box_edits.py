"""Changing a few boxes of a draft, and leaving the rest as they are now.

A whole sheet is saved against its version. A box is saved against what the person saw in it, so two people who type
in different boxes never hold each other up.
"""

from collections.abc import Callable, Collection, Mapping
from copy import deepcopy

from core.models import Event, Record, Worksheet
from core.records.refusals import Stale
from standards.control_characters import without_controls
from standards.shape import Readings, flatten, put

# By a box's name, each value that the person knows it to have had. A box that is not named was seen blank.
Seen = Mapping[str, Collection[str]]


class Clash(Stale):
    """Someone else has put another value in the same box. `theirs` has those values by name."""

    def __init__(self, theirs: Mapping[str, str], by: str, label: Callable[[str], str]) -> None:
        fields = {name: [f"{label(name)} is now “{value}”."] for name, value in theirs.items()}
        sentences = " ".join(texts[0] for texts in fields.values())
        super().__init__(f"{by} saved another value first, so nothing was changed. {sentences}", fields)
        self.theirs = dict(theirs)
        self.by = by


def refuse_clashes(
    record: Record, stored: Mapping[str, str], typed: Mapping[str, str], seen: Seen, label: Callable[[str], str]
) -> None:
    """A box that holds what was typed already is no clash, so a save can safely be sent twice."""
    theirs = {}
    for name, value in typed.items():
        known = {_plain(each) for each in (value, *seen.get(name, [""]))}
        if _plain(stored[name]) not in known:
            theirs[name] = stored[name]
    if theirs:
        events = Event.objects.filter(subject_type=record.noun, subject_id=record.pk).exclude(action="planned")
        raise Clash(theirs, events.latest("id").actor_name, label)


def _plain(text: str) -> str:
    return without_controls(text).strip()


def boxes_of(record: Worksheet, paths: Mapping[str, str]) -> dict[str, str]:
    """Give what stands in each box. `paths` has each box's path, by the name that the caller knows it by."""
    stored = dict(flatten(record.readings))
    return {name: stored.get(path, "") for name, path in paths.items()}


def with_boxes(record: Worksheet, paths: Mapping[str, str], typed: Mapping[str, str], seen: Seen) -> Readings:
    """Give a copy of the record's readings with these boxes changed, or raise `Clash`."""
    refuse_clashes(record, boxes_of(record, paths), typed, seen, lambda name: record.declaration.label_of(paths[name]))
    readings: Readings = deepcopy(record.readings)
    for name, value in typed.items():
        put(readings, paths[name], value)
    return readings
