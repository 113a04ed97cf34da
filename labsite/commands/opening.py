"""Starting Django on a lab's folder."""

import os
from typing import TYPE_CHECKING

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection

from labsite.cli import Failure
from labsite.data_folder import DATABASE, DEMO_PASSWORD, lab_folder

if TYPE_CHECKING:
    from core.models import User


def choose_demo_lab() -> None:
    """Point the settings at the demo's folder, and away from any real lab's database, broker and mail."""
    folder = lab_folder(demo=True)
    is_real = (folder / DATABASE).exists() or (folder / "files").exists()
    if is_real and not (folder / DEMO_PASSWORD).exists():
        raise Failure(f"{folder} holds a real lab. Unset SUBGRADE_DATA, or point it at an empty folder.")
    os.environ["SUBGRADE_DATA"] = str(folder)
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"):
        os.environ.pop(name, None)


def has_migrations_to_run() -> bool:
    """Migrating puts the triggers back, and one that was removed should stay missing for `verify` to find."""
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def start_django() -> None:
    if (url := os.environ.get("DATABASE_URL")) and not url.startswith(("postgres://", "postgresql://")):
        raise Failure("DATABASE_URL must begin with postgres://. Unset it to use SQLite.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings"
    try:
        django.setup()
        connection.ensure_connection()
    except ImproperlyConfigured as fault:
        raise Failure(str(fault)) from None
    except (OSError, DatabaseError) as fault:
        raise Failure(f"The lab in {lab_folder()} could not be opened: {fault}") from None


def open_lab(*, create: bool) -> None:
    folder = lab_folder()
    if not create and not os.environ.get("DATABASE_URL") and not (folder / DATABASE).exists():
        raise Failure(f"There is no lab in {folder}. Start one with `subgrade serve`, or set SUBGRADE_DATA.")
    has_keys = (folder / "keys" / "audit-key").exists()
    start_django()

    from core.search import index as search_index
    from labsite.backup import tables, writing

    try:
        if tables.hold_a_lab() and not has_keys:
            # The one just made would break the audit trail's chain.
            (folder / "keys" / "audit-key").unlink()
            raise Failure(
                f"This lab's keys are not in {folder}. Point SUBGRADE_DATA at its folder, or restore a backup."
            )
        if later := tables.unknown(tables.applied()):
            raise Failure(f"This lab has been opened by a later Subgrade ({' '.join(later[0])}). Upgrade this one.")
        if create and has_migrations_to_run():
            if tables.hold_a_lab():
                writing.write_archive(path := writing.in_backups_folder("before-upgrade"))
                print(f"Upgrading the lab. It is backed up, as it was, in {path}", flush=True)
            call_command("migrate", verbosity=0)
        elif create:
            # An upgrade that was cut short may have left it without its triggers.
            search_index.install()
    except DatabaseError as fault:
        raise Failure(f"The lab in {folder} could not be opened: {fault}") from None


def open_existing_lab(demo: bool) -> None:
    if demo:
        choose_demo_lab()
    open_lab(create=False)
    if has_migrations_to_run():
        raise Failure("This lab was last opened by an earlier version. Start `subgrade serve` once, to upgrade it.")


def person_named(username: str) -> "User":
    from core.models import User

    if person := User.objects.filter(username=username.lower()).first():
        return person
    raise Failure(f"Nobody in this lab has the user name {username!r}.")
