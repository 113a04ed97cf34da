import pytest
from django.conf import settings as django_settings
from hypothesis import settings

from tests.services import PostgreSQL

pytest.register_assert_rewrite("tests.worksheets")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture
def lab(db, settings, tmp_path):
    from tests.lab import Cast

    settings.DATA_FOLDER, settings.BACKUPS_FOLDER = tmp_path, tmp_path / "backups"
    return Cast()


@pytest.fixture(scope="session")
def postgresql():
    with PostgreSQL() as server:
        yield server


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request):
    if django_settings.ON_POSTGRESQL:
        django_settings.DATABASES["default"].update(HOST="127.0.0.1", PORT=request.getfixturevalue("postgresql").port)


@pytest.fixture(scope="session")
def new_database(request):
    """The environment that gives a process an empty database, of the kind that this run is for."""
    return lambda: (
        {"DATABASE_URL": request.getfixturevalue("postgresql").create()} if django_settings.ON_POSTGRESQL else {}
    )
