from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0004_printed_findings_and_suspects"),
    ]

    operations = [
        migrations.AddField(
            model_name="lab",
            name="unit_weight_tolerance",
            field=models.DecimalField(
                decimal_places=1,
                default=Decimal(2),
                help_text="Of the target dry unit weight. Beyond it is a deviation",
                max_digits=3,
                validators=[MinValueValidator(Decimal("0.1")), MaxValueValidator(Decimal(20))],
                verbose_name="lime specimens' unit weight within, %",
            ),
        ),
        migrations.AddField(
            model_name="lab",
            name="water_tolerance",
            field=models.DecimalField(
                decimal_places=1,
                default=Decimal(2),
                help_text="Of the target water content. Beyond it is a deviation",
                max_digits=3,
                validators=[MinValueValidator(Decimal("0.1")), MaxValueValidator(Decimal(20))],
                verbose_name="lime specimens' water within, points",
            ),
        ),
    ]
