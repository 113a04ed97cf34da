"""What a worksheet would take from another revision of a record that it pinned."""

from core.models import Status, Worksheet
from core.worksheets.source_kinds import kinds_for


def current_revision(record: Worksheet) -> Worksheet | None:
    """Find the approved revision of this test or calibration. One that was withdrawn has none."""
    if record.status == Status.APPROVED:
        return record
    return Worksheet.objects.filter(number=record.number, status=Status.APPROVED).first()


def values_taken(record: Worksheet, pinned: Worksheet, instead: Worksheet) -> dict[str, str]:
    """Give, by path, all that the record would take from `instead` in the places where it pinned `pinned`."""
    taken: dict[str, str] = {}
    for kind in kinds_for(record):
        taken |= kind.retake(record, pinned, instead.record)
    return taken


def takes_the_same(record: Worksheet, pinned: Worksheet) -> bool:
    """Say whether the revision that stands now gives the record just what the one that it pinned gave."""
    current = current_revision(pinned)
    if current is None:
        return False
    return current.pk == pinned.pk or values_taken(record, pinned, current) == values_taken(record, pinned, pinned)
