from core import audit, guards
from core.editing import current
from core.models import Event, Status, User
from core.refusals import Refused, given_reason
from core.services.worksheets import known_method, refresh_draft, start_worksheet, store, touch
from core.transactions import writing
from samples.models import Sample
from tests_app.models import LabTest


@writing()
def start_test(actor: User, sample: Sample, method: str, readings: object = None, units: object = None) -> LabTest:
    known_method(method, "test")
    return start_worksheet(actor, LabTest(sample=sample, project=sample.project, method=method), {}, readings, units)


@writing()
def move_test(actor: User, test: LabTest, sample: Sample, reason: str, version: int | None = None) -> LabTest:
    """For readings that were entered against the wrong sample."""
    test = current(test, version)
    guards.may_edit(actor, test)
    reason, before = given_reason(reason), test.sample
    if sample == before:
        raise Refused.at("sample", f"{test} is on {sample} already.")
    test.sample, test.project = sample, sample.project
    touch(test)
    store(test)
    test.entered_by.add(actor)
    audit.log(actor, "moved", test, [audit.change("sample", before and before.number, sample.number)], reason)
    if before:
        audit.log(actor, "test-moved-away", before, [audit.change("test", test.label, None)], reason)
    audit.log(actor, "test-moved-here", sample, [audit.change("test", None, test.label)], reason)
    return test


def refresh_drafts(event: Event) -> None:
    """A calibration was signed or withdrawn, so drafts may come to something else in lists."""
    for test in LabTest.objects.filter(status=Status.DRAFT):
        if test.sources:
            refresh_draft(test)
