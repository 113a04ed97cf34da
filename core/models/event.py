from uuid import UUID, uuid5

from django.db import models

from core.models.user import User

# Other systems keep events' UUIDs, so this must never change.
_UUID_NAMESPACE = UUID("f0517677-77e1-44de-b39f-3ef6f9ae858f")


class Event(models.Model):
    """One change: who, when, what it was before and after, and why. It can be read without its subject."""

    append_only = True

    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=120)
    action = models.CharField(max_length=40)
    subject_type = models.CharField(max_length=20)
    subject_id = models.BigIntegerField()
    subject_label = models.CharField(max_length=250)
    changes = models.JSONField(default=list)
    reason = models.TextField(blank=True)
    evidence = models.CharField(
        max_length=64, blank=True, help_text="The hash of the signature, entry or file that it made"
    )
    hash = models.CharField(max_length=64)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.actor_name} {self.action} {self.subject_label}"

    @property
    def name(self) -> str:
        return f"{self.subject_type}.{self.action}"

    @property
    def uuid(self) -> UUID:
        """An `id` is used again after a restore. This is not, since the hash covers the time and all earlier events."""
        return uuid5(_UUID_NAMESPACE, self.hash)


class ChainHead(models.Model):
    """The link that the next event follows. There is one row."""

    link = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.link
