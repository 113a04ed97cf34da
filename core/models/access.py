from django.conf import settings
from django.db import models
from knox.models import AbstractAuthToken


class PasswordAttempt(models.Model):
    username = models.CharField(max_length=60, db_index=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.username


class ApiToken(AbstractAuthToken):  # type: ignore[misc]
    """Knox keeps its hash and its expiry."""

    id = models.BigAutoField(primary_key=True)
    digest = models.CharField(max_length=128, unique=True)
    name = models.CharField("what it is for", max_length=100, blank=True)
    read_only = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name or "Unnamed token"


class IdempotentCall(models.Model):
    """A POST that came with a key, and its reply once there is one."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    # Encrypted, since a reply may hold a new token.
    reply = models.TextField(blank=True)
    at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["person", "key"], name="one_call_for_each_key")]

    def __str__(self) -> str:
        return self.key
