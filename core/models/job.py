from django.db import models

from core.records import clock


class Job(models.Model):
    """Work to be done in the background. The row is the truth; a broker only speeds its delivery."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    key = models.CharField(max_length=200, unique=True)
    task = models.CharField(max_length=100)
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    # For a running job, the time at which its worker is given up for dead.
    due_at = models.DateTimeField(default=clock.now)
    # When the sweep last sent it to the broker, if it has not started since.
    swept_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "due_at"])]

    def __str__(self) -> str:
        return self.key
