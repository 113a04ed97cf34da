"""Mail servers that ask for TLS and a password, as most do."""

import ipaddress
import ssl
from datetime import timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from core.mail.transport import NotSent, Rejected
from core.mail.trial import send_test_message
from core.records import clock
from tests.smtp import TRICKLE


@pytest.fixture
def certificate(tmp_path):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=Test server")
    day = timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, clock.now() - day, clock.now() + day)
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    signed = builder.add_extension(loopback, critical=False).sign(key, hashes.SHA256())
    path = tmp_path / "server.pem"
    path.write_bytes(
        signed.public_bytes(Encoding.PEM) + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    )
    return path


@pytest.mark.parametrize("setting", ["EMAIL_USE_TLS", "EMAIL_USE_SSL"])
def test_mail_goes_only_to_a_trusted_server_and_within_the_time_limit(
    lab, server, settings, certificate, monkeypatch, setting
):
    server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.tls.load_cert_chain(certificate)
    server.offers_starttls = setting == "EMAIL_USE_TLS"
    setattr(settings, setting, True)
    settings.EMAIL_HOST_USER = "lab"
    settings.EMAIL_HOST_PASSWORD = "a test password"

    def send():
        return send_test_message(lab.manager, "manager@example.org")

    with pytest.raises(NotSent, match="certificate"):
        send()
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert send() == "250 Queued"
    server.faults["login"] = "535 Wrong password"
    with pytest.raises(Rejected, match="user name or password: 535 Wrong password"):
        send()
    server.faults["login"] = TRICKLE
    settings.EMAIL_TIMEOUT = 0.3
    with pytest.raises(NotSent, match="did not answer in time"):
        send()
    assert len(server.messages) == 1
