"""Which signed records and reports an edit would put out of date, worked out before it is saved."""

from collections.abc import Sequence

from core.models import Record, Worksheet
from core.worksheets.printed_edits import Difference, Edit, Outdated
from equipment.models import Calibration, Item
from reports.models import Report
from samples.models import Client
from tests_app.impact.printed_details import PRINTED_FIELDS, edited_details, records_that_print
from tests_app.models import LabTest

_NOT_NEEDED = ("readings", "answer", "sources", "analysis")


def forecast(edits: Sequence[Edit]) -> Outdated:
    outdated = Outdated()
    for edit in filter(_changes_a_printed_field, edits):
        for record in records_that_print(edit.record.noun, edit.record.pk).defer(*_NOT_NEEDED):
            if differences := _new_differences(record, edit.edited):
                outdated.records.append(record)
                outdated.differences += differences
    outdated.differences = list(dict.fromkeys(outdated.differences))
    outdated.reports += _reports_on(outdated.records)
    return outdated


def _changes_a_printed_field(edit: Edit) -> bool:
    fields = PRINTED_FIELDS[edit.record.noun]
    return any(getattr(edit.record, name) != getattr(edit.edited, name) for name in fields)


def _new_differences(record: Worksheet, edited: Record) -> list[Difference]:
    """Leave out what differs already, and what the edit puts back as it was printed."""
    already = edited_details(record, edited.noun)
    _put_in_place(record, edited)
    details = edited_details(record, edited.noun)
    return [Difference(each.label, each.printed, each.now) for each in details if each not in already]


def _put_in_place(record: Worksheet, edited: Record) -> None:
    """Make this instance describe the edited record. Nothing is saved."""
    if isinstance(record, LabTest) and isinstance(edited, Client):
        record.project.client = edited
    elif isinstance(record, Calibration) and isinstance(edited, Item):
        record.item = edited
    else:
        setattr(record, edited.noun, edited)


def _reports_on(records: list[Worksheet]) -> list[Report]:
    ids = [record.pk for record in records]
    current = Report.objects.filter(status=Report.Standing.CURRENT).only("number", "revision").order_by("pk")
    return [*current.filter(worksheets__in=ids), *current.filter(draws_on__in=ids).distinct()]
