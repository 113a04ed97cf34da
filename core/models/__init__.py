"""The tables that every other package builds on."""

from core.models.access import ApiToken, IdempotentCall, PasswordAttempt
from core.models.attachment import Attachment
from core.models.event import ChainHead, Event
from core.models.job import Job
from core.models.lab import Counter, Lab
from core.models.long_log import LongLog
from core.models.record import Record
from core.models.searchable import Searchable
from core.models.user import Role, User
from core.models.webhook import Delivery, Webhook
from core.models.worksheet import Pin, Signature, Status, Worksheet

__all__ = [
    "ApiToken",
    "Attachment",
    "ChainHead",
    "Counter",
    "Delivery",
    "Event",
    "IdempotentCall",
    "Job",
    "Lab",
    "LongLog",
    "PasswordAttempt",
    "Pin",
    "Record",
    "Role",
    "Searchable",
    "Signature",
    "Status",
    "User",
    "Webhook",
    "Worksheet",
]
