"""Starting Django on a lab's folder."""

import os

import django
from django.core.management import call_command
from django.db import DatabaseError

from labsite.cli import Failure
from labsite.data_folder import DATABASE, DEMO_PASSWORD, lab_folder


def choose_demo_lab() -> None:
    """Point the settings at the demo's folder, and away from any real lab's database, broker and mail."""
    folder = lab_folder(demo=True)
    is_real = (folder / DATABASE).exists() or (folder / "files").exists()
    if is_real and not (folder / DEMO_PASSWORD).exists():
        raise Failure(f"{folder} holds a real lab. Unset SUBGRADE_DATA, or point it at an empty folder.")
    os.environ["SUBGRADE_DATA"] = str(folder)
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"):
        os.environ.pop(name, None)


def open_lab(*, create: bool) -> None:
    folder = lab_folder()
    if not create and not os.environ.get("DATABASE_URL") and not (folder / DATABASE).exists():
        raise Failure(f"There is no lab in {folder}. Start one with `subgrade serve`, or set SUBGRADE_DATA.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings"
    try:
        django.setup()
        if create:
            call_command("migrate", verbosity=0)
    except (OSError, DatabaseError) as fault:
        raise Failure(f"The lab in {folder} could not be opened: {fault}") from None
