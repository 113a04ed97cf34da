from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0006_doubts"),
    ]

    operations = [
        migrations.AddField(
            model_name="lab",
            name="prefers_pcf_and_psi",
            field=models.BooleanField(
                default=False,
                help_text="On pages and new PDFs, in place of lbf/ft³ and lbf/in.²",
                verbose_name="write pcf and psi",
            ),
        ),
        migrations.AlterField(
            model_name="lab",
            name="report_units",
            field=models.CharField(
                choices=[("inch-pound", "Inch-pound (lbf/ft³)"), ("si", "SI (kN/m³)")],
                default="inch-pound",
                help_text="New samples, tests and calibrations start in these, unless their project has its own",
                max_length=12,
                verbose_name="units",
            ),
        ),
    ]
