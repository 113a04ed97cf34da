from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_timestamp_authority"),
        ("reports", "0001_initial"),
        ("samples", "0001_initial"),
        ("tests_app", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="report",
            name="awaits_seal",
            field=models.BooleanField(default=False, help_text="Not issued, because its PDF could not be sealed"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(condition=models.Q(("awaits_seal", True)), fields=["id"], name="reports_awaiting_seal"),
        ),
    ]
