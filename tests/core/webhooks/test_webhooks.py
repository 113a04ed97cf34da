import hmac
import json
import socket
import ssl
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.db.models import Q

from core import jobs
from core.lab.services import edit_lab
from core.models import Delivery, Lab
from core.records import clock
from core.records.refusals import Refused
from core.webhooks import addresses
from core.webhooks import delivery as delivering
from core.webhooks.services import add_webhook
from tests.receivers import slow_receiver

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
    event = lab.api(lab.viewer).get(f"/api/v1/events/{json.loads(body)['id']}/").json()
    assert json.loads(body)["uuid"] == event["uuid"]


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


def first_attempt(lab, monkeypatch, url, seconds=0.5):
    monkeypatch.setattr(delivering, "TIMEOUT", seconds)
    edit_lab(lab.manager, Lab.get().version, allow_private_webhooks=True)
    add_webhook(lab.manager, name="Slow", url=url, events=["test.approved"])
    lab.approved()
    jobs.run_due(WEBHOOKS)
    return Delivery.objects.get().attempts[0]["outcome"]


@pytest.mark.parametrize(
    ("scheme", "opening", "drip"),
    [
        pytest.param("http", b"", b"", id="silence"),
        pytest.param("http", b"HTTP/1.1 200 O", b"K", id="status line"),
        pytest.param("http", b"HTTP/1.1 200 OK\r\nWait: ", b".", id="headers"),
        pytest.param("http", b"", b"HTTP/1.1 100 Continue\r\n\r\n", id="interim replies"),
        pytest.param("https", b"\x16\x03\x03\x3f\xff", b"\x02", id="handshake"),
    ],
)
def test_a_receiver_that_never_finishes_is_cut_off(lab, monkeypatch, scheme, opening, drip):
    with slow_receiver(opening, drip) as slow:
        outcome = first_attempt(lab, monkeypatch, f"{scheme}://{slow.address}/")
    assert outcome == "The receiver did not answer within 0.5 s."
    assert Delivery.objects.get().status == "waiting"


def test_the_body_of_a_reply_is_not_waited_for(lab, monkeypatch):
    with slow_receiver(b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n", b".") as slow:
        assert first_attempt(lab, monkeypatch, f"http://{slow.address}/", seconds=10) == "HTTP 200"


def test_looking_up_the_name_counts_towards_the_deadline(lab, monkeypatch):
    ended = threading.Event()
    monkeypatch.setattr(addresses, "resolve", lambda host, port: ended.wait(30))
    assert "did not answer within" in first_attempt(lab, monkeypatch, "https://receiver.invalid/")
    ended.set()


@pytest.fixture
def trusted_tls(tmp_path, monkeypatch):
    """A receiver's side of TLS, with a certificate for loopback that deliveries trust."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=Receiver")
    day = timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, clock.now() - day, clock.now() + day)
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    certificate = builder.add_extension(loopback, critical=False).sign(key, hashes.SHA256())
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path = tmp_path / "receiver.pem"
    path.write_bytes(certificate.public_bytes(pem) + private)
    monkeypatch.setenv("SSL_CERT_FILE", str(path))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


def test_a_prompt_receiver_is_reached_over_tls(lab, monkeypatch, trusted_tls):
    with slow_receiver(b"HTTP/1.1 204 No Content\r\n\r\n", tls=trusted_tls) as prompt:
        assert first_attempt(lab, monkeypatch, f"https://{prompt.address}/", seconds=10) == "HTTP 204"


def test_headers_trickled_over_tls_are_cut_off(lab, monkeypatch, trusted_tls):
    with slow_receiver(b"HTTP/1.1 200 OK\r\nWait: ", b".", tls=trusted_tls) as slow:
        assert "did not answer within" in first_attempt(lab, monkeypatch, f"https://{slow.address}/")
