"""Database triggers that refuse to change or delete a row of an append-only table.

On SQLite a migration that rebuilds a table drops its triggers in silence, so they are installed after every migrate.
"""

from collections.abc import Iterator

from django.apps import apps
from django.db import connection

REFUSAL = "This record is append-only"
_POSTGRESQL_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION subgrade_refuse() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION '{REFUSAL}'; END $$"""


def _wanted() -> dict[str, tuple[str, str]]:
    """By name, each trigger's table and the statement that makes it."""
    wanted = {}
    for meta in (model._meta for model in apps.get_models() if getattr(model, "append_only", False)):
        table, key = meta.db_table, meta.pk.column
        for verb in ("UPDATE", "DELETE", *(["TRUNCATE"] if connection.vendor == "postgresql" else [])):
            name = f"{table}_no_{verb.lower()}"
            each = "STATEMENT" if verb == "TRUNCATE" else "ROW"
            body = (
                "EXECUTE FUNCTION subgrade_refuse()"
                if connection.vendor == "postgresql"
                else f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
            )
            wanted[name] = (table, f"CREATE TRIGGER {name} BEFORE {verb} ON {table} FOR EACH {each} {body}")
        if connection.vendor == "sqlite":
            # INSERT OR REPLACE deletes without firing the trigger on DELETE.
            name, taken = f"{table}_no_replace", f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {key} = NEW.{key})"
            wanted[name] = (table, f"CREATE TRIGGER {name} BEFORE INSERT ON {table} {taken} {body}")
    return wanted


def _sound() -> set[str]:
    """The names of those that are there, switched on, and still refuse."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT tgname FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid "
                "WHERE tgenabled = 'O' AND tgqual IS NULL AND trim(prosrc) = %s",
                [f"BEGIN RAISE EXCEPTION '{REFUSAL}'; END"],
            )
            return {name for (name,) in cursor.fetchall()}
        cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
        wanted = _wanted()
        return {name for name, statement in cursor.fetchall() if name in wanted and wanted[name][1] == statement}


def drop(name: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            f"DROP TRIGGER IF EXISTS {name}"
            + (f" ON {_wanted()[name][0]}" if connection.vendor == "postgresql" else "")
        )


def install(**signal: object) -> None:
    sound, tables = _sound(), connection.introspection.table_names()
    for name, (table, statement) in _wanted().items():
        if name not in sound and table in tables:
            drop(name)
            with connection.cursor() as cursor:
                if connection.vendor == "postgresql":
                    cursor.execute(_POSTGRESQL_FUNCTION)
                cursor.execute(statement)


def faults() -> Iterator[str]:
    for name in sorted(set(_wanted()) - _sound()):
        yield f"The trigger {name} is missing, altered or switched off."
