from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tests_app", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="specification",
            name="effort",
            field=models.CharField(
                blank=True,
                choices=[
                    ("standard", "Standard, as in ASTM D698 or AASHTO T 99"),
                    ("modified", "Modified, as in ASTM D1557 or AASHTO T 180"),
                ],
                help_text="A curve of another effort is then a deviation",
                max_length=10,
                verbose_name="effort of the curve",
            ),
        ),
    ]
