"""An RFC 3161 authority on a loopback port, which a test can make misbehave."""

import threading
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from asn1crypto import keys, tsp
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from cryptography.x509.oid import ExtendedKeyUsageOID
from pyhanko.sign.timestamps import DummyTimeStamper

from tests.certificates import as_asn1, holder


@cache
def _key():
    return rsa.generate_private_key(65537, 2048)


def stamp_holder(purposes=(ExtendedKeyUsageOID.TIME_STAMPING,), **options):
    return holder("Time service", key=_key(), purposes=purposes, **options)


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append(request)
        with suppress(OSError):
            self.server.behave(self, request)

    def send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/timestamp-reply", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        """Nothing is logged."""


def honestly(handler, request):
    handler.send(handler.server.stamp(request))


class Authority(ThreadingHTTPServer):
    """`behave` takes the handler and the request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self.server_port}/stamp"
        self.holder = stamp_holder()
        self.behave = honestly
        self.requests = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stamp(self, request, signer=None, at=None):
        signer = signer or self.holder
        key = keys.PrivateKeyInfo.load(signer.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))
        return DummyTimeStamper(as_asn1(signer.certificate), key, fixed_dt=at).request_tsa_response(request).dump()

    def server_close(self):
        self.closing.set()
        self.shutdown()
        super().server_close()
