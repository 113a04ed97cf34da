"""Who holds which report, and who has yet to be told that theirs has changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet

from core.models import Event
from core.worksheets.lineage import in_parts
from reports.models import Report
from reports.sending.models import Copy, Mail, MailItem, News, Recipient

CHANGES = ("report.issued", "report.superseded", "report.withdrawn", "report.under-review", "report.cleared")
_UNREAD = ("report__content", "report__search_text")


def news_of(report: Report) -> News:
    if report.status == Report.Standing.CURRENT and report.under_review:
        return News.UNDER_REVIEW
    return News(report.status)


def _latest_revisions(copies: Sequence[Copy]) -> dict[tuple[int | None, str], Report]:
    """Give them by project and number. A revision that has moved to another project is not this one's to send."""
    latest = {}
    for ids in in_parts({copy.report_id for copy in copies}):
        held = Report.objects.filter(pk__in=ids).values("number")
        revisions = Report.objects.filter(number__in=held).defer("content", "search_text")
        for report in revisions.order_by("revision"):
            latest[report.project_id, report.number] = report
    return latest


def _compare(copies: QuerySet[Copy]) -> None:
    held = list(copies.select_related("report").defer(*_UNREAD))
    latest = _latest_revisions(held)
    changed = []
    for copy in held:
        report = latest[copy.report.project_id, copy.report.number]
        is_outdated = report.pk != copy.report_id or news_of(report) != copy.news
        if is_outdated != copy.is_outdated:
            copy.is_outdated = is_outdated
            changed.append(copy)
    Copy.objects.bulk_update(changed, ["is_outdated"], batch_size=200)


def follow_reports(events: Sequence[Event]) -> None:
    for ids in in_parts({event.subject_id for event in events}):
        numbers = Report.objects.filter(pk__in=ids).values("number")
        _compare(Copy.objects.filter(report__number__in=numbers))


def record_told(recipient: Recipient, items: Iterable[MailItem]) -> None:
    """The report may have changed again while the mail was on its way, so each copy is compared afresh."""
    numbers = []
    for item in items:
        numbers.append(item.report.number)
        copy = recipient.copies.filter(report__number=item.report.number).first() or Copy(recipient=recipient)
        if copy.pk and copy.report.revision > item.report.revision:
            continue
        copy.report = item.report
        copy.news = item.news
        copy.save()
    _compare(recipient.copies.filter(report__number__in=numbers))


def untold() -> QuerySet[Copy]:
    """Give the outdated copies, other than those whose holder has news on its way."""
    coming = MailItem.objects.filter(
        mail__in=Mail.objects.on_the_way(),
        mail__recipient=OuterRef("recipient"),
        report__number=OuterRef("report__number"),
        left_out_because="",
    )
    return Copy.objects.filter(is_outdated=True).exclude(Exists(coming))


@dataclass
class Prompt:
    """Some people have yet to be told how a report stands now."""

    report: Report  # its latest revision
    copies: list[Copy] = field(default_factory=list)

    @property
    def news(self) -> News:
        return news_of(self.report)

    @property
    def recipients(self) -> list[Recipient]:
        return [copy.recipient for copy in self.copies]

    def needs_file(self, copy: Copy) -> bool:
        return self.report.status == Report.Standing.CURRENT and copy.report_id != self.report.pk

    @property
    def statement(self) -> str:
        if any(self.needs_file(copy) for copy in self.copies):
            return f"{self.report.number} was revised after it was sent. It is now revision {self.report.revision}."
        if self.news == News.CURRENT:
            return f"{self.report} is no longer under review."
        if self.news == News.UNDER_REVIEW:
            return f"{self.report} went under review after it was sent."
        return f"{self.report} was {self.news.value} after it was sent."


def prompts(copies: QuerySet[Copy]) -> list[Prompt]:
    """Gather some of `untold()` by report."""
    held = list(copies.select_related("report", "recipient").defer(*_UNREAD).order_by("report__number", "recipient"))
    latest = _latest_revisions(held)
    found: dict[int, Prompt] = {}
    for copy in held:
        report = latest[copy.report.project_id, copy.report.number]
        found.setdefault(report.pk, Prompt(report)).copies.append(copy)
    return list(found.values())
