"""The API against its own document, with calls that schemathesis makes up."""

import pytest
import schemathesis
from django.core import signals
from django.db import close_old_connections, transaction

from core.accounts.tokens import issue_token
from labsite.wsgi import application
from tests import contract
from tests.labsite.test_routes import ids  # noqa: F401

PARTS = 2


@pytest.fixture
def document(lab):
    # The test's own transaction must outlive each request.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("part", range(PARTS))
def test_no_call_gets_a_500_or_a_reply_outside_the_document(lab, ids, document, part):  # noqa: F811
    headers = {"Authorization": f"Token {issue_token(None, lab.manager)}"}

    def send(case):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        return response

    contract.assert_kept(contract.operations_of(document)[part::PARTS], ids, send)


def test_each_methods_readings_and_results_are_described(document):
    schemas = document.raw_schema["components"]["schemas"]
    assert schemas["Readings.d698-00a"]["properties"]["points"]["items"]["properties"]["tare"]["description"].endswith(
        " g"
    )
    assert schemas["Results.d854-02"]["properties"]["specific_gravity"]["$ref"].endswith("/Value")
    assert {"$ref": "#/components/schemas/Readings.c127-04"} in schemas["Test"]["properties"]["readings"]["anyOf"]


def test_the_document_says_how_a_token_is_sent(document):
    assert document.raw_schema["components"]["securitySchemes"]["knoxApiToken"]["name"] == "Authorization"
