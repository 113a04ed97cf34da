import json
import subprocess
import sys
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import Server, environment, subgrade
from tests.server.labs import RELEASED, ROOT

# An event that the backup holds, and one that follows it.
ACTIONS = ("approved", "restored")


def test_a_backup_taken_during_work_restores_and_numbering_goes_on(either, tmp_path):
    archive, stop, before = str(tmp_path / "lab.zip"), threading.Event(), either.sample()

    def work():
        while not stop.is_set():
            either.draft()

    with ThreadPoolExecutor(1) as technician:
        working = technician.submit(work)
        backed_up = either.run("backup", archive)
        stop.set()
        working.result()
    assert backed_up.returncode == 0, backed_up.stderr
    assert b"a lab here already" in either.run("restore", archive).stderr
    restored = subgrade("restore", archive, folder=tmp_path / "new")
    assert restored.returncode == 0, restored
    assert b"Numbering goes on from there" in restored.stdout
    assert b"All is well" in restored.stdout
    with Server("serve", tmp_path / "new") as server:
        assert server.call(either.tech, f"samples/{before['id']}/") == before
        last = server.call(either.tech, "samples/")["results"][0]["number"]
        following = server.call(either.tech, "samples/", {"project": either.project, "description": "Sand"})["number"]
        assert int(following[5:]) == int(last[5:]) + 1


def test_after_a_restore_an_events_id_repeats_and_its_uuid_does_not(tmp_path):
    seen = []
    for name in ("first", "second"):
        assert subgrade("restore", str(RELEASED[-1]), folder=tmp_path / name).returncode == 0
        with Server("serve", tmp_path / name) as server:
            token = server.token("manager")
            seen.append([server.call(token, f"events/?action={action}")["results"][0] for action in ACTIONS])
    (stored, new), (stored_again, other) = seen
    assert stored == stored_again
    assert (new["id"] == other["id"], new["uuid"] == other["uuid"]) == (True, False)


def test_what_is_not_a_whole_backup_is_refused_and_leaves_room_for_one(tmp_path):
    cut, folder = tmp_path / "cut.zip", tmp_path / "lab"
    cut.write_bytes(RELEASED[-1].read_bytes()[:-500])
    assert b"damaged or cut short" in subgrade("restore", str(cut), folder=folder).stderr
    # A lab that was started and never set up is empty.
    with Server("serve", folder):
        pass
    assert subgrade("restore", str(RELEASED[0]), folder=folder).returncode == 0
    assert b"is not a backup" in subgrade("backup", str(cut), folder=folder).stderr
    assert b"could not be written" in subgrade("backup", str(tmp_path / "no" / "a.zip"), folder=folder).stderr


def rows_in(path):
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.startswith("tables/")]
        tables = {name: [json.loads(line) for line in archive.open(name)] for name in names}
    return {name: [dict(zip(columns, row, strict=True)) for row in rows] for name, (columns, *rows) in tables.items()}


@pytest.mark.parametrize("archive", RELEASED, ids=lambda path: path.stem)
def test_a_lab_of_each_release_opens_whole(archive, tmp_path):
    folder = tmp_path / "lab"
    assert subgrade("restore", str(archive), folder=folder).returncode == 0
    assert subgrade("backup", str(tmp_path / "now.zip"), folder=folder).returncode == 0
    then, now = rows_in(archive), rows_in(tmp_path / "now.zip")
    for table in then.keys() - {"tables/core_chainhead.jsonl"}:
        assert all(old.items() <= now[table][place].items() for place, old in enumerate(then[table])), table
    with Server("serve", folder) as server:
        token = server.token("manager")
        for kind in ("tests", "calibrations", "studies", "reports"):
            for record in server.call(token, f"{kind}/?page_size=500")["results"]:
                assert server.call(token, f"{kind}/{record['id']}/")["number"] == record["number"]


def test_serve_takes_a_backup_before_it_migrates(tmp_path):
    folder = tmp_path / "lab"
    subgrade("restore", str(RELEASED[-1]), folder=folder)
    undo = [sys.executable, str(ROOT / "manage.py"), "migrate", "sessions", "zero"]
    subprocess.run(undo, env=environment(folder), check=True, capture_output=True)
    with Server("serve", folder) as server:
        assert "It is backed up, as it was" in server.printed
    (taken,) = folder.glob("backups/before-upgrade-*.zip")
    assert subgrade("restore", str(taken), folder=tmp_path / "again").returncode == 0


def test_a_database_is_not_opened_without_its_keys(served, tmp_path):
    for _ in range(2):
        assert b"keys are not in" in subgrade("verify", folder=tmp_path / "other", more=served.more).stderr
