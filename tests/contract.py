"""Checking the API against its own document, with calls that schemathesis makes up."""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings, strategies
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
# Set API_EXAMPLES for a deeper run.
EXAMPLES = int(os.environ.get("API_EXAMPLES", 4))


def _brief(failure):
    return failure.title, getattr(failure, "instance_path", ""), failure.message[-300:]


def operations_of(document):
    operations = [found.ok() for found in document.get_all_operations()]
    assert len(operations) > 100
    return operations


def assert_kept(operations, ids, send):
    """`ids` names a record by the first part of a route. `send` takes a case, and returns its reply."""
    faults = []
    for operation in operations:
        modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

        @seed(1)
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(strategies.one_of(modes))
        def call(case):
            # A made-up id would seldom get past "not found".
            if "id" in (case.path_parameters or ()):
                case.path_parameters["id"] = ids[case.path.split("/")[3]]
            response = send(case)
            try:
                case.validate_response(response, checks=CHECKS)
            except BaseExceptionGroup as failures:
                faults.append(f"{case.operation.label}: {[_brief(each) for each in failures.exceptions]}")

        call()
    assert not faults, "\n".join(faults)
