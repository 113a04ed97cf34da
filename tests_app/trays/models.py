from django.db import models

from core.models import Record, User


class Tray(Record):
    """It remembers which tests are worked on together. It is no part of what is signed."""

    noun = "tray"

    number = models.CharField(max_length=20, unique=True, editable=False)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    setup = models.JSONField(default=dict, help_text="The readings that its lines share, such as the balance")

    def __str__(self) -> str:
        return self.number


class TrayLine(models.Model):
    tray = models.ForeignKey(Tray, models.PROTECT, related_name="lines")
    test = models.OneToOneField("tests_app.LabTest", models.PROTECT, related_name="tray_line")
    started_here = models.BooleanField(default=False, help_text="Its test did not exist before it was put on the tray")

    def __str__(self) -> str:
        return f"{self.test} on {self.tray}"
