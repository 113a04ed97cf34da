"""A lab of the first release brings its doubts with it, as open cases."""

import pytest

from tests.processes import Server, subgrade
from tests.server.labs import ROOT

# Version 0.1.0 made this lab, by the steps that the comments below give.
ARCHIVE = ROOT / "tests" / "released" / "doubts-0.1.0.zip"
OPEN_CASES = {
    # Specific gravity T-26-0001 was withdrawn. A Proctor took its value, and a field sheet took the Proctor's.
    ("T-26-0002", "test-withdrawn"),
    ("T-26-0003", "test-withdrawn"),
    # Curve T-26-0004 was amended to another maximum.
    ("T-26-0005", "test-amended"),
    # The Proctor of a lime study was withdrawn.
    ("T-26-0007", "test-withdrawn"),
    # The balance failed on which a pycnometer was calibrated, and T-26-0001 used that pycnometer.
    ("C-26-0007", "failed"),
    ("T-26-0002", "failed"),
    ("T-26-0003", "failed"),
}
# The gauge's certificate was withdrawn, and a supervisor found the three field sheets unaffected.
DECIDED = {"T-26-0003", "T-26-0005", "T-26-0012"}


@pytest.mark.parametrize("on_postgresql", [False, True])
def test_what_was_marked_source_changed_is_an_open_case(on_postgresql, tmp_path, postgresql):
    folder = tmp_path / "lab"
    more = {"DATABASE_URL": postgresql.create()} if on_postgresql else {}
    restored = subgrade("restore", str(ARCHIVE), folder=folder, more=more)
    assert b"All is well" in restored.stdout, restored
    with Server("serve", folder, more) as server:
        token = server.token("supervisor")
        cases = server.call(token, "cases/")["results"]
        assert {(case["number"], case["cause"]) for case in cases if case["outcome"] == "open"} == OPEN_CASES
        assert {case["number"] for case in cases if case["reason"] == "Checked on the block"} == DECIDED
        reports = {report["id"] for report in server.call(token, "reports/?under_review=true")["results"]}
        assert reports == {report for case in cases if case["outcome"] == "open" for report in case["reports"]}
        assert all(server.call(token, f"cases/{case['id']}/")["id"] == case["id"] for case in cases)

        # The study's next test was waiting for its signature. As a draft again, it names the Proctor.
        (waiting,) = server.call(token, "tests/?status=submitted")["results"]
        draft = server.call(token, f"tests/{waiting['id']}/return/", {"comment": "The Proctor was withdrawn"})
        assert "source-in-doubt" in [finding["code"] for finding in draft["findings"]]
