from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from core import audit, jobs
from core.accounts.permissions import MANAGE
from core.models import Delivery, Event, Lab, User, Webhook
from core.records import editing
from core.records.refusals import WrongState
from core.records.transactions import writing
from core.webhooks import addresses
from core.webhooks.delivery import deliver_webhook

WEBHOOK_FIELDS = ("name", "url", "events", "is_active")


def _checked(webhook: Webhook) -> Webhook:
    """An address that is plainly private is refused now. A name is judged at each delivery."""
    host = urlsplit(webhook.url).hostname or ""
    with suppress(ValueError):
        addresses.check(["127.0.0.1" if host == "localhost" else host], allow_private=Lab.get().allow_private_webhooks)
    return webhook


@writing()
def add_webhook(actor: User, **values: Any) -> Webhook:
    MANAGE.require(actor)
    return _checked(editing.create(actor, Webhook(**values), WEBHOOK_FIELDS))


@writing()
def edit_webhook(actor: User, webhook: Webhook, version: int, **values: Any) -> Webhook:
    MANAGE.require(actor)
    edited = editing.edit(actor, webhook, version, values)
    return _checked(edited) if edited.is_active else edited


def _send(webhook: Webhook, event: Event) -> Delivery:
    delivery = Delivery.objects.create(webhook=webhook, event=event)
    delivery.job = jobs.enqueue(deliver_webhook, f"webhook:{delivery.pk}", delivery_id=delivery.pk)
    delivery.save()
    return delivery


def announce(event: Event) -> None:
    for webhook in Webhook.objects.filter(is_active=True):
        if event.name in webhook.events:
            _send(webhook, event)


@writing()
def resend(actor: User, delivery: Delivery) -> Delivery:
    """As a new delivery of the same event."""
    MANAGE.require(actor)
    if not delivery.webhook.is_active:
        raise WrongState(f"{delivery.webhook} is not in use. Turn it on first.")
    audit.log(actor, "resent", delivery.webhook, [audit.change("event", None, delivery.event_id)])
    return _send(delivery.webhook, delivery.event)
