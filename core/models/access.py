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
