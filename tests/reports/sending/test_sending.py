import io
import zipfile
from datetime import timedelta
from email.header import decode_header, make_header

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core import jobs
from core.models import Job, Lab
from core.records import clock
from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets import signoff
from reports.sending import sizes
from reports.sending.models import Mail
from reports.sending.on_approval import set_send_on_approval
from reports.sending.services import add_recipient, remove_recipient, send_reports
from reports.services import stored_pdf
from samples.models import Project
from samples.services import register_project
from tests.lab import markup
from tests.reports.sending.post import files_in, outcomes, run_mail, send, text_of
from tests.reports.test_under_review import CAUSE, doubt


def test_each_recipient_gets_the_sealed_file_and_the_report_says_so(lab, server, engineer, inspector):
    report = lab.issued(lab.approved())
    browser = lab.browser(lab.tech)
    form = {"report": report.pk, "recipients": [engineer.pk, inspector.pk], "note": "As promised."}
    assert browser.post(f"/projects/{lab.project.pk}/send/", form).url == report.get_absolute_url()
    assert (server.messages, outcomes()) == ([], ["waiting", "waiting"])
    run_mail()
    assert [message.recipient for message in server.messages] == [engineer.email, inspector.email]
    first = server.messages[0]
    assert files_in(first) == {report.file_name: stored_pdf(report)}
    assert (first["Subject"], first["To"]) == (f"Ring road: report {report}", "Engineer <engineer@example.org>")
    assert "As promised." in text_of(first)
    page = markup(browser.get(report.get_absolute_url()))
    assert "<strong>The tech</strong> sent it" in page
    assert "To Inspector &lt;inspector@example.org&gt;" in page
    assert "example.org" not in lab.browser(lab.client).get(report.get_absolute_url()).text


def test_a_second_click_sends_nothing_and_a_later_request_can(lab, server, engineer, report):
    send_reports(lab.tech, lab.project, [report.pk])
    for again in (False, True):
        with pytest.raises(WrongState, match="on its way"):
            send(lab, report, again=again)
    run_mail()
    with pytest.raises(WrongState, match="last minute"):
        send(lab, report, again=True)
    with clock.pretend(clock.now() + timedelta(minutes=2)):
        with pytest.raises(WrongState, match="has that already"):
            send(lab, report)
        send(lab, report, again=True)
    assert len(server.messages) == 2


def test_a_new_recipient_alone_gets_what_the_others_have(lab, server, engineer, report):
    send(lab, report)
    add_recipient(lab.tech, lab.project, "Owner", "owner@example.org")
    send(lab, report)
    assert [message.recipient for message in server.messages] == [engineer.email, "owner@example.org"]


def test_only_the_projects_own_current_reports_go_and_only_to_its_recipients(lab, server, engineer, report):
    other = register_project(lab.tech, client=lab.project.client, name="Dam")
    stranger = add_recipient(lab.tech, other, "Stranger", "stranger@example.org")
    unmade = lab.approved().reports.get()
    calibration = lab.mold.calibrations.get().reports.get()
    api = lab.api(lab.tech)

    def status(project, **body):
        return api.post(f"/api/v1/projects/{project.pk}/send/", body, format="json").status_code

    assert status(other, reports=[report.pk]) == 400
    assert status(lab.project, reports=[report.pk], recipients=[stranger.pk]) == 400
    assert status(lab.project, reports=[calibration.pk]) == 400
    assert status(lab.project, reports=[]) == 400
    assert status(lab.project, reports=[report.pk, unmade.pk]) == 409
    assert outcomes() == []
    assert status(lab.project, reports=[report.pk]) == 202
    signoff.withdraw(lab.supervisor, report.worksheets.get().record, "Wrong sample")
    assert status(lab.project, reports=[report.pk]) == 409
    run_mail()
    assert (server.messages, outcomes()) == ([], ["cancelled"])


def test_someone_who_is_removed_gets_no_waiting_mail(lab, server, engineer, inspector, report):
    send_reports(lab.tech, lab.project, [report.pk])
    remove_recipient(lab.tech, engineer)
    run_mail()
    assert outcomes() == ["cancelled", "sent"]
    assert add_recipient(lab.tech, lab.project, "Engineer", "ENGINEER@example.org").pk == engineer.pk


def test_a_report_under_review_says_so_without_the_reason(lab, server, engineer, report):
    doubt(lab, report.worksheets.get().record)
    send(lab, report)
    (message,) = server.messages
    assert "UNDER REVIEW" in text_of(message)
    assert CAUSE not in text_of(message)


@pytest.mark.parametrize(
    "address",
    [
        "",
        "engineer",
        "a@example.org, b@example.org",
        "a@example.org\nBcc: b@example.org",
        "é@example.org",
        "ENGINEER@example.org",
    ],
)
def test_a_faulty_or_repeated_address_is_refused(lab, engineer, address):
    with pytest.raises(Refused) as refusal:
        add_recipient(lab.tech, lab.project, "Someone", address)
    assert list(refusal.value.fields) == ["email"]


