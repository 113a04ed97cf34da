import hmac
import json
import socket
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.db.models import Q

from core import clock, jobs
from core.models import Delivery, Lab
from core.refusals import Refused
from core.services.lab import edit_lab
from core.webhooks import addresses
from core.webhooks.services import add_webhook

WEBHOOKS = Q(key__startswith="webhook:")


@pytest.fixture
def receiver(lab):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.received.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(server.statuses.pop(0) if server.statuses else 204)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        do_GET = do_POST

    assert lab.mold
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.received, server.statuses = [], []
        edit_lab(lab.manager, Lab.get().version, allow_private_webhooks=True)
        url = f"http://127.0.0.1:{server.server_port}/in?lab=1"
        server.webhook = add_webhook(lab.manager, name="Portal", url=url, events=["test.approved"])
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_an_approval_is_delivered_once_and_signed(lab, receiver):
    test = lab.approved()
    jobs.run_due(WEBHOOKS)
    ((headers, body),) = receiver.received
    signed = headers["Subgrade-Timestamp"].encode() + b"." + body
    assert (
        headers["Subgrade-Signature"]
        == "sha256=" + hmac.new(receiver.webhook.secret.encode(), signed, "sha256").hexdigest()
    )
    assert (json.loads(body)["name"], json.loads(body)["subject_id"]) == ("test.approved", test.pk)


def test_a_redirect_is_not_followed_and_failures_back_off_until_resent(lab, receiver):
    receiver.statuses[:] = [302] + [500] * 8
    lab.approved()
    now, waits = clock.now(), []
    while (delivery := Delivery.objects.get()).status == "waiting":
        with clock.pretend(now):
            jobs.run_due(WEBHOOKS)
        due = Delivery.objects.get().job.due_at
        waits.append(due - now)
        now = due
    assert waits[:3] == [timedelta(seconds=seconds) for seconds in (4, 16, 64)]
    assert (len(receiver.received), delivery.status) == (9, "failed")
    assert "not followed" in delivery.attempts[0]["outcome"]
    browser = lab.browser(lab.manager)
    assert "HTTP 500" in browser.post(f"/deliveries/{delivery.pk}/resend/", follow=True).text
    jobs.run_due(WEBHOOKS)
    assert (Delivery.objects.latest("id").status, receiver.received[-1][1]) == ("delivered", receiver.received[0][1])


@pytest.mark.parametrize(
    "address",
    [
        "127.0.0.1",
        "10.0.0.1",
        "192.168.1.1",
        "169.254.1.1",
        "100.64.0.1",
        "0.0.0.0",
        "224.0.0.1",
        "::1",
        "fd00::1",
        "fe80::1%eth0",
        "::ffff:10.0.0.1",
        "64:ff9b::a00:1",
        "2002:a00:1::",
    ],
)
def test_private_addresses_are_known(address):
    assert not addresses.is_public(address)
    assert addresses.is_public("93.184.216.34")


def test_the_guard_refuses_before_anything_is_connected_to(lab, monkeypatch):
    monkeypatch.setattr(addresses, "resolve", lambda host, port: ["127.0.0.1"])
    monkeypatch.setattr(socket, "create_connection", lambda *_: pytest.fail("It tried to connect"))
    with pytest.raises(Refused, match="private address"):
        add_webhook(lab.manager, name="Near", url="http://127.0.0.1/", events=["test.approved"])
    add_webhook(lab.manager, name="Named", url="https://receiver.invalid/", events=["test.approved"])
    lab.approved()
    jobs.run_due(WEBHOOKS)
    assert "private address" in Delivery.objects.get().attempts[0]["outcome"]
