from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0005_molding_tolerance"),
    ]

    operations = [
        migrations.AddField(
            model_name="worksheet",
            name="doubts",
            field=models.JSONField(null=True),
        ),
    ]
