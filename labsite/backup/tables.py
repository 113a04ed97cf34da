"""The lab's rows as JSON lines. They are read and written as of the migrations that the database has had, not as of
today's models, so a backup can be taken before an upgrade and restored after one."""

import json
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import IO, Any

from django.core.management.color import no_style
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

APPS = ("core", "samples", "equipment", "tests_app", "reports")
Migrations = list[tuple[str, str]]


def applied() -> Migrations:
    return sorted(key for key in MigrationExecutor(connection).loader.applied_migrations if key[0] in APPS)


def unknown(migrations: Migrations) -> Migrations:
    known = MigrationExecutor(connection).loader.graph.nodes
    return [key for key in migrations if key not in known]


def migrate_to(migrations: Migrations) -> None:
    """Forwards from nothing, or backwards from an empty lab of a later version."""
    MigrationExecutor(connection).migrate(list(dict(sorted(migrations)).items()))


def models_at(migrations: Migrations) -> dict[str, Any]:
    state = MigrationExecutor(connection).loader.project_state(migrations)
    found = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.app_label in APPS}


def _as_text(value: date | Decimal) -> str:
    if isinstance(value, Decimal):
        return str(value)
    return value.isoformat()


def dump(model: Any, stream: IO[bytes]) -> int:
    """The first line names the columns. Returns the count of rows."""
    names, count = [field.attname for field in model._meta.local_concrete_fields], 0
    stream.write(json.dumps(names).encode() + b"\n")
    for row in model._base_manager.order_by("pk").values_list(*names).iterator(200):
        stream.write(json.dumps(row, default=_as_text).encode() + b"\n")
        count += 1
    return count


def load(model: Any, lines: Iterator[bytes]) -> None:
    fields = [model._meta.get_field(name) for name in json.loads(next(lines))]
    quote = connection.ops.quote_name
    columns, slots = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    rows = (
        [field.get_db_prep_save(field.to_python(value), connection) for field, value in zip(fields, row, strict=True)]
        for row in map(json.loads, lines)
    )
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {quote(model._meta.db_table)}")
        while batch := list(islice(rows, 500)):
            cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({slots})", batch)


def reset_sequences(models: Iterable[Any]) -> None:
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models)):
            cursor.execute(statement)


def hold_a_lab() -> bool:
    present = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table in ("core_user", "core_event"):
            if table in present:
                cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
                if cursor.fetchone():
                    return True
    return False
