"""This has a migration to itself, because PostgreSQL cannot alter a table in the transaction that wrote to it."""

from typing import Any

from django.db import migrations, models


def fill_in(apps: Any, schema_editor: Any) -> None:
    apps.get_model("tests_app", "ImpactCase").objects.update(worksheet=models.F("test"))

    pin = apps.get_model("core", "Pin")
    planned = apps.get_model("tests_app", "LabTest").objects.exclude(study__proctor=None)
    pins = [pin(worksheet_id=test, source_id=proctor) for test, proctor in planned.values_list("pk", "study__proctor")]
    pin.objects.bulk_create(pins, ignore_conflicts=True)

    # Opening a case writes to the audit trail, which only the finished models can do.
    if apps.get_model("core", "Worksheet").objects.exists():
        task = "tests_app.impact.upgrade.open_inherited_cases"
        apps.get_model("core", "Job").objects.get_or_create(key="upgrade:open-cases", defaults={"task": task})


class Migration(migrations.Migration):
    dependencies = [
        ("tests_app", "0003_cases_at_any_depth"),
    ]

    operations = [
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