def test_odd_names_stay_text_in_every_header(lab, server, report):
    names = [
        'Engineer, "Roads" <other@example.org>; back\\slash',
        "Inspector\r\nBcc: other@example.org",
        "Ingénieur, 工程师 " * 6 + "end",
        "=?utf-8?q?Owner?=",
        "Resident engineer, north abutment and spillway works, river valley water district, second shift",
    ]
    Lab.objects.update_or_create(pk=1, defaults={"name": 'Sols, "Béton"\n& Co'})
    Project.objects.update(name="Straße\nBcc: other@example.org =?utf-8?q?x?=")
    for place, name in enumerate(names):
        add_recipient(lab.tech, lab.project, name, f"o'person+{place}@bücher.example")
    send(lab, report)
    assert len(server.messages) == len(names)
    for place, (name, message) in enumerate(zip(names, server.messages, strict=True)):
        (to,) = message["To"].addresses
        assert message.recipient == to.addr_spec == f"o'person+{place}@xn--bcher-kva.example"
        if name.isascii():
            assert to.display_name == name.replace("\r\n", " ")
        else:
            # The newer parser puts a space between the parts of a long name.
            assert str(make_header(decode_header(dict(message.raw_items())["To"]))).startswith(name)
        assert message["From"].addresses[0].display_name == 'Sols, "Béton" & Co'
        assert message["Subject"] == f"Straße Bcc: other@example.org =?utf-8?q?x?=: report {report}"
        assert "Bcc" not in message
        assert message.raw.partition(b"\r\n\r\n")[0].isascii()


def test_a_large_sending_is_split_and_a_file_that_cannot_fit_is_refused(lab, server, engineer, report, monkeypatch):
    reports = [report, lab.issued(lab.approved()), lab.issued(lab.approved())]
    monkeypatch.setattr(sizes, "MOST_BYTES", 999)
    with pytest.raises(WrongState, match="Download it instead"):
        send(lab, *reports)
    monkeypatch.setattr(sizes, "MOST_BYTES", 2000)
    send(lab, *reports)
    assert [len(files_in(message)) for message in server.messages] == [2, 1]


def test_signing_sends_nothing_unless_the_project_is_set_to(lab, server, engineer, report):
    assert outcomes() == []
    with pytest.raises(Forbidden):
        set_send_on_approval(lab.tech, lab.project, is_on=True)
    earlier = lab.approved()
    set_send_on_approval(lab.supervisor, lab.project, is_on=True)
    lab.calibrate_mold(lab.mold, clock.today())
    jobs.run_due()
    assert earlier.reports.get().issued_at
    assert outcomes() == []
    signed = [lab.approved() for _ in range(3)]
    assert outcomes() == []
    jobs.run_due()
    (message,) = server.messages
    assert list(files_in(message)) == [test.reports.get().file_name for test in signed]
    set_send_on_approval(lab.supervisor, lab.project, is_on=False)
    lab.approved()
    jobs.run_due()
    assert outcomes() == ["sent"]


def test_a_pdf_that_is_never_made_holds_the_others_only_for_a_while(lab, server, engineer, quick_pdfs):
    set_send_on_approval(lab.supervisor, lab.project, is_on=True)
    stuck = lab.approved().reports.get()
    Job.objects.filter(key=stuck.job_key).update(state="failed")
    lab.approved()
    jobs.run_due()
    assert outcomes() == ["waiting"]
    with clock.pretend(clock.now() + timedelta(minutes=3)):
        jobs.run_due()
    assert outcomes() == ["sent"]


def test_with_no_mail_set_up_the_download_is_offered(lab, engineer, report):
    other = lab.issued(lab.approved())
    browser = lab.browser(lab.supervisor)
    base = f"/projects/{lab.project.pk}"
    for address in (f"{base}/sending/", f"{base}/send/?report={report.pk}"):
        page = markup(browser.get(address))
        assert "No mail is set up" in page
        assert "Download as a ZIP" in page
    archive = zipfile.ZipFile(io.BytesIO(browser.get(f"{base}/sending/reports.zip?report={other.pk}").getvalue()))
    assert archive.namelist() == [other.file_name]
    assert "Tick at least one" in browser.get(f"{base}/sending/reports.zip", follow=True).text
    api = lab.api(lab.manager)
    calls = {
        f"{base}/send/": {"reports": [report.pk]},
        f"{base}/sending/": {"send_on_approval": True},
        "/lab/mail-test/": {"email": "manager@example.org"},
    }
    for address, body in calls.items():
        response = api.post(f"/api/v1{address}", body, format="json")
        assert (response.status_code, response.json()["code"]) == (409, "no-mail")
    assert not Mail.objects.exists()


def test_the_api_keeps_recipients_and_lists_the_log(lab, server, report):
    api = lab.api(lab.tech)
    base = f"/api/v1/projects/{lab.project.pk}"
    body = {"project": lab.project.pk, "name": "Engineer", "email": "engineer@example.org"}
    recipient = api.post("/api/v1/recipients/", body, format="json").json()
    state = {"send_on_approval": False, "mail_is_set_up": True, "unsent": [report.pk], "to_tell": []}
    assert api.get(f"{base}/sending/").json() == state
    api.post(f"{base}/send/", {"reports": [report.pk]}, format="json")
    run_mail()
    (mail,) = api.get(f"/api/v1/mails/?report={report.pk}").json()["results"]
    assert (mail["outcome"], mail["email"], mail["answer"]) == ("sent", body["email"], "250 Queued")
    assert api.get(f"{base}/sending/").json()["unsent"] == []
    assert api.post(f"/api/v1/recipients/{recipient['id']}/remove/").json()["is_active"] is False


def test_the_tab_takes_as_many_queries_for_many_rows_as_for_few(lab, server, engineer, inspector, quick_pdfs):
    browser = lab.browser(lab.supervisor)

    def add_work_and_count():
        test = lab.approved()
        send(lab, lab.issued(test))
        doubt(lab, test)
        with CaptureQueriesContext(connection) as queries:
            assert browser.get(f"/projects/{lab.project.pk}/sending/?show=all").status_code == 200
        return len(queries)

    assert add_work_and_count() == add_work_and_count()
