"""Which records a lineage shows, and the links between them.

All that a record rests on is shown, since its own sheet limits that. What rests on it has no limit, so it is read one
page at a time.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import Count, Q, QuerySet

from core.models import Status, Worksheet
from core.worksheets.lineage import Link, links_behind, resting_on
from reports.lineage.boxes import Box, report_box, worksheet_boxes
from reports.models import Report

ON_A_CARD = 8
ON_A_PAGE = 50
UNDER_REVIEW = Q(doubts__isnull=False)


@dataclass
class Lineage:
    record: Box
    boxes: list[Box]
    links: list[tuple[Box, Box]]  # each is a source, and then what rests on it
    dependants: int = 0  # how many tests and calibrations rest on the record, whether they are shown or not
    more: int = 0  # how many of those are not shown
    more_under_review: int = 0
    next_page: int | None = None
    tests_not_shown: int = 0  # of those that a summary draws on


def lineage_of(record: Worksheet | Report, page: int = 1, size: int = ON_A_PAGE) -> Lineage:
    if isinstance(record, Report):
        if record.kind == Report.Kind.SUMMARY:
            return _of_summary(record, page, size)
        return _of_report(record)
    return _of_worksheet(record, page, size)


def _of_report(report: Report) -> Lineage:
    covered = [*report.worksheets.values_list("pk", flat=True), *report.draws_on.values_list("pk", flat=True)]
    return _behind(report, covered)


def _of_summary(report: Report, page: int, size: int) -> Lineage:
    """A summary can rest on hundreds of tests, so they too are read one page at a time."""
    chosen = _page_of(report.draws_on.all(), page, size)
    count = report.draws_on.count()
    lineage = _behind(report, chosen)
    lineage.tests_not_shown = count - len(chosen)
    if page * size < count:
        lineage.next_page = page + 1
    return lineage


def _behind(report: Report, covered: list[int]) -> Lineage:
    boxes, links = _read(covered, links_behind(covered))
    own = report_box(report)
    return Lineage(own, [*boxes.values(), own], [*links, *((boxes[pk], own) for pk in covered)])


def _of_worksheet(record: Worksheet, page: int, size: int) -> Lineage:
    # Work that still uses an earlier revision is shown too, since it is what an amendment leaves to be put right.
    earlier = Worksheet.objects.filter(number=record.number, revision__lt=record.revision)
    revisions = [record.pk, *earlier.values_list("pk", flat=True)]
    dependants = resting_on(revisions).exclude(status=Status.CANCELLED).exclude(pk=record.pk)
    counts = dependants.aggregate(all=Count("pk"), under_review=Count("pk", filter=UNDER_REVIEW))
    chosen = _page_of(dependants, page, size)
    ahead = _leading_from(revisions, links_behind(chosen))
    boxes, links = _read([record.pk, *chosen], [*links_behind([record.pk]), *ahead])
    shown = {link.dependant for link in ahead} - {record.pk}
    to_reports = [(boxes[pk], report) for pk, report in _reports_of({record.pk, *shown})]
    reports = dict.fromkeys(report for _, report in to_reports)
    return Lineage(
        record=boxes[record.pk],
        boxes=[*boxes.values(), *reports],
        links=[*links, *to_reports],
        dependants=counts["all"],
        more=counts["all"] - len(shown),
        more_under_review=counts["under_review"] - sum(boxes[pk].under_review for pk in shown),
        next_page=page + 1 if page * size < counts["all"] else None,
    )


def _page_of(dependants: QuerySet[Worksheet], page: int, size: int) -> list[int]:
    """Those under review come first, and then the newest."""
    ordered = dependants.alias(is_doubted=UNDER_REVIEW).order_by("-is_doubted", "-pk")
    return list(ordered.values_list("pk", flat=True)[(page - 1) * size : page * size])


def _leading_from(starts: Iterable[int], links: list[Link]) -> list[Link]:
    """Keep the links that lie on a way from these records. The others are the dependants' other sources."""
    reached = set(starts)
    while further := {link.dependant for link in links if link.source in reached} - reached:
        reached |= further
    return [link for link in links if link.source in reached]


def _read(first: list[int], links: list[Link]) -> tuple[dict[int, Box], list[tuple[Box, Box]]]:
    """Give a box for each of these worksheets and for both ends of each link, in that order."""
    ids = dict.fromkeys([*first, *(end for link in links for end in link)])
    found = worksheet_boxes(ids)
    boxes = {pk: found[pk] for pk in ids}
    return boxes, [(boxes[link.source], boxes[link.dependant]) for link in dict.fromkeys(links)]


def _reports_of(worksheets: Collection[int]) -> list[tuple[int, Box]]:
    """Pair each worksheet with its own report, and with any design or summary that draws on it."""
    pairs: list[tuple[int, int]] = []
    for table in (Report.worksheets.through, Report.draws_on.through):
        pairs += table.objects.filter(worksheet__in=worksheets).order_by("pk").values_list("worksheet", "report")
    reports = Report.objects.only("kind", "number", "revision", "status", "under_review")
    found = reports.in_bulk({report for _, report in pairs})
    return [(worksheet, report_box(found[report])) for worksheet, report in pairs]
