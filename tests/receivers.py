"""Webhook receivers on loopback, which answer as badly as they are told to."""

import socketserver
import threading
from contextlib import contextmanager, suppress


@contextmanager
def slow_receiver(opening=b"", drip=b"", tls=None):
    """It sends `opening`, and then `drip` every 50 ms until it is closed. `calls` holds what each caller sent first."""
    closed = threading.Event()

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                server.calls.append(self.request.recv(65536))
                self.request.sendall(opening)
                while not closed.wait(0.05):
                    self.request.sendall(drip)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.calls = []
        server.address = f"127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            closed.set()
            server.shutdown()
