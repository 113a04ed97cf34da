"""No Docker engine is used: the files are read, and their commands are run."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.processes import Server, environment, eventually
from tests.server.labs import COMPOSE, ROOT, as_in_compose

SERVICES = COMPOSE["services"]


def test_only_the_web_port_is_published_and_nothing_runs_as_root_or_has_a_secret():
    assert set(SERVICES) == {"web", "worker", "beat", "postgres", "redis"}
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    assert "\nUSER subgrade\n" in (ROOT / "Dockerfile").read_text()
    for service in SERVICES.values():
        assert service["healthcheck"]["test"]
        assert service.get("build") == "." or service["user"] not in ("root", "0")
        assert {volume.split(":")[0] for volume in service.get("volumes", ())} <= set(COMPOSE["volumes"])
        for name, value in service.get("environment", {}).items():
            assert "${POSTGRES_PASSWORD:?" in value or not (
                "PASSWORD" in name or "SECRET" in name or "postgres:" in value
            )


def test_the_web_service_is_several_gunicorn_processes(served):
    assert served.web.get("/static/subgrade.css").headers["Server"] == "gunicorn"
    children = subprocess.run(["pgrep", "-P", str(served.web.process.pid)], capture_output=True).stdout
    assert len(children.split()) >= 2


@pytest.mark.parametrize("name", ["web", "worker", "beat"])
def test_each_health_check_passes(served, name):
    how, *words = (
        word.replace("http://127.0.0.1:8000", served.web.url) for word in SERVICES[name]["healthcheck"]["test"]
    )
    command = ["sh", "-c", words[0].replace("$$", "$")] if how == "CMD-SHELL" else as_in_compose(words)
    env = environment(served.folder, served.more | {"no_proxy": "127.0.0.1"})
    assert eventually(lambda: subprocess.run(command, env=env, capture_output=True).returncode == 0)


def test_beat_runs_the_daily_check(served):
    manager = served.web.token("manager")
    daily = "SELECT count(*) FROM core_job WHERE key LIKE 'backup:%' AND state = 'done'"
    eventually(lambda: served.query(daily) != [(0,)], 150)
    assert eventually(lambda: served.web.call(manager, "operations/")["last_due_check"])


def test_the_deployment_check_is_clean_behind_https(tmp_path):
    command = [sys.executable, str(Path(ROOT, "manage.py")), "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=environment(tmp_path, {"SUBGRADE_HTTPS": "1"}), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_behind_a_proxy_on_the_labs_own_name(tmp_path):
    more = {"SUBGRADE_HTTPS": "1", "SUBGRADE_HOSTS": "lab-pc, other", "SUBGRADE_LOG_REQUESTS": "1"}
    with Server("serve", tmp_path / "lab", more) as server:
        secret = re.search(r"/setup/([\w-]+)/", server.printed)[1]
        page = server.get(f"/setup/{secret}/", Host="lab-pc", X_Forwarded_Proto="https")
        assert "Secure" in page.headers["Set-Cookie"]
        logged = eventually(lambda: re.search(rf"\[{page.headers['X-Request-ID']}\].*", server.printed))[0]
        assert "GET '/setup/***/' 200" in logged
        assert server.get("/healthz").status == 200
