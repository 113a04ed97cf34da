import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tests_app", "0004_inherited_cases"),
    ]

    operations = [
        migrations.AlterField(
            model_name="impactcase",
            name="worksheet",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="cases", to="core.worksheet"
            ),
        ),
    ]
