"""A mail server that refuses, hangs or drops the connection."""

import pytest
from celery import current_app

from core import jobs
from core.jobs import runner
from core.mail import courier
from core.models import Job
from reports.sending.delivery import ATTEMPTS
from reports.sending.models import Mail
from reports.sending.services import cancel_mail, retry_mail, send_reports
from tests.lab import markup
from tests.reports.sending.post import outcomes, run_mail, send
from tests.smtp import DROP, HANG, TRICKLE


def test_one_refused_address_costs_the_others_nothing(lab, server, engineer, inspector, report):
    server.faults[engineer.email] = "550 <b>No such user</b>"
    refused, _ = send(lab, report)
    run_mail()
    assert outcomes() == ["refused", "sent"]
    assert Mail.objects.get(pk=refused.pk).attempts == 1
    browser = lab.browser(lab.supervisor)
    assert "550 &lt;b&gt;No such user" in browser.get(f"/projects/{lab.project.pk}/sending/").text
    assert "1 mail for Ring road did not go" in markup(browser.get("/"))
    server.faults.clear()
    browser.post(f"/mails/{refused.pk}/retry/")
    run_mail()
    assert [message.recipient for message in server.messages] == [inspector.email, engineer.email]
    assert "did not go" not in browser.get("/").text


@pytest.mark.parametrize(
    ("step", "fault", "outcome", "words"),
    [
        ("greeting", "554 Go away", "refused", "refused the connection: 554 Go away"),
        ("sender", "553 Not yours", "refused", "refused the sender: 553 Not yours"),
        ("data", "552 Too big", "refused", "refused the message: 552 Too big"),
        ("engineer@example.org", "451 Come back later", "waiting", "put off the address: 451 Come back later"),
        ("data", "452 Disk full", "waiting", "452 Disk full"),
        ("greeting", "HTTP/1.1 400", "waiting", "not that of a mail server"),
        ("greeting", HANG, "waiting", "did not answer in time"),
        ("greeting", TRICKLE, "waiting", "did not answer in time"),
        ("data", HANG, "waiting", "did not answer in time"),
        ("data", DROP, "waiting", "dropped the connection"),
    ],
)
def test_only_a_passing_fault_is_tried_again(lab, server, settings, engineer, report, step, fault, outcome, words):
    settings.EMAIL_TIMEOUT = 0.2 if fault in (HANG, TRICKLE) else 20
    server.faults[step] = fault
    send(lab, report)
    mail = Mail.objects.get()
    assert mail.outcome == outcome
    assert words in mail.explanation
    settings.EMAIL_TIMEOUT = 20
    server.faults.clear()
    run_mail()
    assert [message["Message-ID"] for message in server.messages] == ([mail.message_id] if outcome == "waiting" else [])


@pytest.mark.parametrize("fault", [DROP, "500 What?"])
def test_a_mail_that_was_accepted_is_never_sent_again(lab, server, engineer, report, fault):
    server.faults["quit"] = fault
    (mail,) = send(lab, report)
    Job.objects.filter(pk=mail.job_id).update(state="waiting")
    run_mail()
    assert (outcomes(), len(server.messages)) == (["sent"], 1)


def test_a_mail_fails_in_the_end_and_a_retry_skips_what_has_come_since(lab, server, engineer, report):
    server.faults["greeting"] = "421 Busy"
    (failed,) = send(lab, report)
    for _ in range(ATTEMPTS - 1):
        run_mail()
    assert outcomes() == ["failed"]
    server.faults.clear()
    send(lab, report)
    retry_mail(lab.tech, failed)
    run_mail()
    assert (outcomes(), len(server.messages)) == (["cancelled", "sent"], 1)


def test_a_cancelled_mail_stays_unsent(lab, server, engineer, report):
    (mail,) = send_reports(lab.tech, lab.project, [report.pk])
    cancel_mail(lab.tech, mail)
    run_mail()
    assert (outcomes(), server.messages) == (["cancelled"], [])


def test_mail_takes_neither_the_runners_thread_nor_a_workers_slot(lab, server, engineer, report, monkeypatch):
    (mail,) = send_reports(lab.tech, lab.project, [report.pk])
    test = lab.approved()
    jobs.run_due(~runner.WAITS_ON_OTHERS)
    assert test.reports.get().issued_at
    started = []
    monkeypatch.setattr(courier.threading.Thread, "start", lambda thread: started.append(thread.name))
    task = current_app.tasks[mail.job.task]
    task.push_request(called_directly=False)
    try:
        task.run(mail.job_id)
    finally:
        task.pop_request()
    assert (started, outcomes()) == (["mail"], ["waiting"])


def test_the_test_message_shows_the_servers_answer(lab, server, settings):
    browser = lab.browser(lab.manager)

    def answer():
        return browser.post("/settings/mail-test/", {"email": "manager@example.org"}, follow=True).text

    assert "250 Queued" in answer()
    assert [message.recipient for message in server.messages] == ["manager@example.org"]
    server.faults["sender"] = "530 Log in first"
    assert "530 Log in first" in answer()
    server.faults["greeting"] = TRICKLE
    settings.EMAIL_TIMEOUT = 0.2
    assert "did not answer in time" in answer()
