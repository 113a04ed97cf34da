import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock
import core.models.lab
import core.models.webhook


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=60,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="user name",
                    ),
                ),
                (
                    "name",
                    models.CharField(help_text="As it is printed on reports", max_length=120, verbose_name="full name"),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("technician", "Technician"),
                            ("supervisor", "Supervisor"),
                            ("manager", "Manager"),
                            ("viewer", "Viewer"),
                            ("client", "Client"),
                        ],
                        default="technician",
                        max_length=20,
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="can log in")),
                (
                    "last_used",
                    models.JSONField(
                        blank=True, default=dict, help_text="By method, the equipment that they last named"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ChainHead",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("link", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("prefix", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Lab",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("name", models.CharField(default="Soils laboratory", max_length=120, verbose_name="lab's name")),
                ("address", models.CharField(blank=True, max_length=200)),
                (
                    "accreditation",
                    models.CharField(
                        blank=True, help_text="Printed on reports", max_length=200, verbose_name="accreditation line"
                    ),
                ),
                ("time_zone", models.CharField(choices=core.models.lab.time_zones, default="UTC", max_length=60)),
                (
                    "report_units",
                    models.CharField(
                        choices=[("inch-pound", "Inch-pound (lbf/ft³)"), ("si", "SI (kN/m³)")],
                        default="inch-pound",
                        max_length=12,
                        verbose_name="units of new worksheets",
                    ),
                ),
                (
                    "paper",
                    models.CharField(choices=[("letter", "Letter"), ("A4", "A4")], default="letter", max_length=10),
                ),
                (
                    "public_address",
                    models.URLField(
                        blank=True,
                        help_text="Where clients and phones reach this server. The QR codes on reports and labels then open it",
                    ),
                ),
                (
                    "retention_days",
                    models.PositiveSmallIntegerField(
                        default=90,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="keep samples for, days",
                    ),
                ),
                (
                    "may_sign_own_work",
                    models.BooleanField(
                        default=False,
                        help_text="The report then says so",
                        verbose_name="a supervisor may sign their own readings",
                    ),
                ),
                (
                    "nightly_backups",
                    models.PositiveSmallIntegerField(
                        default=0,
                        help_text="0 takes none",
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="nightly backups to keep",
                    ),
                ),
                (
                    "allow_private_webhooks",
                    models.BooleanField(
                        default=False,
                        help_text="Such as a server on the lab's own network",
                        verbose_name="webhooks may go to private addresses",
                    ),
                ),
                (
                    "withheld_methods",
                    models.JSONField(blank=True, default=list, help_text="The ids of tests that it does not offer"),
                ),
                ("logo", models.CharField(blank=True, editable=False, max_length=64)),
                ("is_demo", models.BooleanField(default=False, editable=False)),
                ("setup_token_hash", models.CharField(blank=True, editable=False, max_length=64)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LongLog",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("text", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="PasswordAttempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("username", models.CharField(db_index=True, max_length=60)),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("name", models.CharField(max_length=100, verbose_name="what it is for")),
                (
                    "url",
                    models.CharField(
                        max_length=500,
                        validators=[django.core.validators.URLValidator(["http", "https"])],
                        verbose_name="address",
                    ),
                ),
                ("events", models.JSONField(default=list)),
                ("is_active", models.BooleanField(default=True, verbose_name="in use")),
                ("secret", models.CharField(default=core.models.webhook.new_secret, editable=False, max_length=64)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                ("token_key", models.CharField(db_index=True, max_length=25)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("expiry", models.DateTimeField(blank=True, null=True)),
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("digest", models.CharField(max_length=128, unique=True)),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="what it is for")),
                ("read_only", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="auth_token_set",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("actor_name", models.CharField(max_length=120)),
                ("action", models.CharField(max_length=40)),
                ("subject_type", models.CharField(max_length=20)),
                ("subject_id", models.BigIntegerField()),
                ("subject_label", models.CharField(max_length=250)),
                ("changes", models.JSONField(default=list)),
                ("reason", models.TextField(blank=True)),
                (
                    "evidence",
                    models.CharField(
                        blank=True, help_text="The hash of the signature, entry or file that it made", max_length=64
                    ),
                ),
                ("hash", models.CharField(max_length=64)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="IdempotentCall",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200)),
                ("fingerprint", models.CharField(max_length=64)),
                ("reply", models.TextField(blank=True)),
                ("at", models.DateTimeField(db_index=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200, unique=True)),
                ("task", models.CharField(max_length=100)),
                ("arguments", models.JSONField(default=dict)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("due_at", models.DateTimeField(default=core.clock.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
            ],
            options={
                "indexes": [models.Index(fields=["state", "due_at"], name="core_job_state_456d01_idx")],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attempts", models.JSONField(default=list)),
                ("delivered_at", models.DateTimeField(null=True)),
                ("created_at", models.DateTimeField(default=core.clock.now)),
                (
                    "event",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.event"),
                ),
                (
                    "job",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job"
                    ),
                ),
                (
                    "webhook",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="deliveries", to="core.webhook"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Worksheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=core.clock.now, editable=False)),
                ("kind", models.CharField(max_length=12)),
                ("method", models.CharField(max_length=40)),
                ("number", models.CharField(max_length=20)),
                ("revision", models.PositiveSmallIntegerField(default=1)),
                ("amendment_reason", models.TextField(blank=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("approved", "Approved"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="draft",
                        max_length=12,
                    ),
                ),
                (
                    "status_reason",
                    models.TextField(
                        blank=True, help_text="Why it was last returned, recalled, cancelled or withdrawn"
                    ),
                ),
                ("units", models.JSONField(default=dict)),
                ("readings", models.JSONField(default=dict)),
                ("answer", models.JSONField(default=dict)),
                ("sources", models.JSONField(default=list)),
                ("particulars", models.JSONField(default=list)),
                ("software_version", models.CharField(blank=True, max_length=20)),
                ("deviation_reason", models.TextField(blank=True)),
                ("analysis", models.JSONField(null=True)),
                ("performed_on", models.DateField(null=True)),
                (
                    "due_on",
                    models.DateField(
                        help_text="When a draft must next be worked on, such as its break date", null=True
                    ),
                ),
                ("headline", models.CharField(blank=True, max_length=200)),
                (
                    "performed_by",
                    models.TextField(blank=True, help_text="The names of those who entered readings, on submission"),
                ),
                ("updated_at", models.DateTimeField(default=core.clock.now)),
                ("submitted_at", models.DateTimeField(null=True)),
                ("approved_at", models.DateTimeField(null=True)),
                (
                    "author",
                    models.ForeignKey(
                        help_text="Who started it, then who submitted it",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("entered_by", models.ManyToManyField(related_name="worksheets", to=settings.AUTH_USER_MODEL)),
                (
                    "replaces",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendments",
                        to="core.worksheet",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("signer_name", models.CharField(max_length=120)),
                ("meaning", models.CharField(max_length=200)),
                ("content_hash", models.CharField(max_length=64)),
                ("signed_at", models.DateTimeField()),
                ("is_own_work", models.BooleanField(default=False)),
                (
                    "signer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "worksheet",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="signature", to="core.worksheet"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Pin",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="dependants", to="core.worksheet"
                    ),
                ),
                (
                    "worksheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="pins", to="core.worksheet"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject_type", models.CharField(max_length=20)),
                ("subject_id", models.BigIntegerField()),
                ("name", models.CharField(max_length=200)),
                ("content_type", models.CharField(max_length=100)),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("added_at", models.DateTimeField(default=core.clock.now)),
                ("removed", models.BooleanField(default=False)),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["subject_type", "subject_id"], name="core_attach_subject_7d1ba9_idx")],
            },
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["subject_type", "subject_id"], name="core_event_subject_3e9ca1_idx"),
        ),
        migrations.AddConstraint(
            model_name="idempotentcall",
            constraint=models.UniqueConstraint(fields=("person", "key"), name="one_call_for_each_key"),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(
                condition=models.Q(
                    ("status", "draft"),
                    ("status", "submitted"),
                    ("status", "superseded"),
                    ("status", "withdrawn"),
                    ("status", "cancelled"),
                    _connector="OR",
                ),
                fields=["status"],
                name="worksheets_not_approved",
            ),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(fields=["number"], name="core_worksh_number_9f929e_idx"),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(condition=models.Q(("due_on__isnull", False)), fields=["due_on"], name="worksheets_due"),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(fields=["method"], name="core_worksh_method_958346_idx"),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(fields=["created_at"], name="core_worksh_created_311f65_idx"),
        ),
        migrations.AddIndex(
            model_name="worksheet",
            index=models.Index(fields=["updated_at"], name="core_worksh_updated_d41e24_idx"),
        ),
        migrations.AddConstraint(
            model_name="worksheet",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "cancelled"), _negated=True),
                fields=("number", "revision"),
                name="one_of_each_revision",
            ),
        ),
        migrations.AddConstraint(
            model_name="pin",
            constraint=models.UniqueConstraint(fields=("worksheet", "source"), name="pinned_once"),
        ),
    ]
