import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("equipment", "0001_initial"),
        ("samples", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ImpactReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("number", models.CharField(max_length=20, unique=True)),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                            ("corrected", "Corrected"),
                            ("upkeep", "A repair or loss of service was recorded late"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "since",
                    models.DateField(help_text="The day of its last good calibration, if it has had one", null=True),
                ),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "calibration",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="equipment.calibration",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="impact_reviews", to="equipment.item"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LabTest",
            fields=[
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "worksheet",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        parent_link=True,
                        primary_key=True,
                        related_name="test",
                        serialize=False,
                        to="core.worksheet",
                    ),
                ),
                (
                    "waivers",
                    models.JSONField(default=list, help_text="Unfit equipment that a supervisor has let pass, and why"),
                ),
                (
                    "later_calibrations",
                    models.JSONField(default=dict, help_text="By item, a calibration that an impact review applied"),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tests", to="samples.project"
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tests",
                        to="samples.sample",
                    ),
                ),
            ],
            options={
                "verbose_name": "test",
            },
            bases=("core.worksheet", models.Model),
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("number", models.CharField(max_length=20, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[("samples", "Sample list"), ("ags", "AGS4 file"), ("load-frame", "Load record")],
                        max_length=12,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("preview", "Preview"), ("running", "Running"), ("done", "Done")],
                        default="preview",
                        max_length=10,
                    ),
                ),
                ("file_name", models.CharField(max_length=200)),
                ("sha256", models.CharField(max_length=64)),
                ("field", models.CharField(blank=True, max_length=100)),
                ("answers", models.JSONField(default=dict)),
                ("preview", models.JSONField(default=dict, help_text="What was read, with the first of its records")),
                ("count", models.PositiveIntegerField(default=0, help_text="Of the records in the file")),
                (
                    "new",
                    models.PositiveIntegerField(default=0, help_text="Of those that the lab does not have, or did not"),
                ),
                ("first_sample", models.BigIntegerField(null=True)),
                ("last_sample", models.BigIntegerField(null=True)),
                ("error", models.TextField(blank=True, help_text="Why the last attempt to store it failed")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="samples.client"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imports",
                        to="samples.project",
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imports",
                        to="tests_app.labtest",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ImpactCase",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("unaffected", "Unaffected"),
                            ("amending", "Being amended"),
                            ("amended", "Amended"),
                            ("dropped", "Withdrawn or cancelled"),
                        ],
                        default="open",
                        max_length=12,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "forecast",
                    models.JSONField(
                        help_text="What the new value made of the results when the case was closed", null=True
                    ),
                ),
                (
                    "closed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="cases", to="tests_app.impactreview"
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="impact_cases", to="tests_app.labtest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FieldPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "label",
                    models.CharField(
                        help_text="The sheet's number, a slash, and its place on the sheet", max_length=30
                    ),
                ),
                ("location", models.TextField()),
                ("lift", models.TextField()),
                ("compaction", models.CharField(max_length=20)),
                ("from_optimum", models.CharField(max_length=20)),
                ("verdict", models.CharField(max_length=30)),
                ("specification", models.TextField()),
                ("retest_of", models.TextField(blank=True)),
                ("retested_place", models.TextField(blank=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="samples.project"
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="field_points", to="tests_app.labtest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LimeStudy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("number", models.CharField(max_length=20, unique=True)),
                ("units", models.JSONField()),
                ("plan", models.JSONField()),
                ("batch", models.JSONField()),
                (
                    "proctor",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tests_app.labtest"
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="studies", to="samples.sample"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="labtest",
            name="study",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="tests", to="tests_app.limestudy"
            ),
        ),
        migrations.CreateModel(
            name="Specification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("name", models.CharField(help_text="Such as: Embankment. It cannot be changed later", max_length=40)),
                ("least_compaction", models.CharField(max_length=20, verbose_name="least compaction, %")),
                (
                    "step",
                    models.CharField(
                        choices=[("1", "1 %"), ("0.1", "0.1 %")],
                        default="1",
                        max_length=3,
                        verbose_name="reported and judged to",
                    ),
                ),
                (
                    "driest",
                    models.CharField(
                        blank=True, help_text="Such as -2", max_length=20, verbose_name="driest, % from optimum"
                    ),
                ),
                (
                    "wettest",
                    models.CharField(
                        blank=True, help_text="Such as 2", max_length=20, verbose_name="wettest, % from optimum"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="specifications", to="samples.project"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(fields=["project", "worksheet"], name="tests_app_l_project_9d4e68_idx"),
        ),
        migrations.AddConstraint(
            model_name="specification",
            constraint=models.UniqueConstraint(fields=("project", "name"), name="one_of_each_specification"),
        ),
    ]
