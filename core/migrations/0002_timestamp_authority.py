import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="lab",
            name="seal_notice_mailed",
            field=models.CharField(blank=True, default="", editable=False, max_length=100),
        ),
        migrations.AddField(
            model_name="lab",
            name="timestamp_address",
            field=models.CharField(
                blank=True,
                default="",
                help_text="An RFC 3161 service that vouches for the time of each seal. Reports wait while it does not answer",
                max_length=500,
                validators=[django.core.validators.URLValidator(["http", "https"])],
                verbose_name="timestamp authority's address",
            ),
        ),
        migrations.AlterField(
            model_name="lab",
            name="allow_private_webhooks",
            field=models.BooleanField(
                default=False,
                help_text="Such as a server on the lab's own network",
                verbose_name="webhooks and timestamps may use private addresses",
            ),
        ),
    ]
