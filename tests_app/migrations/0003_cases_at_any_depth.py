import django.db.models.deletion
from django.db import migrations, models

PROTECT = django.db.models.deletion.PROTECT


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0006_doubts"),
        ("equipment", "0002_kinds_from_their_table"),
        ("tests_app", "0002_specification_effort"),
    ]

    operations = [
        migrations.AlterField(
            model_name="impactreview",
            name="item",
            field=models.ForeignKey(null=True, on_delete=PROTECT, related_name="impact_reviews", to="equipment.item"),
        ),
        migrations.AddField(
            model_name="impactreview",
            name="source",
            field=models.ForeignKey(null=True, on_delete=PROTECT, related_name="+", to="core.worksheet"),
        ),
        migrations.AddField(
            model_name="impactreview",
            name="edit",
            field=models.ForeignKey(null=True, on_delete=PROTECT, related_name="+", to="core.event"),
        ),
        migrations.AlterField(
            model_name="impactreview",
            name="cause",
            field=models.CharField(
                choices=[
                    ("failed", "Failed"),
                    ("withdrawn", "Withdrawn"),
                    ("corrected", "Corrected"),
                    ("upkeep", "A repair or loss of service was recorded late"),
                    ("late", "Signed late"),
                    ("test-amended", "A test was amended"),
                    ("test-withdrawn", "A test was withdrawn"),
                    ("edited", "Printed details were edited"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="impactcase",
            name="test",
            field=models.ForeignKey(null=True, on_delete=PROTECT, related_name="impact_cases", to="tests_app.labtest"),
        ),
        migrations.AddField(
            model_name="impactcase",
            name="worksheet",
            field=models.ForeignKey(null=True, on_delete=PROTECT, related_name="cases", to="core.worksheet"),
        ),
        migrations.AddField(
            model_name="impactcase",
            name="through",
            field=models.ForeignKey(
                help_text=(
                    "The source through which the doubt reaches it. Null if it used the item, or printed the details"
                ),
                null=True,
                on_delete=PROTECT,
                related_name="+",
                to="core.worksheet",
            ),
        ),
    ]
