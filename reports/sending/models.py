from django.db import models
from django.db.models.functions import Lower

from core.models import Job, User
from core.records import clock
from samples.models import Project


class News(models.TextChoices):
    """How a report stands, as someone outside the lab is told it."""

    CURRENT = "current"
    UNDER_REVIEW = "under-review", "Under review"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"


class Recipient(models.Model):
    """Someone who is sent a project's reports. One who is removed is kept, since the log names them."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="recipients")
    name = models.CharField(max_length=100)
    email = models.EmailField("email address")
    is_active = models.BooleanField(default=True, help_text="False once they have been removed")

    class Meta:
        constraints = [models.UniqueConstraint("project", Lower("email"), name="one_of_each_recipient")]

    def __str__(self) -> str:
        return f"{self.name} <{self.email}>"


class SendOnApproval(models.Model):
    """A project that has this row sends each report that is signed from `since` on."""

    project = models.OneToOneField(Project, models.PROTECT, related_name="+")
    since = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"{self.project} sends on signing"


class MailQuerySet(models.QuerySet["Mail"]):
    def on_the_way(self) -> "MailQuerySet":
        return self.filter(state=Mail.State.WAITING).exclude(job__state=Job.State.FAILED)

    def in_trouble(self) -> "MailQuerySet":
        """Those that will not go unless someone acts."""
        stopped = models.Q(state=Mail.State.REFUSED) | models.Q(job__state=Job.State.FAILED)
        return self.filter(stopped, state__in=Mail.UNSENT, recipient__is_active=True)


class Mail(models.Model):
    """One message to one recipient, or the record that they were told in another way."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        REFUSED = "refused"
        CANCELLED = "cancelled"
        TOLD = "told"

    UNSENT = (State.WAITING, State.REFUSED)

    project = models.ForeignKey(Project, models.PROTECT, related_name="mails")
    recipient = models.ForeignKey(Recipient, models.PROTECT, related_name="mails")
    name = models.CharField(max_length=100, help_text="The recipient's name at the time")
    sender = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", help_text="Null if sent on approval")
    note = models.TextField(blank=True, help_text="The sender's own words, or how the recipient was told")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    answer = models.TextField(blank=True, help_text="What the mail server last said, or why it was cancelled")
    attempts = models.PositiveIntegerField(default=0)
    # It is the same on each attempt, so that a mail program can tell a second copy for what it is.
    message_id = models.CharField(max_length=400, blank=True)
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=clock.now)
    sent_at = models.DateTimeField(null=True)

    objects = MailQuerySet.as_manager()

    def __str__(self) -> str:
        return f"the mail to {self.name}"

    @property
    def addressee(self) -> str:
        return f"{self.name} <{self.recipient.email}>"

    @property
    def outcome(self) -> str:
        """Its state, except that one whose job has given up is `failed`."""
        if self.state == Mail.State.WAITING and self.job and self.job.state == Job.State.FAILED:
            return "failed"
        return self.state

    @property
    def explanation(self) -> str:
        if self.state == Mail.State.WAITING and self.job:
            return self.job.error
        return self.answer

    @property
    def is_unsent(self) -> bool:
        return self.state in Mail.UNSENT

    @property
    def is_about_to_go(self) -> bool:
        return self.outcome == Mail.State.WAITING and not self.explanation


class MailItem(models.Model):
    """A report that a mail carries, or gives news of."""

    mail = models.ForeignKey(Mail, models.PROTECT, related_name="items")
    report = models.ForeignKey("reports.Report", models.PROTECT, related_name="mail_items")
    is_attached = models.BooleanField(help_text="False for a notice, which has no file")
    news = models.CharField(max_length=12, choices=News, help_text="How the mail says that the report stands")
    left_out_because = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.report)


class Copy(models.Model):
    """What a recipient was last told of a report, in whichever revision. `reports/sending/copies.py` keeps these."""

    recipient = models.ForeignKey(Recipient, models.PROTECT, related_name="copies")
    report = models.ForeignKey("reports.Report", models.PROTECT, related_name="copies")
    news = models.CharField(max_length=12, choices=News)
    is_outdated = models.BooleanField(default=False, help_text="The report has changed since")

    class Meta:
        indexes = [models.Index(fields=["id"], condition=models.Q(is_outdated=True), name="outdated_copies")]

    def __str__(self) -> str:
        return f"{self.report}, held by {self.recipient}"
