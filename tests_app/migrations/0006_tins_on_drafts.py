from typing import Any

from django.db import migrations, models

from standards.registry import METHODS
from standards.tin_places import tin_keys, tins_on


def note_tins(apps: Any, schema_editor: Any) -> None:
    """Only drafts are searched by their tins, and any other test is stored again on becoming one."""
    tests = apps.get_model("tests_app", "LabTest").objects
    for pk, method, readings in list(tests.filter(status="draft").values_list("pk", "method", "readings")):
        tins = list(tins_on(METHODS[method], readings))
        tests.filter(pk=pk).update(
            tins_held=tin_keys(tin for tin in tins if tin.number),
            tins_in_oven=tin_keys(tin for tin in tins if tin.awaits_dry_mass),
        )


class Migration(migrations.Migration):
    dependencies = [
        ("tests_app", "0005_every_case_has_a_worksheet"),
    ]

    operations = [
        migrations.AddField(model_name="labtest", name="tins_held", field=models.TextField(blank=True, default="")),
        migrations.AddField(model_name="labtest", name="tins_in_oven", field=models.TextField(blank=True, default="")),
        migrations.RunPython(note_tins, migrations.RunPython.noop),
    ]
