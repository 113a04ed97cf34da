"""How much one mail may carry."""

from collections.abc import Iterable, Iterator

from core.documents import files
from reports.models import Report
from reports.sending.models import MailItem

# Encoding adds over a third, which keeps a mail under the 10 MB that strict servers take.
MOST_BYTES = 7_000_000
MOST_REPORTS = 50


def size_of(report: Report) -> int:
    """A missing file counts as nothing here. The job that reads it says what is wrong."""
    try:
        return files.path_of(report.sha256).stat().st_size
    except OSError:
        return 0


def too_large(report: Report) -> str:
    """Say why no mail can carry this report, or nothing if one can."""
    size = size_of(report)
    if size <= MOST_BYTES:
        return ""
    return f"{report} is {size / 1e6:.1f} MB, and a mail carries up to {MOST_BYTES / 1e6:g} MB. Download it instead."


def fit_one_mail(items: list[MailItem]) -> bool:
    return len(items) <= MOST_REPORTS and sum(_bytes(item) for item in items) <= MOST_BYTES


def _bytes(item: MailItem) -> int:
    return size_of(item.report) if item.is_attached else 0


def in_mails(items: Iterable[MailItem]) -> Iterator[list[MailItem]]:
    """Split them, in their order, into what each mail is to hold."""
    load: list[MailItem] = []
    total = 0
    for item in items:
        size = _bytes(item)
        if load and (total + size > MOST_BYTES or len(load) == MOST_REPORTS):
            yield load
            load = []
            total = 0
        load.append(item)
        total += size
    if load:
        yield load
