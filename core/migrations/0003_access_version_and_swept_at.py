from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_timestamp_authority"),
    ]

    operations = [
        migrations.AddField(
            model_name="job",
            name="swept_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="access_version",
            field=models.PositiveIntegerField(default=0, editable=False),
        ),
    ]
