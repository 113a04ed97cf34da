"""Who had a hand in a worksheet, and so may not sign it."""

from collections.abc import Sequence

from django.db.models import OuterRef, Subquery

from core.models import Event, Worksheet


def hands_in(records: Sequence[Worksheet]) -> dict[int, set[int]]:
    """By each record's id, give the ids of those who entered its readings, or ever submitted any revision of it.

    A worksheet keeps only its last submitter, so the others are read from the audit trail. It all takes one query.
    """
    if not records:
        return {}
    revisions = Worksheet.objects.filter(number__in=[record.number for record in records])
    submissions = Event.objects.filter(
        subject_type__in={record.kind for record in records}, subject_id__in=revisions.values("pk"), action="submitted"
    )
    number = Subquery(Worksheet.objects.filter(pk=OuterRef("subject_id")).values("number"))
    submitted = submissions.annotate(number=number).values_list("number", "actor")
    entries = Worksheet.entered_by.through.objects.filter(worksheet__in=[record.pk for record in records])
    entered = entries.values_list("worksheet__number", "user")
    by_number = {record.number: {record.author_id} for record in records}
    for record_number, person in entered.union(submitted):
        by_number[record_number].add(person)
    return {record.pk: by_number[record.number] for record in records}
