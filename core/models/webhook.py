import secrets
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator
from django.db import models

from core.models.event import Event
from core.models.job import Job
from core.models.record import Record
from core.records import clock


def new_secret() -> str:
    return secrets.token_hex(32)


class Webhook(Record):
    EVENTS = {
        "test.approved": "A test is signed",
        "test.amended": "A test is amended",
        "test.superseded": "A test is superseded",
        "test.withdrawn": "A test is withdrawn",
        "report.issued": "A report is issued",
        "report.superseded": "A report is superseded",
        "report.withdrawn": "A report is withdrawn",
        "report.under-review": "A report comes under review",
        "report.cleared": "A report is cleared after a review",
        "calibration.approved": "A calibration is signed",
        "calibration.amended": "A calibration is amended",
        "equipment.due": "A calibration falls due",
    }

    noun = "webhook"

    name = models.CharField("what it is for", max_length=100)
    url = models.CharField("address", max_length=500, validators=[URLValidator(["http", "https"])])
    events = models.JSONField(default=list)
    is_active = models.BooleanField("in use", default=True)
    secret = models.CharField(max_length=64, default=new_secret, editable=False)

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if not self.url.isascii() or "@" in urlsplit(self.url.replace("[", "").replace("]", "")).netloc:
            raise ValidationError(
                {"url": "Give an address in ASCII, with no user name. The signature proves who we are."}
            )
        if not set(self.events) <= self.EVENTS.keys():
            raise ValidationError({"events": f"The events are {', '.join(self.EVENTS)}."})


class Delivery(models.Model):
    """One event for one receiver, with the log of each attempt."""

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="+")
    attempts = models.JSONField(default=list)
    delivered_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"{self.event.name} to {self.webhook}"

    @property
    def status(self) -> str:
        if self.delivered_at:
            return "delivered"
        return "failed" if self.job and self.job.state in (Job.State.FAILED, Job.State.DONE) else "waiting"
