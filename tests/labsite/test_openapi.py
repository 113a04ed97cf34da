"""The API against its own document, with calls that schemathesis makes up."""

import os

import pytest
import schemathesis
from django.core import signals
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings, strategies
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from core.services.tokens import issue_token
from labsite.wsgi import application
from tests.labsite.test_routes import ids  # noqa: F401

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
# Set API_EXAMPLES for a deeper run.
EXAMPLES, PARTS = int(os.environ.get("API_EXAMPLES", 4)), 2


@pytest.fixture
def document(lab):
    # The test's own transaction must outlive each request.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def _brief(failure):
    return failure.title, getattr(failure, "instance_path", ""), failure.message[-300:]


@pytest.mark.parametrize("part", range(PARTS))
def test_no_call_gets_a_500_or_a_reply_outside_the_document(lab, ids, document, part):  # noqa: F811
    headers, faults = {"Authorization": f"Token {issue_token(None, lab.manager)}"}, []
    operations = [found.ok() for found in document.get_all_operations()]
    assert len(operations) > 100
    for operation in operations[part::PARTS]:
        modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

        @seed(1)
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(strategies.one_of(modes))
        def call(case):
            # A made-up id would seldom get past "not found".
            if "id" in (case.path_parameters or ()):
                case.path_parameters["id"] = ids[case.path.split("/")[3]]
            with transaction.atomic():
                response = case.call(headers=headers)
                transaction.set_rollback(True)
            try:
                case.validate_response(response, checks=CHECKS)
            except BaseExceptionGroup as failures:
                faults.append(f"{case.operation.label}: {[_brief(each) for each in failures.exceptions]}")

        call()
    assert not faults, "\n".join(faults)


def test_each_methods_readings_and_results_are_described(document):
    schemas = document.raw_schema["components"]["schemas"]
    assert schemas["Readings.d698-00a"]["properties"]["points"]["items"]["properties"]["tare"]["description"].endswith(
        " g"
    )
    assert schemas["Results.d854-02"]["properties"]["specific_gravity"]["$ref"].endswith("/Value")
    assert {"$ref": "#/components/schemas/Readings.c127-04"} in schemas["Test"]["properties"]["readings"]["anyOf"]
