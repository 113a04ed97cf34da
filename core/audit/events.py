"""The audit trail. Its events are also how news reaches the apps above the one that made it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any, TypedDict

from django.utils.text import capfirst

from core.audit import chain
from core.models import Event, Record, User
from core.records import clock
from core.records.transactions import writing


class Change(TypedDict):
    field: str
    label: str
    before: Any
    after: Any


Subscriber = Callable[[Event], None]
_subscribers: dict[str, list[Subscriber]] = defaultdict(list)
BatchSubscriber = Callable[[Sequence[Event]], None]
_batch_subscribers: dict[BatchSubscriber, set[str]] = defaultdict(set)
# What must commit with any change that this request makes, and not otherwise.
with_each_change = ContextVar[Callable[[], None] | None]("with_each_change", default=None)


def subscribe(subscriber: Subscriber, *names: str) -> None:
    """Call it for each event named like `test.approved`, inside the transaction that logs the event."""
    for name in names:
        if subscriber not in _subscribers[name]:
            _subscribers[name].append(subscriber)


def subscribe_to_batches(subscriber: BatchSubscriber, *names: str) -> None:
    """Call it once with all the events of these names that are logged together, which may be thousands."""
    _batch_subscribers[subscriber].update(names)


def log(
    actor: User | None,
    action: str,
    subject: Record,
    changes: Iterable[Change] = (),
    reason: str = "",
    evidence: str = "",
) -> Event:
    """`actor` is None for what the system does on its own."""
    event = event_for(actor, action, subject, changes, reason, evidence)
    log_all([event])
    return event


def event_for(
    actor: User | None, action: str, subject: Record, changes: Iterable[Change], reason: str = "", evidence: str = ""
) -> Event:
    return Event(
        at=clock.now(),
        actor=actor,
        actor_name=actor.name if actor else "Subgrade",
        action=action,
        subject_type=subject.noun,
        subject_id=subject.pk,
        subject_label=subject.label,
        changes=list(changes),
        reason=reason,
        evidence=evidence,
    )


def log_all(events: Sequence[Event]) -> None:
    with writing():
        if also := with_each_change.get():
            also()
        chain.append(events)
    for event in events:
        for subscriber in _subscribers[event.name]:
            subscriber(event)
    for batch_subscriber, names in _batch_subscribers.items():
        if batch := [event for event in events if event.name in names]:
            batch_subscriber(batch)


def change(field: str, before: object, after: object) -> Change:
    return Change(field=field, label=capfirst(field.replace("_", " ")), before=before, after=after)


def differences(before: Mapping[str, Any], after: Mapping[str, Any], label: Callable[[str], str]) -> list[Change]:
    return [
        Change(field=field, label=label(field), before=before.get(field), after=after.get(field))
        for field in {**before, **after}
        if before.get(field) != after.get(field)
    ]
