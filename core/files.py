"""Files in the lab's data folder. Each is written whole or not at all, and never replaced."""

import hashlib
import os
import tempfile
from pathlib import Path

from django.conf import settings


def path_of(digest: str) -> Path:
    return Path(settings.DATA_FOLDER) / "files" / digest[:2] / digest


def keep(content: bytes) -> str:
    """Store the bytes under their SHA-256, and return that."""
    digest = hashlib.sha256(content).hexdigest()
    path = path_of(digest)
    if path.exists():
        return digest
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".partial-")
    try:
        with os.fdopen(descriptor, "wb") as partial:
            partial.write(content)
            partial.flush()
            os.fsync(partial.fileno())
        os.replace(name, path)
    finally:
        Path(name).unlink(missing_ok=True)
    sync_folder(path.parent)
    return digest


def sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class Damaged(Exception):
    pass


def read(digest: str) -> bytes:
    try:
        content = path_of(digest).read_bytes()
    except FileNotFoundError:
        raise Damaged("is missing from the data folder") from None
    if hashlib.sha256(content).hexdigest() != digest:
        raise Damaged("has been altered since it was stored")
    return content
