"""A report is under review while anything that it covers or draws on is."""

import pytest

from core import audit
from core.models import Event, Worksheet
from core.worksheets import signoff
from core.worksheets.sources import Doubt
from reports.models import Report
from reports.services import stored_pdf
from reports.under_review import settle

CAUSE = "Mold M-01 failed calibration C-26-0021."


def doubt(lab, record):
    doubts = [Doubt(review=7, review_number="IR-26-0007", cause=CAUSE).model_dump()]
    Worksheet.objects.filter(pk=record.pk).update(doubts=doubts)
    audit.log(lab.supervisor, "under-review", record)


def clear(lab, record):
    Worksheet.objects.filter(pk=record.pk).update(doubts=None)
    audit.log(lab.supervisor, "cleared", record)


def actions(report):
    events = Event.objects.filter(subject_type="report", subject_id=report.pk).order_by("pk")
    return list(events.values_list("action", flat=True))


@pytest.fixture
def test(lab):
    return lab.approved()


def test_a_report_follows_its_test_and_its_file_does_not(lab, test):
    before = lab.issued(test)
    doubt(lab, test)
    during = test.reports.get()
    assert (during.under_review, during.status, during.version) == (True, "current", before.version + 1)
    assert (during.evidence, stored_pdf(during)) == (before.evidence, stored_pdf(before))
    assert list(Report.objects.filter(under_review=True)) == [during]
    clear(lab, test)
    assert not test.reports.get().under_review
    assert actions(during) == ["created", "issued", "under-review", "cleared"]


def test_a_withdrawn_report_is_no_longer_under_review_and_is_never_called_cleared(lab, test):
    doubt(lab, test)
    signoff.withdraw(lab.supervisor, test, "Wrong mold")
    clear(lab, test)
    report = test.reports.get()
    assert (report.under_review, actions(report)) == (False, ["created", "under-review", "withdrawn"])


def test_a_report_is_cleared_only_when_its_last_cause_has_gone(lab, test):
    cited = lab.approved()
    report = test.reports.get()
    report.draws_on.add(cited)
    report.outdated_because = "A later test changes its answer."
    report.save()
    settle(lab.supervisor, report)
    doubt(lab, cited)
    report.outdated_because = ""
    report.save()
    settle(lab.supervisor, report)
    assert test.reports.get().under_review
    clear(lab, cited)
    assert actions(report) == ["created", "under-review", "cleared"]
