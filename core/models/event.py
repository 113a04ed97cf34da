from django.db import models

from core.models.user import User


class Event(models.Model):
    """One change: who, when, what it was before and after, and why. It can be read without its subject."""

    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=120)
    action = models.CharField(max_length=40)
    subject_type = models.CharField(max_length=20)
    subject_id = models.BigIntegerField()
    subject_label = models.CharField(max_length=250)
    changes = models.JSONField(default=list)
    reason = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.actor_name} {self.action} {self.subject_label}"

    @property
    def name(self) -> str:
        return f"{self.subject_type}.{self.action}"
