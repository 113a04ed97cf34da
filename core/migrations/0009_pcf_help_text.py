from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0008_last_units"),
    ]

    operations = [
        migrations.AlterField(
            model_name="lab",
            name="prefers_pcf_and_psi",
            field=models.BooleanField(
                default=False,
                help_text="On pages and new PDFs, in place of the standards' longer symbols",
                verbose_name="write pcf and psi",
            ),
        ),
    ]
