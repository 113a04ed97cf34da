import json
import zipfile
from pathlib import Path
from typing import IO

from django.conf import settings

from core import __version__, audit
from core.documents import files
from core.models import Attachment, Lab
from core.records import clock
from core.records.refusals import Refused, Unavailable
from core.records.transactions import snapshot
from labsite.backup import tables
from reports.models import Report

FORMAT, MANIFEST = 1, "subgrade-backup.json"


def write_archive(path: Path) -> None:
    if path.exists() and not _is_backup(path):
        raise Refused(f"{path} is there already, and is not a backup. Choose another name.")
    try:
        with files.written_whole(path) as archive:
            _write(archive)
    except OSError as fault:
        raise Unavailable(f"The backup could not be written to {path}: {fault.strerror}.") from None


def _is_backup(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return MANIFEST in archive.namelist()


def _write(stream: IO[bytes]) -> None:
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        with snapshot():
            migrations, rows, at = tables.applied(), {}, clock.now().isoformat()
            for table, model in tables.models_at(migrations).items():
                with archive.open(f"tables/{table}.jsonl", "w", force_zip64=True) as member:
                    rows[table] = tables.dump(model, member)
        # A file is stored before the row that names it and never changes, so these are all that the rows need.
        folder = Path(settings.DATA_FOLDER)
        for path in (*folder.glob("files/*/*"), *folder.glob("keys/*")):
            if not path.name.startswith("."):
                archive.write(path, path.relative_to(folder).as_posix())
        about = {"format": FORMAT, "version": __version__, "at": at, "migrations": migrations, "rows": rows}
        archive.writestr(MANIFEST, json.dumps(about, indent=1))


def back_up(path: Path) -> None:
    """A lab that has lost a file is still backed up, but not over a good backup, and not without a word."""
    reports = Report.objects.exclude(issued_at=None).values_list("sha256", flat=True)
    needed = {*reports, *Attachment.objects.values_list("sha256", flat=True)}
    if lost := sum(not files.path_of(digest).exists() for digest in needed):
        write_archive(instead := path.with_name("incomplete-backup.zip"))
        raise Refused(f"Stored files are missing: {lost}. `subgrade verify` names them. The rest is in {instead}.")
    write_archive(path)
    audit.log(None, "backed-up", Lab.get(), [audit.change("file", None, path.name)])


def in_backups_folder(kind: str) -> Path:
    folder = Path(settings.BACKUPS_FOLDER)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as fault:
        raise Unavailable(f"The folder for backups, {folder}, could not be made: {fault.strerror}.") from None
    return folder / f"{kind}-{clock.now():%Y%m%d-%H%M%S}.zip"


def back_up_nightly() -> None:
    if kept := Lab.get().nightly_backups:
        back_up(path := in_backups_folder("nightly"))
        for old in sorted(path.parent.glob("nightly-*.zip"))[:-kept]:
            old.unlink()
