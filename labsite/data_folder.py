"""Where a lab's state lives, and the secrets that are made for it there."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

DATABASE = "lab.sqlite3"
DEMO_PASSWORD = "demo-password"  # its presence marks a folder as a demo lab's


def lab_folder(*, demo: bool = False) -> Path:
    if chosen := os.environ.get("SUBGRADE_DATA"):
        return Path(chosen).expanduser().resolve()
    return user_data_path("subgrade-demo" if demo else "subgrade", appauthor=False)


def secret(path: Path, length: int) -> str:
    """What the file holds. If there is no file yet, one is made that only its owner can read."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}-{secrets.token_hex(4)}")
        draft.touch(mode=0o600)
        draft.write_text("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(length)))
        try:
            # Linking fails if another process got there first, and then both use that one's secret.
            os.link(draft, path)
        except OSError:
            if not path.exists():
                draft.replace(path)
        draft.unlink(missing_ok=True)
    return path.read_text().strip()
