from django.db import models
from django.urls import reverse

from core.documents import files
from core.models.record import Record
from core.models.user import User
from core.records import clock


class Attachment(models.Model):
    """A file on a record. One that is taken off stays stored, and the history names it."""

    subject_type = models.CharField(max_length=20)
    subject_id = models.BigIntegerField()
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=clock.now)
    removed = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment-file", args=[self.pk])

    def read(self) -> bytes:
        return files.read(self.sha256, self)

    @classmethod
    def of(cls, record: Record) -> models.QuerySet["Attachment"]:

        return cls.objects.filter(subject_type=record.noun, subject_id=record.pk, removed=False).order_by("id")
