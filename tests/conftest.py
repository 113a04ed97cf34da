import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.worksheets")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture
def lab(db, settings, tmp_path):
    from tests.lab import Cast

    settings.DATA_FOLDER = tmp_path
    return Cast()
