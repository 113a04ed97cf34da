from pathlib import Path

from django.conf import settings
from django.db import models

from core.models import Job, Record, User
from core.spreadsheets.outcome import Outcome
from samples.models import Client, Project


class Import(Record):
    """A file on its way in. Until it is confirmed, nothing else is changed."""

    class Kind(models.TextChoices):
        SAMPLES = "samples", "Sample list"
        AGS = "ags", "AGS4 file"
        LOAD_FRAME = "load-frame", "Load record"

    class State(models.TextChoices):
        PREVIEW = "preview"
        RUNNING = "running"
        DONE = "done"

    noun = "import"

    number = models.CharField(max_length=20, unique=True)
    kind = models.CharField(max_length=12, choices=Kind)
    status = models.CharField(max_length=10, choices=State, default=State.PREVIEW)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    file_name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)

    # Where it goes. An AGS4 file names its own project, of this client.
    project = models.ForeignKey(Project, models.PROTECT, null=True, related_name="imports")
    client = models.ForeignKey(Client, models.PROTECT, null=True, related_name="+")
    test = models.ForeignKey("tests_app.LabTest", models.PROTECT, null=True, related_name="imports")
    field = models.CharField(max_length=100, blank=True)

    answers = models.JSONField(default=dict)
    preview = models.JSONField(default=dict, help_text="What was read, with the first of its records")
    count = models.PositiveIntegerField(default=0, help_text="Of the records in the file")
    new = models.PositiveIntegerField(default=0, help_text="Of those that the lab does not have, or did not")
    first_sample = models.BigIntegerField(null=True)
    last_sample = models.BigIntegerField(null=True)
    error = models.TextField(blank=True, help_text="Why the last attempt to store it failed")

    def __str__(self) -> str:
        return self.number

    @property
    def outcome(self) -> Outcome:
        return Outcome.model_validate(self.preview)

    @property
    def job_key(self) -> str:
        return f"import:{self.pk}:{self.version}"

    @property
    def job(self) -> Job | None:
        return Job.objects.filter(key=self.job_key).first()

    @property
    def progress_file(self) -> Path:
        """An import is one transaction, so no other connection could read its progress from the database."""
        return Path(settings.DATA_FOLDER) / "progress" / self.number

    @property
    def progress(self) -> int:
        """In %."""
        if self.status != self.State.RUNNING:
            return 100 if self.status == self.State.DONE else 0
        try:
            return int(self.progress_file.read_text())
        except (OSError, ValueError):
            return 0
