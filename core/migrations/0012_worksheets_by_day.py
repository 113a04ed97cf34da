from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0011_signed_in_order"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(fields=["performed_on"], name="worksheets_by_day"),
        ),
    ]
