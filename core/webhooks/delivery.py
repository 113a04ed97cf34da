import hmac
import http.client
import socket
import ssl
from contextlib import closing, suppress
from urllib.parse import urlsplit

from core import __version__, jobs
from core.models import Delivery, Lab
from core.records import clock
from core.records.digests import canonical
from core.records.refusals import Refused
from core.webhooks import addresses, couriers
from core.webhooks.deadline import Deadline

TIMEOUT = 10  # s, from looking up the name to the reply's last header
# Each wait is four times the last, from 4 s: about a day in all.
ATTEMPTS = 9
MOST_LOGGED = 50


def _body(delivery: Delivery) -> bytes:
    event = delivery.event
    told = ("at", "actor_name", "subject_type", "subject_id", "subject_label", "changes", "reason")
    names = {"id": event.pk, "uuid": str(event.uuid), "name": event.name}
    return canonical(names | {name: getattr(event, name) for name in told})


def _connect(found: list[str], port: int, deadline: Deadline) -> socket.socket:
    """An address that does not answer leaves time for the others."""
    for address in found[:-1]:
        with suppress(OSError):
            return socket.create_connection((address, port), deadline.seconds_left() / len(found))
    return socket.create_connection((found[-1], port), deadline.seconds_left())


def _post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """It connects to an address that was checked, not to the name, which might since lead elsewhere."""
    parts = urlsplit(url)
    host, port = parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)
    deadline = Deadline(TIMEOUT)
    found = deadline.wait_for(lambda: addresses.resolve(host, port))
    addresses.check(found, allow_private=Lab.get().allow_private_webhooks)
    with (
        closing(http.client.HTTPConnection(host, port)) as connection,
        _connect(found[:3], port, deadline) as connected,
        deadline.watching(connected),
    ):
        connection.sock = connected
        if parts.scheme == "https":
            connection.sock = ssl.create_default_context().wrap_socket(connection.sock, server_hostname=host)
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        connection.request("POST", target, body, {"Host": parts.netloc, **headers})
        with connection.getresponse() as response:
            return response.status


def deliver(delivery_id: int) -> None:
    delivery = Delivery.objects.select_related("webhook", "event").get(pk=delivery_id)
    webhook = delivery.webhook
    if delivery.delivered_at or not webhook.is_active:
        return
    body, stamp = _body(delivery), str(int(clock.now().timestamp()))
    signature = hmac.new(webhook.secret.encode(), f"{stamp}.".encode() + body, "sha256").hexdigest()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"Subgrade/{__version__}",
        "Subgrade-Event": delivery.event.name,
        "Subgrade-Timestamp": stamp,
        "Subgrade-Signature": f"sha256={signature}",
    }
    try:
        status = _post(webhook.url, body, headers)
        outcome = f"HTTP {status}" + ", a redirect, which is not followed" * (300 <= status < 400)
    except TimeoutError:
        status = 0
        outcome = f"The receiver did not answer within {TIMEOUT} s."
    except (OSError, ValueError, http.client.HTTPException, Refused) as fault:
        # What a receiver sends that is not HTTP is not ours to show.
        is_foreign = isinstance(fault, http.client.HTTPException)
        status, outcome = 0, "The answer was not HTTP." if is_foreign else str(fault)[:300]
    delivery.attempts = [*delivery.attempts, {"at": clock.now().isoformat(), "outcome": outcome}][-MOST_LOGGED:]
    delivery.delivered_at = clock.now() if 200 <= status < 300 else None
    delivery.save(update_fields=["attempts", "delivered_at"])
    if not delivery.delivered_at:
        raise Refused(outcome)


deliver_webhook = jobs.job_task(deliver, ATTEMPTS, hand_over=couriers.dispatch)
