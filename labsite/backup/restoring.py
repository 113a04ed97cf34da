import json
import re
import shutil
import zipfile
import zlib
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction

from core import audit, jobs
from core.models import Counter, Lab
from core.records.refusals import Refused, Unavailable
from labsite.backup import tables
from labsite.backup.writing import FORMAT, MANIFEST
from labsite.data_folder import DATABASE

_STORED = re.compile(r"files/[0-9a-f]{2}/[0-9a-f]{64}|keys/[a-z0-9][a-z0-9.-]*")


def restore(path: Path) -> str:
    """Into an empty lab. Returns what its manager should be told."""
    try:
        with zipfile.ZipFile(path) as archive:
            about = _checked(archive)
            migrations = [(app, name) for app, name in about["migrations"]]
            _refuse_to_overwrite(archive)
            _unpack(archive)
            tables.migrate_to(migrations)
            models = tables.models_at(migrations)
            with transaction.atomic():
                for table, model in models.items():
                    with archive.open(f"tables/{table}.jsonl") as lines:
                        tables.load(model, iter(lines))
                tables.reset_sequences(models.values())
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise Refused(f"{path} is not a backup, or is damaged or cut short. Nothing was restored.") from None
    except OSError as fault:
        raise Unavailable(f"{fault.filename or path}: {fault.strerror}. The lab was not restored.") from None
    call_command("migrate", verbosity=0)
    jobs.release_interrupted()
    taken = datetime.fromisoformat(about["at"]).astimezone(Lab.get().zone)
    last = ", ".join(f"{counter.prefix} {counter.last}" for counter in Counter.objects.order_by("prefix"))
    told = (
        f"Restored from a backup of {taken:%Y-%m-%d %H:%M}. Numbering goes on from there ({last}). "
        "If later numbers were used, a manager should move the counters forward under Operations."
    )
    audit.log(None, "restored", Lab.get(), reason=told)
    return told


def _checked(archive: zipfile.ZipFile) -> dict[str, Any]:
    if MANIFEST not in archive.namelist() or archive.testzip():
        raise zipfile.BadZipFile
    about: dict[str, Any] = json.loads(archive.read(MANIFEST))
    if about["format"] > FORMAT or tables.unknown([tuple(key) for key in about["migrations"]]):
        raise Refused(f"This backup is of a later Subgrade, {about['version']}. Upgrade first.")
    if not {"keys/audit-key", *(f"tables/{table}.jsonl" for table in about["rows"])} <= set(archive.namelist()):
        raise zipfile.BadZipFile
    return about


def _refuse_to_overwrite(archive: zipfile.ZipFile) -> None:
    folder = Path(settings.DATA_FOLDER)
    if tables.hold_a_lab():
        raise Refused("There is a lab here already. Point SUBGRADE_DATA, and any DATABASE_URL, at empty ones.")
    # A lab that moves to PostgreSQL may keep its folder. Another lab's keys must not be lost.
    is_used = (folder / "files").exists() or (connection.vendor != "sqlite" and (folder / DATABASE).exists())
    if is_used and archive.read("keys/audit-key") != Path(settings.AUDIT_KEY_FILE).read_bytes():
        raise Refused(f"{folder} holds another lab's files and keys. Point SUBGRADE_DATA at an empty folder.")


def _unpack(archive: zipfile.ZipFile) -> None:
    """Keys first, so that a restore that is cut short can be run again."""
    for name in sorted(filter(_STORED.fullmatch, archive.namelist()), reverse=True):
        target = Path(settings.DATA_FOLDER) / name
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        target.touch(mode=0o600)
        with archive.open(name) as source, target.open("wb") as copy:
            shutil.copyfileobj(source, copy)
