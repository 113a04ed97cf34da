import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.error import HTTPError

from tests.lab import pdf_pages
from tests.processes import Server, eventually, subgrade
from tests.worksheets import EXAMPLES, assert_as_expected


def test_calc_answers_every_example_and_needs_no_lab(tmp_path):
    worksheets = json.dumps([example["worksheet"] for example in EXAMPLES.values()]).encode()
    run = subgrade("calc", "-", folder=tmp_path / "lab", stdin=worksheets)
    for answer, example in zip(json.loads(run.stdout), EXAMPLES.values(), strict=True):
        assert_as_expected(answer, example["expect"])
    assert (run.returncode, (tmp_path / "lab").exists()) == (1, False)


def test_calc_reads_a_file_and_exits_0_without_errors(tmp_path):
    (tmp_path / "sheet.json").write_text(json.dumps(EXAMPLES["mold-worn"]["worksheet"]), encoding="utf-16")
    run = subgrade("calc", tmp_path / "sheet.json", folder=tmp_path)
    assert (run.returncode, json.loads(run.stdout)["results"]["volume"]["value"]) == (0, "956.6")


def test_failures_are_one_line(tmp_path):
    for arguments, cause in ((("calc", "absent.json"), "cannot be read"), (("token", "tech"), "There is no lab")):
        run = subgrade(*arguments, folder=tmp_path)
        assert (run.returncode, run.stdout, run.stderr.count(b"\n")) == (1, b"", 1)
        assert cause in run.stderr.decode()


def test_the_demo_leaves_a_real_lab_alone(tmp_path):
    (tmp_path / "lab.sqlite3").write_text("real")
    run = subgrade("demo", "--port", "0", folder=tmp_path)
    assert (run.returncode, b"holds a real lab" in run.stderr) == (1, True)
    assert [path.name for path in tmp_path.iterdir()] == ["lab.sqlite3"]


def test_the_demo_has_work_in_every_state_and_outlives_races_and_a_kill(tmp_path):
    folder = tmp_path / "demo"
    with Server("demo", folder) as server:
        token = server.token("tech")
        tests = server.call(token, "tests/?page_size=500")["results"]
        states = {"draft", "submitted", "approved", "superseded", "withdrawn", "cancelled"}
        assert {test["status"] for test in tests} == states
        reports = server.call(token, "reports/?page_size=500")["results"]
        assert {report["pages"] for report in reports if "strength" not in report["title"]} == {1}
        assert server.call(token, "schedule/")["today"]

        notices = subgrade("check-calibrations", folder=folder).stdout.decode()
        assert "Rammer R-01 is due for calibration on" in notices
        assert "Caliper CA-01 must be calibrated before it is used: overdue" in notices
        assert server.call(token, "impact-reviews/?is_open=true")["results"]
        waiting = next(test for test in tests if test["status"] == "submitted")
        password = (folder / "demo-password").read_text()
        assert password in server.printed
        signers = [server.token(name) for name in ("supervisor", "manager")]

        def approve(signer):
            try:
                return server.call(signer, f"tests/{waiting['id']}/approve/", {"password": password})["report"]
            except HTTPError as refusal:
                return -refusal.code

        with ThreadPoolExecutor(2) as supervisors:
            refused, report = sorted(supervisors.map(approve, signers))
        assert refused in (-409, -412)
        assert [each["id"] for each in server.call(token, f"reports/?test={waiting['id']}")["results"]] == [report]
    with closing(sqlite3.connect(folder / "lab.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM core_job WHERE key = ?", [f"report:{report}"]).fetchone() == (1,)
    with Server("demo", folder) as server:
        eventually(lambda: server.call(token, f"reports/{report}/")["issued_at"])
        assert waiting["number"] in pdf_pages(server.call(token, f"reports/{report}/pdf/"))[0]
        assert subgrade("verify", folder=folder).returncode == 0
    with closing(sqlite3.connect(folder / "lab.sqlite3")) as database:
        database.execute("DROP TRIGGER core_event_no_delete")
    run = subgrade("verify", folder=folder)
    assert (run.returncode, b"core_event_no_delete is missing" in run.stdout) == (1, True)
