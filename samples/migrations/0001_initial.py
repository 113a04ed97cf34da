import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Client",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("search_text", models.TextField(blank=True, editable=False)),
                ("number", models.CharField(editable=False, max_length=20, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("contact", models.CharField(blank=True, max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("address", models.CharField(blank=True, max_length=300)),
            ],
            options={
                "indexes": [models.Index(fields=["name"], name="samples_cli_name_5bc7b8_idx")],
            },
        ),
        migrations.CreateModel(
            name="ClientLogin",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="logins", to="samples.client"
                    ),
                ),
                (
                    "person",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="client_login",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("search_text", models.TextField(blank=True, editable=False)),
                ("number", models.CharField(editable=False, max_length=20, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("reference", models.CharField(blank=True, max_length=100, verbose_name="client's reference")),
                ("site", models.CharField(blank=True, max_length=200)),
                (
                    "editions",
                    models.JSONField(blank=True, default=list, help_text="The ids of the methods that it prefers"),
                ),
                (
                    "report_units",
                    models.CharField(
                        blank=True,
                        choices=[("", "The lab's usual"), ("inch-pound", "Inch-pound (lbf/ft³)"), ("si", "SI (kN/m³)")],
                        max_length=12,
                        verbose_name="units",
                    ),
                ),
                (
                    "target_strength",
                    models.CharField(blank=True, max_length=20, verbose_name="soil-lime target strength"),
                ),
                (
                    "target_unit",
                    models.CharField(
                        choices=[("lbf/in.²", "lbf/in.²"), ("kPa", "kPa")],
                        default="kPa",
                        max_length=10,
                        verbose_name="in",
                    ),
                ),
                (
                    "target_age",
                    models.PositiveSmallIntegerField(
                        default=28,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="at an age of, days",
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="projects", to="samples.client"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Sample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("search_text", models.TextField(blank=True, editable=False)),
                ("number", models.CharField(editable=False, max_length=20, unique=True)),
                ("description", models.CharField(help_text="Such as: brown lean clay with sand", max_length=300)),
                ("client_reference", models.CharField(blank=True, max_length=100, verbose_name="client's reference")),
                ("location", models.CharField(blank=True, help_text="Borehole, pit or station", max_length=100)),
                ("depth", models.CharField(blank=True, max_length=20)),
                ("depth_unit", models.CharField(choices=[("m", "m"), ("ft", "ft")], default="m", max_length=2)),
                ("sample_type", models.CharField(blank=True, help_text="Such as: bulk disturbed", max_length=100)),
                ("sampled_on", models.DateField(blank=True, null=True, verbose_name="date sampled")),
                ("received_at", models.DateTimeField(default=core.clock.now, verbose_name="received")),
                ("received_from", models.CharField(blank=True, max_length=200)),
                ("condition", models.CharField(blank=True, max_length=300, verbose_name="condition on receipt")),
                ("mass", models.CharField(blank=True, max_length=20, verbose_name="mass, kg")),
                ("retain_until", models.DateField(blank=True, null=True, verbose_name="keep until")),
                (
                    "ags_keys",
                    models.JSONField(blank=True, default=dict, help_text="Exactly as the client's AGS4 file gave them"),
                ),
                (
                    "schedule",
                    models.JSONField(
                        blank=True, default=list, help_text="The tests that the client's AGS4 file asks for"
                    ),
                ),
                ("import_key", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "status",
                    models.CharField(
                        choices=[("held", "In the lab"), ("returned", "Returned"), ("disposed", "Disposed of")],
                        default="held",
                        max_length=10,
                    ),
                ),
                ("held_by", models.CharField(blank=True, max_length=200)),
                ("place", models.CharField(blank=True, max_length=200, verbose_name="stored at")),
                (
                    "is_tested",
                    models.BooleanField(default=False, editable=False, help_text="A test has been started on it"),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="subsamples",
                        to="samples.sample",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="samples", to="samples.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CustodyEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("received", "Received"),
                            ("transferred", "Transferred"),
                            ("split", "Split"),
                            ("split-off", "Split off"),
                            ("returned", "Returned"),
                            ("disposed", "Disposed of"),
                            ("struck-out", "Correction"),
                        ],
                        max_length=12,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("released_by", models.CharField(blank=True, max_length=200)),
                ("held_by", models.CharField(blank=True, max_length=200)),
                ("place", models.CharField(blank=True, max_length=200)),
                ("mass", models.CharField(blank=True, max_length=30, verbose_name="mass, kg")),
                ("note", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(default=core.clock.now)),
                (
                    "corrects",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="correction",
                        to="samples.custodyentry",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="custody", to="samples.sample"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Location",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("kind", models.CharField(blank=True, max_length=100)),
                ("easting", models.CharField(blank=True, max_length=100)),
                ("northing", models.CharField(blank=True, max_length=100)),
                ("ground_level", models.CharField(blank=True, max_length=100)),
                ("final_depth", models.CharField(blank=True, max_length=100)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="locations", to="samples.project"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("project", "name"), name="one_of_each_location")],
            },
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["status", "retain_until"], name="samples_sam_status_ed8837_idx"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(condition=models.Q(("is_tested", False)), fields=["status"], name="samples_untested"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["client_reference"], name="samples_sam_client__cd1531_idx"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["received_at"], name="samples_sam_receive_18bea5_idx"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["created_at"], name="samples_sam_created_9bc037_idx"),
        ),
    ]
