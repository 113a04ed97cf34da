import pytest

from tests.certificates import holder, seal_on
from tests.processes import Server, eventually, subgrade
from tests.server.labs import RunningLab
from tests.timestamp_authority import Authority, honestly


@pytest.fixture
def own_lab(tmp_path):
    """The labs that other tests share must keep their seals."""
    with RunningLab(tmp_path / "lab") as lab:
        yield lab


def test_a_backup_keeps_the_certificate_the_authority_and_a_waiting_report(own_lab, tmp_path):
    own = holder(ends=20)
    (own_lab.folder / "keys" / "seal.p12").write_bytes(own.file())
    manager = own_lab.web.token("manager")
    archive = str(tmp_path / "lab.zip")
    assert b"certificate expires on" in own_lab.run("check-calibrations").stdout
    with Authority() as authority:
        authority.behave = lambda handler, request: handler.send(b"", 503)
        values = {"timestamp_address": authority.address, "allow_private_webhooks": True}
        own_lab.web.call(manager, "lab/", values, "PATCH", If_Match=str(own_lab.call("lab/")["version"]))
        report = f"reports/{own_lab.approve()['report']}/"
        eventually(lambda: own_lab.call(report)["awaits_seal"])
        assert own_lab.run("backup", archive).returncode == 0

        assert subgrade("restore", archive, folder=tmp_path / "new").returncode == 0
        with Server("serve", tmp_path / "new") as restored:
            state = restored.call(manager, "operations/")
            assert state["seal_notice"]["code"] == "30-days"
            assert state["reports_awaiting_seal"] == 1
            authority.behave = honestly
            restored.call(manager, "lab/timestamp-test/", {})
            eventually(lambda: restored.call(manager, report)["issued_at"])
            status = seal_on(restored.call(manager, f"{report}pdf/"), own, authority.holder)
    assert status.bottom_line
    assert status.timestamp_validity.trusted
