import django.db.models.deletion
from django.db import migrations, models

import core.clock
import reports.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("samples", "0001_initial"),
        ("tests_app", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("test", "Test report"),
                            ("calibration", "Calibration record"),
                            ("mix-design", "Design report"),
                        ],
                        max_length=12,
                    ),
                ),
                ("number", models.CharField(max_length=20)),
                ("revision", models.PositiveSmallIntegerField(default=1)),
                (
                    "status",
                    models.CharField(
                        choices=[("current", "Current"), ("superseded", "Superseded"), ("withdrawn", "Withdrawn")],
                        default="current",
                        max_length=12,
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("subject", models.TextField(blank=True, help_text="The sample or item, as the report names it")),
                ("content", models.JSONField(default=dict)),
                (
                    "code",
                    models.CharField(
                        default=reports.models.new_code, help_text="Opens its public check", max_length=20, unique=True
                    ),
                ),
                ("issued_at", models.DateTimeField(help_text="Null until the PDF has been made", null=True)),
                ("sha256", models.CharField(blank=True, max_length=64)),
                ("pages", models.PositiveSmallIntegerField(null=True)),
                (
                    "missing_characters",
                    models.TextField(blank=True, help_text="Characters that no font had, printed as boxes"),
                ),
                ("draws_on", models.ManyToManyField(related_name="cited_in", to="core.worksheet")),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="samples.project",
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="reports.report",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="tests_app.limestudy",
                    ),
                ),
                ("worksheets", models.ManyToManyField(related_name="reports", to="core.worksheet")),
            ],
            options={
                "indexes": [models.Index(fields=["created_at"], name="reports_rep_created_a6aabf_idx")],
                "constraints": [
                    models.UniqueConstraint(fields=("number", "revision"), name="one_of_each_report_revision")
                ],
            },
        ),
    ]
