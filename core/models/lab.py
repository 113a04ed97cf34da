from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.db import models
from django.urls import reverse

from core.models.record import Record


@cache
def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith(("posix", "right")))
    return [(name, name.replace("_", " ")) for name in ("UTC", *names)]


class Lab(Record):
    """The lab's settings. There is one row."""

    noun = "lab"

    name = models.CharField("lab's name", max_length=120, default="Soils laboratory")
    address = models.CharField(max_length=200, blank=True)
    accreditation = models.CharField("accreditation line", max_length=200, blank=True, help_text="Printed on reports")
    time_zone = models.CharField(max_length=60, choices=time_zones, default="UTC")
    report_units = models.CharField(
        "units of new worksheets",
        max_length=12,
        choices=[("inch-pound", "Inch-pound (lbf/ft³)"), ("si", "SI (kN/m³)")],
        default="inch-pound",
    )
    paper = models.CharField(max_length=10, choices=[("letter", "Letter"), ("A4", "A4")], default="letter")
    is_demo = models.BooleanField(default=False, editable=False)
    setup_token_hash = models.CharField(max_length=64, blank=True, editable=False)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("lab-page")

    @classmethod
    def get(cls) -> "Lab":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Counter(models.Model):
    prefix = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.prefix
