"""A small mail server on a free loopback port, which can be told to misbehave.

with MailServer() as server:
    ...  # with EMAIL_URL set to server.url
    assert server.messages[0]["Subject"] == ...
"""

import email
import email.policy
import socketserver
import threading
from contextlib import suppress

HANG = "hang"
DROP = "drop"
TRICKLE = "trickle"


class _Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(OSError):
            self.converse(self.server.owner)

    def encrypt(self, context):
        self.request = context.wrap_socket(self.request, server_side=True)
        self.setup()

    def finish(self):
        super().finish()
        self.request.close()

    def converse(self, owner):
        if owner.tls and not owner.offers_starttls:
            self.encrypt(owner.tls)
        self.answer("greeting", "220 Test server")
        sender = recipient = ""
        while line := self.rfile.readline():
            command = line.decode().strip()
            verb = command[:4].upper()
            address = command.partition("<")[2].rpartition(">")[0]
            if verb == "EHLO":
                self.say("250-Test server\r\n250-STARTTLS\r\n250 AUTH PLAIN")
            elif verb == "STAR":
                self.say("220 Go on")
                self.encrypt(owner.tls)
            elif verb == "AUTH":
                self.answer("login", "235 Welcome")
            elif verb == "MAIL":
                sender = address
                self.answer("sender", "250 OK")
            elif verb == "RCPT":
                recipient = address
                self.answer(address, "250 OK")
            elif verb == "DATA":
                self.say("354 Go on")
                message = self.read_message(sender, recipient)
                if "data" not in owner.faults:
                    owner.keep(message)
                self.answer("data", "250 Queued")
            elif verb == "QUIT":
                self.answer("quit", "221 Bye")
                return
            else:
                self.say("250 OK")

    def read_message(self, sender, recipient):
        lines = []
        while (line := self.rfile.readline()) != b".\r\n":
            if not line:
                raise ConnectionError
            lines.append(line.removeprefix(b"."))
        raw = b"".join(lines)
        message = email.message_from_bytes(raw, policy=email.policy.default)
        message.raw = raw
        message.sender = sender
        message.recipient = recipient
        return message

    def say(self, text):
        self.wfile.write(f"{text}\r\n".encode())

    def answer(self, step, usual):
        owner = self.server.owner
        fault = owner.faults.get(step)
        if fault == HANG:
            owner.released.wait()
        while fault == TRICKLE and not owner.released.wait(0.02):
            self.say(f"{usual[:3]}-Wait")
        if fault in (HANG, DROP, TRICKLE):
            raise ConnectionError
        self.say(fault or usual)


class MailServer:
    """`messages` are those that it accepted, each with its envelope's `sender` and `recipient`, and its `raw` bytes.

    `faults` gives a step another reply, or `HANG`, `DROP` or `TRICKLE`. A step is "greeting", "login", "sender", a
    recipient's address, "data" or "quit". With a context in `tls` it encrypts, at once or after STARTTLS.
    """

    def __init__(self):
        self.messages = []
        self.faults = {}
        self.tls = None
        self.offers_starttls = False
        self.released = threading.Event()
        self._arrived = threading.Condition()

    def __enter__(self):
        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Conversation)
        self._server.daemon_threads = True
        self._server.owner = self
        self.port = self._server.server_address[1]
        self.url = f"smtp://127.0.0.1:{self.port}"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *fault):
        self.released.set()
        self._server.shutdown()
        self._server.server_close()

    def keep(self, message):
        with self._arrived:
            self.messages.append(message)
            self._arrived.notify_all()

    def wait_for(self, count, seconds=60):
        """Give the messages, once there are so many."""
        with self._arrived:
            assert self._arrived.wait_for(lambda: len(self.messages) >= count, seconds), "The mail did not come."
        return self.messages
