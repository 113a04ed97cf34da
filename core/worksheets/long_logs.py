"""Keeping long logs out of a worksheet's readings, so that saving, history and pages stay small."""

import csv
import hashlib
import io
import json

from core.models import LongLog, Worksheet
from core.records.refusals import Refused
from core.spreadsheets.exports import inert
from standards.declaration import Log
from standards.logs import SHORT
from standards.shape import Readings, places, put
from standards.typed import meanings

PREFIX = "stored:"


def set_long_logs_apart(record: Worksheet) -> None:
    for path, reading, rows in list(places(record.declaration, record.readings)):
        if isinstance(reading, Log) and isinstance(rows, list) and len(rows) > SHORT:
            text = json.dumps(rows, sort_keys=True, separators=(",", ":"))
            stored, _ = LongLog.objects.get_or_create(
                sha256=hashlib.sha256(text.encode()).hexdigest(), defaults={"text": text}
            )
            put(record.readings, path, PREFIX + stored.sha256)


def fetch_log(reference: str) -> list[Readings] | None:
    stored = LongLog.objects.filter(sha256=reference.removeprefix(PREFIX)).first()
    return json.loads(stored.text) if stored else None


def whole_log(record: Worksheet, field: str) -> tuple[Log, list[Readings]]:
    for path, reading, rows in places(record.declaration, record.readings):
        if path == field and isinstance(reading, Log):
            return reading, (fetch_log(rows) if isinstance(rows, str) else rows) or []
    raise Refused.at("field", f"{record} has no such log.")


def log_as_csv(record: Worksheet, field: str) -> bytes:
    (log, rows) = whole_log(record, field)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(f"{column.label} ({column.symbol(record.typed_in)})" for column in log.columns)
    for row in rows:
        cells = (row.get(column.name, "") for column in log.columns)
        writer.writerow(cell if meanings(cell) else inert(cell) for cell in cells)
    return text.getvalue().encode("utf-8-sig")
