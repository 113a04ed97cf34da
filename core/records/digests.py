"""Hashes of records, over canonical JSON: PostgreSQL keeps neither the order of keys nor the sign of zero."""

import hashlib
import json
from datetime import UTC, date, datetime

from django.db import models


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, date):
        return (value.astimezone(UTC) if isinstance(value, datetime) else value).isoformat()
    return value + 0.0 if isinstance(value, float) else value


def canonical(content: object) -> bytes:
    return json.dumps(_plain(content), sort_keys=True, separators=(",", ":")).encode()


def digest(content: object) -> str:
    return hashlib.sha256(canonical(content)).hexdigest()


def row_content(row: models.Model, fields: tuple[str, ...]) -> dict[str, object]:
    """The fields are named, so that a column added later leaves earlier hashes as they were."""
    return {name: getattr(row, name) for name in fields}
