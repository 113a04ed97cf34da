import os
import signal
import socket
import sys
import threading
from typing import NoReturn

from django.conf import settings
from django.db import connection

from labsite import tuning
from labsite.cli import Failure
from labsite.commands.opening import open_lab

THREADS = 8


def run(host: str, port: int) -> int:
    listener = listen(host, port)
    open_lab(create=True)

    from core.lab.services import new_setup_token

    address = address_for_people(listener)
    lines = [f"Subgrade is serving the lab in {settings.DATA_FOLDER} at {address}", *proxy_advice(listener)]
    if token := new_setup_token():
        lines += [
            "This lab is new. Open this link, which works once, to create its manager:",
            f"  {address}setup/{token}/",
        ]
    if settings.CELERY_BROKER_URL and connection.vendor == "postgresql" and os.name == "posix":
        become_gunicorn(listener, lines)
    return serve(listener, lines)


def become_gunicorn(listener: socket.socket, lines: list[str]) -> NoReturn:
    processes = os.environ.get("WEB_CONCURRENCY") or str(min(max(os.cpu_count() or 2, 2), 4))
    hosts = ",".join([*settings.ALLOWED_HOSTS, listener.getsockname()[0]])
    options = ["--bind", f"fd://{listener.fileno()}", "--workers", processes, "--threads", "4", "--preload"]
    quiet = ["--log-level", "warning", "--no-control-socket"]
    listener.set_inheritable(True)
    connection.close()
    print("\n".join([*lines, "Press Ctrl-C to stop."]), flush=True)
    command = [sys.executable, "-P", "-m", "gunicorn", *options, *quiet, "labsite.wsgi"]
    os.execve(sys.executable, command, os.environ | {"SUBGRADE_HOSTS": hosts})


def listen(host: str, port: int) -> socket.socket:
    """Take the port first, so that a second server fails before it touches the lab."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
        )
    except OSError as fault:
        raise Failure(f"Cannot listen on {host} port {port}: {fault.strerror}. Choose another with --port.") from None


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def address_for_people(listener: socket.socket) -> str:
    from labsite.commands.links import https_site

    if settings.BEHIND_HTTPS:
        return f"{https_site()}/"
    return address_of(listener)


def proxy_advice(listener: socket.socket) -> list[str]:
    if settings.BEHIND_HTTPS:
        return [f"The HTTPS proxy at that address must pass requests on to {address_of(listener)}"]
    return []


def serve(listener: socket.socket, lines: list[str]) -> int:
    from waitress.server import create_server

    from core.jobs import runner
    from core.web.middleware import LARGEST_REQUEST
    from labsite.wsgi import application

    tuning.tune()
    settings.ALLOWED_HOSTS.append(listener.getsockname()[0])
    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        ident="Subgrade",
        max_request_body_size=LARGEST_REQUEST,
        clear_untrusted_proxy_headers=not settings.BEHIND_HTTPS,
    )
    if not settings.CELERY_BROKER_URL:
        runner.start()
    threading.Thread(target=tuning.warm_up, daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    print("\n".join([*lines, "Press Ctrl-C to stop."]), flush=True)
    server.run()
    return 0
