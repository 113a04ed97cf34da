"""The trigram index over each searchable table: FTS5 on SQLite, and pg_trgm on PostgreSQL.

It only speeds a search, and can always be built again from the rows. So it is installed after every migrate and at
every start, and is in no migration and no backup. A database that cannot have one finds the same records, more slowly.
"""

import logging
from collections.abc import Iterable
from typing import Any

from django.apps import apps
from django.db import DatabaseError, OperationalError, connection, transaction
from django.db.models import QuerySet

from core.models import Searchable
from core.search.newest_first import FEW, among

logger = logging.getLogger(__name__)


def narrowed(records: QuerySet[Any], words: Iterable[str]) -> QuerySet[Any]:
    """Less some that cannot have the words. PostgreSQL's planner does this by itself."""
    trigrams = {word[at : at + 3].replace('"', '""') for word in words for at in range(len(word) - 2)}
    if connection.vendor != "sqlite" or not trigrams:
        return records
    index = f"{records.model._meta.db_table}_words"
    query = f"SELECT rowid FROM {index} WHERE {index} MATCH %s ORDER BY rowid DESC LIMIT {FEW + 1}"
    try:
        with connection.cursor() as cursor:
            cursor.execute(query, [" ".join(f'"{trigram}"' for trigram in sorted(trigrams))])
            ids = [pk for (pk,) in cursor.fetchall()]
    except OperationalError:
        return records
    return among(records, ids)


def _for_postgresql(table: str) -> list[str]:
    with connection.cursor() as cursor:
        if f"{table}_words" in connection.introspection.get_constraints(cursor, table):
            return []
    # Each search reads the list of pending entries through, so it is kept short.
    return [
        "CREATE EXTENSION IF NOT EXISTS pg_trgm",
        f"CREATE INDEX IF NOT EXISTS {table}_words ON {table} USING gin (search_text gin_trgm_ops) "
        "WITH (gin_pending_list_limit = 128)",
    ]


def _for_sqlite(table: str, key: str) -> list[str]:
    """A migration that rebuilds a table drops its triggers, and the index is then built afresh."""
    index = f"{table}_words"
    add = f"INSERT INTO {index} (rowid, search_text) VALUES (NEW.{key}, NEW.search_text);"
    remove = f"INSERT INTO {index} ({index}, rowid, search_text) VALUES ('delete', OLD.{key}, OLD.search_text);"
    triggers = {
        f"{index}_insert": f"AFTER INSERT ON {table} BEGIN {add} END",
        f"{index}_delete": f"AFTER DELETE ON {table} BEGIN {remove} END",
        f"{index}_update": f"AFTER UPDATE ON {table} WHEN OLD.search_text != NEW.search_text BEGIN {remove} {add} END",
    }
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM sqlite_master")
        if {index, *triggers} <= {name for (name,) in cursor.fetchall()}:
            return []
    return [
        f"CREATE VIRTUAL TABLE IF NOT EXISTS {index} USING fts5(search_text, content={table}, content_rowid={key}, "
        "tokenize='trigram case_sensitive 1', detail=none, columnsize=0)",
        *(f"CREATE TRIGGER IF NOT EXISTS {name} {body}" for name, body in triggers.items()),
        f"INSERT INTO {index} ({index}) VALUES ('rebuild')",
    ]


def install(**signal: object) -> None:
    present = connection.introspection.table_names()
    for meta in (model._meta for model in apps.get_models() if issubclass(model, Searchable)):
        if (table := meta.db_table) not in present:
            continue
        statements = (
            _for_sqlite(table, str(meta.pk.column)) if connection.vendor == "sqlite" else _for_postgresql(table)
        )
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                for statement in statements:
                    cursor.execute(statement)
        except DatabaseError as fault:
            logger.warning("Searching %s will be slow in a large lab, since it has no index: %s", table, fault)
