import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Item",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("mold", "Mold"),
                            ("rammer", "Rammer"),
                            ("pycnometer", "Pycnometer"),
                            ("balance", "Balance"),
                            ("oven", "Oven"),
                            ("thermometer", "Thermometer"),
                            ("caliper", "Caliper"),
                            ("sieve", "Sieve"),
                            ("load-frame", "Load frame"),
                            ("gauge", "Gauge"),
                            ("sand-cone", "Sand cone"),
                            ("nuclear-gauge", "Nuclear gauge"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        help_text="As marked on the item, or blank for the next free one",
                        max_length=30,
                        unique=True,
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=120, verbose_name="description")),
                (
                    "rammer_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("manual", "Manual"),
                            ("mechanical", "Mechanical"),
                            ("sector", "Mechanical, sector face"),
                        ],
                        max_length=12,
                    ),
                ),
                ("maker", models.CharField(blank=True, max_length=120)),
                ("serial_number", models.CharField(blank=True, max_length=60)),
                ("place", models.CharField(blank=True, max_length=120)),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="months between calibrations",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("in-service", "In service"),
                            ("out-of-service", "Out of service"),
                            ("retired", "Retired"),
                        ],
                        default="in-service",
                        editable=False,
                        max_length=20,
                    ),
                ),
            ],
            options={
                "verbose_name": "item",
            },
        ),
        migrations.CreateModel(
            name="Calibration",
            fields=[
                (
                    "worksheet",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        parent_link=True,
                        primary_key=True,
                        related_name="calibration",
                        serialize=False,
                        to="core.worksheet",
                    ),
                ),
                ("begun_at", models.DateTimeField(default=core.clock.now)),
                ("measured", models.JSONField(default=dict)),
                ("reported", models.JSONField(default=dict)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="calibrations", to="equipment.item"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=("core.worksheet",),
        ),
        migrations.CreateModel(
            name="Upkeep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "what",
                    models.CharField(
                        choices=[
                            ("repair", "Repaired or adjusted"),
                            ("in-service", "In service"),
                            ("out-of-service", "Out of service"),
                            ("retired", "Retired"),
                        ],
                        max_length=20,
                    ),
                ),
                ("on", models.DateField(verbose_name="date")),
                ("note", models.TextField(max_length=2000)),
                ("recorded_at", models.DateTimeField(default=core.clock.now)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="upkeep", to="equipment.item"
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["on", "id"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "threshold",
                    models.CharField(
                        choices=[("30-days", "Month"), ("7-days", "Week"), ("count", "Count"), ("overdue", "Overdue")],
                        max_length=10,
                    ),
                ),
                ("cause", models.CharField(max_length=80)),
                ("message", models.CharField(max_length=300)),
                ("raised_at", models.DateTimeField(default=core.clock.now)),
                ("mailed_at", models.DateTimeField(null=True)),
                ("is_open", models.BooleanField(default=True)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="notices", to="equipment.item"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("item", "threshold", "cause"), name="one_notice_each")],
            },
        ),
        migrations.CreateModel(
            name="Use",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("used_on", models.DateField()),
                ("specimens", models.PositiveIntegerField()),
                ("most_specimens", models.PositiveIntegerField(null=True)),
                (
                    "number",
                    models.CharField(
                        help_text="Shared by a test's revisions, so its specimens count once", max_length=20
                    ),
                ),
                ("is_signed", models.BooleanField(default=False)),
                ("is_void", models.BooleanField(default=False, help_text="Its revision was corrected, or dropped")),
                (
                    "item",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="equipment.item",
                    ),
                ),
                (
                    "worksheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="uses", to="core.worksheet"
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("specimens__gt", 0)), fields=["item", "used_on"], name="uses_that_count"
                    ),
                    models.Index(fields=["item", "worksheet"], name="equipment_u_item_id_17d10c_idx"),
                ],
            },
        ),
    ]
