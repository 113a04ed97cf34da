"""The API's contract, kept by gunicorn."""

import pytest
import requests
import schemathesis
from hypothesis import assume

from tests import contract
from tests.processes import Server, subgrade
from tests.server.labs import RELEASED
from tests.services import Redis

LISTS = """clients projects samples equipment calibrations tests reports events studies specifications webhooks
    deliveries imports attachments impact-reviews notices methods cases containers trays recipients mails"""
LONGEST_ADDRESS = 4080  # characters, which with the method and the protocol make gunicorn's 4,094


class InChunks(requests.adapters.HTTPAdapter):
    def send(self, request, **options):
        if body := request.body:
            del request.headers["Content-Length"]
            request.headers["Transfer-Encoding"] = "chunked"
            request.body = iter([body[:5], body[5:]])
        return super().send(request, **options)


@pytest.fixture(scope="module")
def server(tmp_path_factory, postgresql):
    """Made-up calls would spoil a shared lab. This one has no worker, so no made-up webhook is ever called."""
    folder = tmp_path_factory.mktemp("contract") / "lab"
    with Redis() as redis:
        more = {"DATABASE_URL": postgresql.create(), "CELERY_BROKER_URL": redis.url}
        assert subgrade("restore", str(RELEASED[-1]), folder=folder, more=more).returncode == 0
        with Server("serve", folder, more) as running:
            yield running


def ids_in(server, token):
    """Where the lab has no record of a kind, the id is one that is not found, or that a made-up call makes."""
    ids = {"jobs": 1}
    for name in LISTS.split():
        records = server.call(token, f"{name}/")["results"]
        ids[name] = records[0]["id"] if records else 1
    # The caller's own login and token must last to the end.
    ids["people"] = server.call(token, "people/?search=tech")["results"][0]["id"]
    server.call(token, "tokens/", {"person": ids["people"], "name": "Spare"})
    ids["tokens"] = server.call(token, "tokens/?search=Spare")["results"][0]["id"]
    return ids


def test_no_chunked_call_gets_a_500_or_a_reply_outside_the_document(server):
    token = server.token("manager")
    served = server.get("/api/v1/schema/?format=json")
    assert served.headers["Server"] == "gunicorn"
    document = schemathesis.openapi.from_file(served.read().decode())
    # The settings change last, so that no made-up timestamp authority is ever asked.
    operations = sorted(contract.operations_of(document), key=lambda each: each.label == "PATCH /api/v1/lab/")
    assert operations[-1].label == "PATCH /api/v1/lab/"
    statuses = set()

    with requests.Session() as session:
        session.trust_env = False
        session.mount("http://", InChunks())

        def send(case):
            headers = {"Authorization": f"Token {token}"}
            response = case.call(base_url=server.url, session=session, headers=headers, timeout=60)
            # gunicorn refuses such an address itself, with a page of its own, before the API sees it.
            assume(len(response.request.path_url) < LONGEST_ADDRESS)
            statuses.add(response.status_code)
            return response

        contract.assert_kept(operations, ids_in(server, token), send)
    assert 401 not in statuses
    assert {200, 201, 400} <= statuses
