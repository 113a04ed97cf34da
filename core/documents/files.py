"""Files in the lab's data folder. Each is written whole or not at all, and never replaced."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.conf import settings

from core.records.refusals import Unavailable


class Damaged(Unavailable):
    """What is stored is not as it was written."""


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """The file appears, on the disk itself and for its owner alone, when the block ends well."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".partial-")
    try:
        with os.fdopen(descriptor, "wb") as partial:
            yield partial
            partial.flush()
            os.fsync(partial.fileno())
        os.replace(name, path)
    finally:
        Path(name).unlink(missing_ok=True)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def path_of(digest: str) -> Path:
    return Path(settings.DATA_FOLDER) / "files" / digest[:2] / digest


def keep(content: bytes) -> str:
    """Store the bytes under their SHA-256, and return that."""
    digest = hashlib.sha256(content).hexdigest()
    try:
        if not (path := path_of(digest)).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            with written_whole(path) as file:
                file.write(content)
    except OSError as fault:
        raise Unavailable(f"The server could not store the file: {fault.strerror}. Nothing was changed.") from None
    return digest


def read(digest: str, name: object, advice: str = "Restore it from a backup.") -> bytes:
    """`name` and `advice` are for telling of damage."""
    try:
        content = path_of(digest).read_bytes()
    except FileNotFoundError:
        raise Damaged(f"{name} is missing from the data folder. {advice}".strip()) from None
    except OSError as fault:
        raise Damaged(f"{name} cannot be read: {fault.strerror}.") from None
    if hashlib.sha256(content).hexdigest() != digest:
        raise Damaged(f"{name} has been altered since it was stored. {advice}".strip())
    return content
