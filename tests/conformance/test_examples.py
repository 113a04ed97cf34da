import re

import pytest

from standards.registry import METHODS
from tests.worksheets import EXAMPLES, answer_to, assert_as_expected, stored_examples


@pytest.mark.parametrize("id", METHODS)
def test_the_method_has_an_example_that_can_be_stored(id):
    assert stored_examples(id), f"Add a worked example of {id}, with a `stored` part, to tests/examples."


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_says_where_its_answer_came_from(name):
    assert re.search(r"\banswer (is|comes) from \w+", EXAMPLES[name]["about"]), "Say “The answer is from …”."


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_gives_its_answer(name):
    expect = EXAMPLES[name]["expect"]
    assert expect["values"] or expect["errors"] or expect["findings"]
    assert_as_expected(answer_to(name).model_dump(), expect)
