from tests.certificates import holder, seal_on
from tests.processes import Server, eventually, subgrade
from tests.timestamp_authority import Authority, honestly


def test_a_backup_keeps_the_certificate_the_authority_and_a_waiting_report(either, tmp_path):
    own = holder(ends=20)
    (either.folder / "keys" / "seal.p12").write_bytes(own.file())
    manager = either.web.token("manager")
    archive = str(tmp_path / "lab.zip")
    assert b"certificate expires on" in either.run("check-calibrations").stdout
    with Authority() as authority:
        authority.behave = lambda handler, request: handler.send(b"", 503)
        values = {"timestamp_address": authority.address, "allow_private_webhooks": True}
        either.web.call(manager, "lab/", values, "PATCH", If_Match=str(either.call("lab/")["version"]))
        report = f"reports/{either.approve()['report']}/"
        eventually(lambda: either.call(report)["awaits_seal"])
        assert either.run("backup", archive).returncode == 0

        assert subgrade("restore", archive, folder=tmp_path / "new").returncode == 0
        with Server("serve", tmp_path / "new") as restored:
            state = restored.call(manager, "operations/")
            assert state["seal_notice"]["code"] == "30-days"
            assert state["reports_awaiting_seal"] == 1
            authority.behave = honestly
            for server in (restored, either.web):
                server.call(manager, "lab/timestamp-test/", {})
                eventually(lambda server=server: server.call(manager, report)["issued_at"])
                status = seal_on(server.call(manager, f"{report}pdf/"), own, authority.holder)
                assert status.bottom_line
                assert status.timestamp_validity.trusted
    either.assert_sound()
