from decimal import Decimal
from functools import cache
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, URLValidator
from django.db import models
from django.urls import reverse

from core.models.record import Record
from core.records import memo
from standards.lime.target import UNIT_WEIGHT_TOLERANCE, WATER_TOLERANCE

REPORT_UNITS = [("inch-pound", "Inch-pound (lbf/ft³)"), ("si", "SI (kN/m³)")]
TOLERANCE_RANGE = [MinValueValidator(Decimal("0.1")), MaxValueValidator(Decimal(20))]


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
        "units",
        max_length=12,
        choices=REPORT_UNITS,
        default="inch-pound",
        help_text="New samples, tests and calibrations start in these, unless their project has its own",
    )
    prefers_pcf_and_psi = models.BooleanField(
        "write pcf and psi",
        default=False,
        help_text="On pages and new PDFs, in place of the standards' longer symbols",
    )
    paper = models.CharField(max_length=10, choices=[("letter", "Letter"), ("A4", "A4")], default="letter")
    public_address = models.URLField(
        blank=True,
        help_text="Where clients and phones reach this server. The QR codes on reports and labels then open it",
    )
    retention_days = models.PositiveSmallIntegerField(
        "keep samples for, days", default=90, validators=[MaxValueValidator(3650)]
    )
    unit_weight_tolerance = models.DecimalField(
        "lime specimens' unit weight within, %",
        max_digits=3,
        decimal_places=1,
        default=UNIT_WEIGHT_TOLERANCE,
        validators=TOLERANCE_RANGE,
        help_text="Of the target dry unit weight. Beyond it is a deviation",
    )
    water_tolerance = models.DecimalField(
        "lime specimens' water within, points",
        max_digits=3,
        decimal_places=1,
        default=WATER_TOLERANCE,
        validators=TOLERANCE_RANGE,
        help_text="Of the target water content. Beyond it is a deviation",
    )
    may_sign_own_work = models.BooleanField(
        "a supervisor may sign their own readings", default=False, help_text="The report then says so"
    )
    nightly_backups = models.PositiveSmallIntegerField(
        "nightly backups to keep", default=0, validators=[MaxValueValidator(366)], help_text="0 takes none"
    )
    timestamp_address = models.CharField(
        "timestamp authority's address",
        max_length=500,
        blank=True,
        default="",
        validators=[URLValidator(["http", "https"])],
        help_text="An RFC 3161 service that vouches for the time of each seal. Reports wait while it does not answer",
    )
    allow_private_webhooks = models.BooleanField(
        "webhooks and timestamps may use private addresses",
        default=False,
        help_text="Such as a server on the lab's own network",
    )
    withheld_methods = models.JSONField(default=list, blank=True, help_text="The ids of tests that it does not offer")
    usual_editions = models.JSONField(
        default=list, blank=True, help_text="The ids of the editions that a project takes unless it has its own"
    )
    logo = models.CharField(max_length=64, blank=True, editable=False)
    # Which warning about the seal the digest last carried, so that each is mailed once.
    seal_notice_mailed = models.CharField(max_length=100, blank=True, default="", editable=False)
    is_demo = models.BooleanField(default=False, editable=False)
    setup_token_hash = models.CharField(max_length=64, blank=True, editable=False)

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        memo.forget()

    def get_absolute_url(self) -> str:
        return reverse("lab-page")

    def clean(self) -> None:
        address = self.timestamp_address
        # Brackets that do not pair up make `urlsplit` raise. The field's own validator refuses those.
        if not address.isascii() or "@" in urlsplit(address.replace("[", "").replace("]", "")).netloc:
            raise ValidationError({"timestamp_address": "Give an address in ASCII, with no user name or password."})

    @classmethod
    def get(cls) -> "Lab":
        return memo.remembered("lab", lambda: next(iter(cls.objects.all()), None) or cls(pk=1))

    @property
    def name_on_one_line(self) -> str:
        """For a mail's subject."""
        return " ".join(self.name.split())

    def site(self, otherwise: str = "") -> str:
        return (self.public_address or otherwise).rstrip("/")

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Counter(models.Model):
    prefix = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.prefix
