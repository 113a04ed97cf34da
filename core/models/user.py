from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.crypto import salted_hmac

from core.models.record import Record


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    SUPERVISOR = "supervisor"
    MANAGER = "manager"
    VIEWER = "viewer"
    CLIENT = "client"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # A tablet's keyboard capitalises the first letter.
        return self.get(username=(username or "").lower())


class User(Record, AbstractBaseUser):  # type: ignore[django-manager-missing]
    noun = "person"

    username = models.CharField("user name", max_length=60, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField("full name", max_length=120, help_text="As it is printed on reports")
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=20, choices=Role, default=Role.TECHNICIAN)
    is_active = models.BooleanField("can log in", default=True)
    # It goes up when they are deactivated or reactivated, which ends their sessions and reset links.
    access_version = models.PositiveIntegerField(default=0, editable=False)

    last_used = models.JSONField(default=dict, blank=True, help_text="By method, the equipment that they last named")
    last_units = models.JSONField(default=dict, blank=True, help_text="By system and method, the units they last chose")

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        """A session lasts only while this stays the same."""
        of_password = super().get_session_auth_hash()
        if not self.access_version:
            return of_password
        return salted_hmac("sessions", f"{of_password}:{self.access_version}", algorithm="sha256").hexdigest()

    def clean(self) -> None:
        super().clean()
        self.username = self.username.lower()
        others = User.objects.filter(role=Role.MANAGER, is_active=True).exclude(pk=self.pk)
        if self.pk and not (self.is_active and self.role == Role.MANAGER) and not others.exists():
            raise ValidationError({"role": "The lab needs one manager who can log in. Appoint another first."})
