"""The addresses that the command is given, and those that it prints."""

import re
import subprocess
from urllib.parse import quote

import psycopg
import pytest
from redis import Redis as RedisClient

from tests.processes import Server, environment, subgrade
from tests.server.labs import COMPOSE, RunningLab, as_in_compose
from tests.services import Redis

AWKWARD = "Zq9/Xw8#Vu7?Ts6@Rp5:[On4];%"


def test_behind_https_the_setup_link_leads_to_the_proxy(tmp_path):
    with Server("serve", tmp_path / "lab", {"SUBGRADE_HTTPS": "1", "SUBGRADE_HOSTS": "lab.example.org"}) as server:
        path = re.search(r"  https://lab.example.org(/setup/\S+)", server.printed)[1]
        assert server.get(path, Host="lab.example.org", X_Forwarded_Proto="https").status == 200


def test_behind_https_the_reset_link_leads_to_the_proxy(embedded):
    more = {"SUBGRADE_HTTPS": "1", "SUBGRADE_HOSTS": "lab.example.org"}
    link = subgrade("reset-password", "tech", folder=embedded.folder, more=more).stdout
    assert link.startswith(b"https://lab.example.org/account/reset/")
    assert embedded.run("reset-password", "tech").stdout.startswith(b"http://127.0.0.1:8000/account/reset/")


def test_a_lab_runs_with_passwords_pasted_as_they_are(tmp_path, postgresql):
    database = postgresql.create()
    with Redis() as redis:
        RedisClient.from_url(redis.url).config_set("requirepass", AWKWARD)
        more = {
            "DATABASE_URL": database.replace("subgrade@", f"subgrade:{AWKWARD}@"),
            "CELERY_BROKER_URL": redis.url.replace("//", f"//:{AWKWARD}@"),
            "EMAIL_URL": f"smtp://lab@example.org:{AWKWARD}@127.0.0.1:{redis.port}",
        }
        with RunningLab(tmp_path / "lab", **more) as lab:
            lab.assert_one_report(lab.approve())
    with psycopg.connect(database) as connection:
        assert connection.execute("SELECT count(*) FROM core_user").fetchone() > (0,)
    printed = "".join(log.read_text() for log in tmp_path.glob("*.log"))
    assert [piece for piece in ("Zq9", "Xw8", "Vu7", "Ts6", "Rp5", "On4", quote(AWKWARD)) if piece in printed] == []


@pytest.mark.parametrize(
    ("name", "scheme"), [("DATABASE_URL", "postgres"), ("CELERY_BROKER_URL", "redis"), ("EMAIL_URL", "smtp")]
)
def test_an_address_with_no_host_is_refused_without_its_password(tmp_path, name, scheme):
    more = {name: f"{scheme}://lab:Zq9/Xw8"}
    run = subgrade("serve", "--port", "0", folder=tmp_path, more=more)
    assert (run.returncode, run.stderr.count(b"\n")) == (1, 1)
    command = as_in_compose(COMPOSE["services"]["worker"]["command"])
    worker = subprocess.run(command, env=environment(tmp_path, more), capture_output=True, timeout=120)
    for printed in (run.stdout + run.stderr, worker.stdout + worker.stderr):
        assert f"{name} could not be read".encode() in printed
        assert not re.search(b"Zq9|Xw8", printed)
