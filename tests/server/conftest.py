import pytest

from tests.server.labs import RunningLab
from tests.services import Redis


@pytest.fixture(scope="session")
def redis():
    with Redis() as server:
        yield server


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    with RunningLab(tmp_path_factory.mktemp("embedded") / "lab") as lab:
        yield lab


@pytest.fixture(scope="session")
def served(tmp_path_factory, postgresql, redis):
    """It began on SQLite, as the backup that it is restored from did."""
    settings = {"DATABASE_URL": postgresql.create(), "CELERY_BROKER_URL": redis.url}
    with RunningLab(tmp_path_factory.mktemp("served") / "lab", **settings) as lab:
        yield lab


@pytest.fixture(params=["embedded", "served"])
def either(request):
    return request.getfixturevalue(request.param)
