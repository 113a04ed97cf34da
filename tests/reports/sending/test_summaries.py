"""A summary is mailed, and its holders are told of a change, as with any other report."""

import pytest

from core import jobs
from core.worksheets import signoff
from reports.sending.on_approval import set_send_on_approval
from reports.summary.scope import Scope
from reports.summary.services import authorise_summary
from tests.reports.sending.post import files_in, run_mail, send, text_of
from tests.reports.sending.test_telling import tell_them, untold
from tests.reports.test_under_review import clear, doubt


@pytest.fixture
def signed(report):
    return report.worksheets.get().record


def issue(lab, reason=""):
    summary = authorise_summary(lab.supervisor, lab.project, Scope(), reason)
    jobs.run_due()
    summary.refresh_from_db()
    return summary


def test_its_holders_hear_of_a_review_a_withdrawal_and_a_reissue(lab, server, engineer, signed):
    summary = issue(lab)
    send(lab, summary)
    name = f"{lab.project.number}_Ring-road_Summary-of-results.pdf"
    assert list(files_in(server.messages.pop())) == [f"{summary.number}-rev1_{name}"]

    doubt(lab, signed)
    assert untold(lab) == [("under-review", ["Engineer"])]
    assert "UNDER REVIEW" in text_of(tell_them(lab, server))
    clear(lab, signed)

    lab.issued(lab.sign_off(signoff.amend(lab.tech, signed, "Typo")))
    assert untold(lab) == [("withdrawn", ["Engineer"])]
    assert "WITHDRAWN" in text_of(tell_them(lab, server))

    issue(lab, "A test was amended")
    assert list(files_in(tell_them(lab, server))) == [f"{summary.number}-rev2_{name}"]


def test_a_project_that_sends_on_signing_sends_a_summary_and_its_revision(lab, server, engineer, signed):
    set_send_on_approval(lab.supervisor, lab.project, is_on=True)
    for reason in ("", "The client asked"):
        summary = issue(lab, reason)
        run_mail()
        assert list(files_in(server.messages.pop())) == [summary.file_name]
        assert (server.messages, untold(lab)) == ([], [])
