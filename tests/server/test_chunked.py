"""A body that comes in chunks, as .NET sends one, is the same as any other on both servers."""

import json
import socket
from contextlib import closing, suppress
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest
from urllib3 import encode_multipart_formdata

from core.web.middleware import LARGEST_REQUEST
from tests.server.labs import PASSWORD

MB = 1024 * 1024
JSON = "application/json"


def connect(lab):
    return closing(HTTPConnection(lab.web.url.removeprefix("http://"), timeout=60))


def send(lab, method, path, body, kind=JSON, headers=()):
    """The answer is the reply and its body."""
    chunks = (body[start : start + 50_000] for start in range(0, len(body), 50_000))
    headers = {"Authorization": f"Token {lab.tech}", "Content-Type": kind, **dict(headers)}
    with connect(lab) as connection:
        # A server that refuses a body need not wait for the rest of it.
        with suppress(ConnectionError):
            connection.request(method, path, chunks, headers)
        reply = connection.getresponse()
        return reply, reply.read()


def test_a_patch_is_saved(either):
    sample = either.sample()
    path, headers = f"samples/{sample['id']}/", {"If-Match": f'"{sample["version"]}"'}
    reply, _ = send(either, "PATCH", f"/api/v1/{path}", b'{"description": "Sand"}', headers=headers)
    assert (reply.status, either.call(path)["description"]) == (200, "Sand")


def test_an_idempotency_key_knows_one_body_from_another(either):
    headers = {"Idempotency-Key": "in-chunks"}
    reply, made = send(either, "POST", "/api/v1/clients/", b'{"name": "Chunked"}', headers=headers)
    assert reply.status == 201
    assert either.call("clients/", {"name": "Chunked"}, Idempotency_Key="in-chunks") == json.loads(made)
    reply, _ = send(either, "POST", "/api/v1/clients/", b'{"name": "Another"}', headers=headers)
    assert reply.status == 422


def test_an_upload_arrives_whole_and_once(either):
    content = b"%PDF-1.4" + bytes(range(256)) * 30_000
    path, replies = f"/api/v1/tests/{either.draft()['id']}/attach/", []
    for _ in range(2):
        body, kind = encode_multipart_formdata({"file": ("scan.pdf", content)})
        replies.append(send(either, "POST", path, body, kind, {"Idempotency-Key": "upload-in-chunks"}))
    (first, made), (second, again) = replies
    assert (first.status, second.headers["Idempotent-Replay"], again) == (201, "true", made)
    assert either.call(f"attachments/{json.loads(made)['id']}/file/") == content


def test_a_form_is_read(either):
    csrf = SimpleCookie(either.web.get("/login/").headers["Set-Cookie"])["csrftoken"].value
    form = urlencode({"username": "tech", "password": PASSWORD, "csrfmiddlewaretoken": csrf}).encode()
    reply, _ = send(
        either, "POST", "/login/", form, "application/x-www-form-urlencoded", {"Cookie": f"csrftoken={csrf}"}
    )
    assert (reply.status, reply.headers["Location"]) == (302, "/")


def test_json_is_taken_up_to_its_limit_and_refused_past_it(either):
    at_the_limit = b'{"name": "Padded"}'.ljust(5 * MB)
    assert send(either, "POST", "/api/v1/clients/", at_the_limit)[0].status == 201
    reply, body = send(either, "POST", "/api/v1/clients/", at_the_limit + b" ")
    assert (reply.status, json.loads(body)["code"]) == (413, "too-large")


def test_an_upload_past_the_servers_limit_is_refused(either):
    body, kind = encode_multipart_formdata({"file": ("scan.pdf", b"%PDF-1.4".ljust(LARGEST_REQUEST + MB))})
    reply, _ = send(either, "POST", f"/api/v1/tests/{either.draft()['id']}/attach/", body, kind)
    assert reply.status == 413


@pytest.mark.parametrize("ending", [b"", b"not a size\r\n"], ids=["cut short", "malformed"])
def test_a_broken_body_changes_nothing(either, ending):
    sample, body = either.sample(), b'{"description": "Sand"}'
    headers = {
        "Authorization": f"Token {either.tech}",
        "Content-Type": JSON,
        "If-Match": f'"{sample["version"]}"',
        "Transfer-Encoding": "chunked",
    }
    with connect(either) as connection:
        connection.request("PATCH", f"/api/v1/samples/{sample['id']}/", headers=headers)
        connection.send(b"%x\r\n%s\r\n%s" % (len(body), body, ending))
        if not ending:
            connection.sock.shutdown(socket.SHUT_WR)
        # waitress does not answer a caller who has hung up.
        with suppress(ConnectionError):
            assert connection.getresponse().status == 400
    assert either.call(f"samples/{sample['id']}/") == sample
