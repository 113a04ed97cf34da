"""The audit trail: its events, their hash chain, the triggers that guard it, history and verification."""

from core.audit.events import (
    Change,
    Subscriber,
    change,
    differences,
    event_for,
    log,
    log_all,
    subscribe,
    subscribe_to_batches,
    with_each_change,
)

__all__ = [
    "Change",
    "Subscriber",
    "change",
    "differences",
    "event_for",
    "log",
    "log_all",
    "subscribe",
    "subscribe_to_batches",
    "with_each_change",
]
