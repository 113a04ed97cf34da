import pytest

pytest.register_assert_rewrite("tests.conformance.round_trip")
