from django.db import models


class LongLog(models.Model):
    """A machine's record, stored once under the SHA-256 of its text, however many revisions refer to it."""

    append_only = True

    sha256 = models.CharField(max_length=64, primary_key=True)
    text = models.TextField()

    def __str__(self) -> str:
        return self.sha256
