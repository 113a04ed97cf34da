from typing import Any

from django.db import migrations, models

from samples.sort_keys import depth_key, location_key


def fill_keys(apps: Any, editor: Any) -> None:
    samples = apps.get_model("samples", "Sample").objects.values_list("pk", "location", "depth", "depth_unit")
    keys = [(location_key(location), depth_key(depth, unit), pk) for pk, location, depth, unit in samples]
    with editor.connection.cursor() as cursor:
        cursor.executemany("UPDATE samples_sample SET location_key = %s, depth_key = %s WHERE id = %s", keys)


class Migration(migrations.Migration):
    dependencies = [
        ("samples", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="sample",
            name="depth_key",
            field=models.BigIntegerField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="sample",
            name="location_key",
            field=models.CharField(blank=True, editable=False, max_length=800, null=True),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["location_key", "depth_key"], name="samples_by_location"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["depth_key"], name="samples_by_depth"),
        ),
        migrations.RunPython(fill_keys, migrations.RunPython.noop),
    ]
