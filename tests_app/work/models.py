from django.db import models


class ScheduledName(models.Model):
    """What the lab takes a test's name in a client's AGS4 schedule to mean."""

    key = models.CharField(max_length=64, unique=True, help_text="The hash of the name, without case or spacing")
    name = models.CharField(max_length=300)
    method = models.CharField(max_length=40, blank=True, help_text="Blank for a test that the lab does not do")

    def __str__(self) -> str:
        return self.name
