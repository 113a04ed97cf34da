from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0003_access_version_and_swept_at"),
    ]

    operations = [
        migrations.AddField(
            model_name="worksheet",
            name="printed_findings",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="worksheet",
            name="suspects",
            field=models.JSONField(null=True),
        ),
    ]
