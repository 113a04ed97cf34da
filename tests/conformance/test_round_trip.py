import pytest

from standards.registry import METHODS
from tests.conformance.round_trip import plan_trip, round_trip
from tests.worksheets import stored_examples

PLANS = [id for id, method in METHODS.items() if method.kind == "plan"]


@pytest.mark.parametrize("id", [id for id in METHODS if id not in PLANS])
def test_an_example_goes_from_its_page_to_every_export(lab, id):
    assert round_trip(lab, METHODS[id], stored_examples(id)[0]).method == id


@pytest.mark.parametrize("id", PLANS)
def test_a_plan_goes_to_its_page_and_its_batch_sheet(lab, id):
    assert plan_trip(lab, METHODS[id], stored_examples(id)[0]).tests.exists()
