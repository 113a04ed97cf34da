"""Those who were sent a report are told when it changes."""

import pytest

from core.records.refusals import WrongState
from core.worksheets import signoff
from reports.sending.services import remove_recipient
from reports.sending.telling import prompts_of, record_told, tell
from tests.lab import markup
from tests.reports.sending.post import files_in, run_mail, send, text_of
from tests.reports.test_under_review import CAUSE, clear, doubt


@pytest.fixture
def test(lab, server, engineer, inspector, report):
    """Its report has been sent to the engineer, and not to the inspector."""
    send(lab, report, recipients=[engineer.pk])
    server.messages.clear()
    return report.worksheets.get().record


def untold(lab):
    return [(prompt.news, [each.name for each in prompt.recipients]) for prompt in prompts_of(lab.project)]


def tell_them(lab, server):
    tell(lab.supervisor, lab.project)
    run_mail()
    (message,) = server.messages
    server.messages.clear()
    assert (message.recipient, untold(lab)) == ("engineer@example.org", [])
    return message


def test_a_revision_prompts_on_three_pages_and_goes_to_the_same_people(lab, server, test, report):
    browser = lab.browser(lab.supervisor)
    pages = ("/", f"/projects/{lab.project.pk}/sending/", report.get_absolute_url())
    assert not any("Tell the same people" in markup(browser.get(page)) for page in pages)
    amended = lab.sign_off(signoff.amend(lab.tech, test, "Typo"))
    with pytest.raises(WrongState, match="not been made yet"):
        tell(lab.supervisor, lab.project)
    revised = lab.issued(amended)
    assert all("Tell the same people" in markup(browser.get(page)) for page in (*pages, revised.get_absolute_url()))
    assert server.messages == []
    message = tell_them(lab, server)
    assert list(files_in(message)) == [revised.file_name]
    assert "replaces all earlier revisions" in text_of(message)


def test_sending_the_revision_in_the_ordinary_way_tells_them_too(lab, test):
    send(lab, lab.issued(lab.sign_off(signoff.amend(lab.tech, test, "Typo"))))
    assert untold(lab) == []


def test_a_review_and_its_end_are_told_without_the_reason(lab, server, test, report):
    doubt(lab, test)
    assert untold(lab) == [("under-review", ["Engineer"])]
    message = tell_them(lab, server)
    assert (message["Subject"], files_in(message)) == (f"Ring road: report {report} is under review", {})
    assert CAUSE not in text_of(message)
    clear(lab, test)
    assert "stands as it was issued" in text_of(tell_them(lab, server))


def test_a_review_that_ends_before_they_hear_of_it_is_no_news(lab, server, test):
    doubt(lab, test)
    tell(lab.supervisor, lab.project)
    clear(lab, test)
    run_mail()
    assert (untold(lab), server.messages) == ([], [])


def test_a_report_that_nobody_was_sent_prompts_nothing(lab, test):
    other = lab.approved()
    lab.issued(other)
    signoff.withdraw(lab.supervisor, other, "Wrong sample")
    assert untold(lab) == []


def test_a_withdrawal_is_told_once_and_prompts_again_if_the_notice_is_refused(lab, server, test, engineer):
    signoff.withdraw(lab.supervisor, test, "Wrong sample")
    tell(lab.supervisor, lab.project)
    with pytest.raises(WrongState, match="on its way"):
        tell(lab.supervisor, lab.project)
    server.faults[engineer.email] = "550 Mailbox full"
    run_mail()
    assert untold(lab) == [("withdrawn", ["Engineer"])]
    server.faults.clear()
    text = text_of(tell_them(lab, server))
    assert ("WITHDRAWN" in text, "Wrong sample" in text) == (True, False)


def test_someone_who_was_removed_is_told_another_way(lab, server, test, report, engineer):
    remove_recipient(lab.tech, engineer)
    signoff.withdraw(lab.supervisor, test, "Wrong sample")
    with pytest.raises(WrongState, match="no longer recipients"):
        tell(lab.supervisor, lab.project)
    record_told(lab.supervisor, lab.project, "By telephone")
    run_mail()
    assert (untold(lab), server.messages) == ([], [])
    assert "By telephone" in lab.browser(lab.viewer).get(report.get_absolute_url()).text
