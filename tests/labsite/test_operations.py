import logging
from datetime import timedelta

import pytest

from core import audit, jobs
from core.documents import files
from core.lab.services import edit_lab
from core.models import Job, Lab
from core.records import clock
from core.records.refusals import Refused
from labsite.backup.writing import back_up
from labsite.logs import Formatter


def test_a_counter_moves_forward_and_never_back(lab):
    prefix, browser = lab.sample().number[:4], lab.browser(lab.manager)
    assert browser.post("/operations/", {"counter": prefix, "last": 500}).status_code == 302
    assert "only moves forward" in browser.post("/operations/", {"counter": prefix, "last": 499}).text
    assert lab.sample().number == f"{prefix}-0501"


def test_nightly_backups_are_kept_to_the_number_asked_for(lab, settings):
    edit_lab(lab.manager, Lab.get().version, nightly_backups=2)
    for days in range(3):
        with clock.pretend(last := clock.now() + timedelta(days=days)):
            jobs.schedule_today()
            jobs.run_due()
    kept = sorted(path.name for path in settings.BACKUPS_FOLDER.iterdir())
    assert (len(kept), kept[-1]) == (2, f"nightly-{last:%Y%m%d-%H%M%S}.zip")
    state = lab.api(lab.manager).get("/api/v1/operations/").json()
    assert state["last_backup"][:10] == state["last_due_check"][:10] == f"{last:%Y-%m-%d}"


def test_a_failed_job_is_shown_to_the_manager_and_retried(lab, settings):
    edit_lab(lab.manager, Lab.get().version, nightly_backups=1)
    settings.BACKUPS_FOLDER.write_text("In the way")
    jobs.schedule_today()
    jobs.run_due()
    Job.objects.exclude(error="").update(state="failed")
    browser = lab.browser(lab.manager)
    assert "background work has failed" in browser.get("/").text
    assert "could not be made" in browser.get("/operations/").text
    settings.BACKUPS_FOLDER.unlink()
    browser.post(f"/jobs/{Job.objects.get(state='failed').pk}/retry/")
    jobs.run_due()
    assert len(list(settings.BACKUPS_FOLDER.iterdir())) == 1


def test_a_wrong_host_or_origin_explains_itself(lab, client):
    assert "“lab-pc”. Add that to SUBGRADE_HOSTS" in client.get("/", headers={"Host": "lab-pc:8000"}).text
    checking = type(client)(enforce_csrf_checks=True)
    assert "set SUBGRADE_HTTPS=1" in checking.post("/login/", headers={"Origin": "https://testserver"}).text


def test_a_log_line_keeps_no_secret():
    message = "GET /account/reset/3/abc-123/ and /verify/XYZ/ on redis://:hunter2@cache/0"
    line = Formatter().format(logging.makeLogRecord({"msg": message}))
    assert line == "GET /account/reset/3/***/ and /verify/***/ on redis://:***@cache/0"


def test_a_backup_that_lacks_a_file_says_so_and_spares_the_good_one(lab, tmp_path):
    report, good = lab.issued(lab.approved()), tmp_path / "lab.zip"
    back_up(good)
    before = good.read_bytes()
    files.path_of(report.sha256).unlink()
    with pytest.raises(Refused, match="files are missing: 1"):
        back_up(good)
    assert (good.read_bytes(), (tmp_path / "incomplete-backup.zip").exists()) == (before, True)


def test_a_manager_is_told_of_a_week_without_a_backup(lab):
    assert "no backup this week" in lab.browser(lab.manager).get("/").text
    assert "no backup this week" not in lab.browser(lab.tech).get("/").text
    audit.log(None, "backed-up", Lab.get())
    assert "no backup this week" not in lab.browser(lab.manager).get("/").text
