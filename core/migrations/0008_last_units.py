from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0007_pcf_and_psi"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="last_units",
            field=models.JSONField(
                blank=True, default=dict, help_text="By system and method, the units they last chose"
            ),
        ),
    ]
