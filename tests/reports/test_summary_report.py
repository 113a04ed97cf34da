"""A summary that is issued as a sealed report."""

import io
import json
import zipfile

from pypdf import PdfReader

from core import jobs
from core.records import clock
from core.webhooks.services import add_webhook
from core.worksheets import signoff
from reports.lineage.graph import lineage_of
from reports.models import Report
from reports.services import stored_pdf
from reports.summary import content
from reports.summary.printing import render_summary
from reports.summary.scope import Scope
from reports.summary.services import authorise_summary
from reports.tasks import issue_report
from reports.verification import report_faults
from tests.lab import PASSWORD, markup, pdf_pages
from tests.reports.test_signed_exports import edit
from tests.reports.test_summary import WATER, page_of, summary, water  # noqa: F401
from tests.reports.test_under_review import clear, doubt
from tests_app.impact.models import ImpactReview


def post(lab, **body):
    return lab.api(lab.supervisor).post(f"/api/v1{page_of(lab)}report/", {"password": PASSWORD, **body})


def made(report):
    jobs.due().exclude(key=report.job_key).update(state="done")
    jobs.run_due()
    report.refresh_from_db()
    return stored_pdf(report)


def test_eight_water_contents_reach_the_client_as_one_page(lab, water):  # noqa: F811
    tests = [water(lab.sample(location=f"B-{hole}", depth="1.50"), f"1{hole}.5") for hole in range(1, 9)]
    lab.approved()
    seen = summary(lab, method="d2216-19")["content_hash"]
    report = Report.objects.get(pk=post(lab, method=["d2216-19"], seen=seen).json()["id"])
    pdf = made(report)
    (text,) = pdf_pages(pdf)
    for hole, test in enumerate(tests, 1):
        assert f"B-{hole} 1.50 m {test.sample.number} Brown lean clay 1{hole}.5 {test.reports.get().number}" in text
    assert "ASTM D2216-19" in text
    assert "Proctor" not in text
    data = json.loads(PdfReader(io.BytesIO(pdf)).attachments["data.json"][0])
    assert data["summary"]["rows"][0]["tests"][0]["values"] == {WATER: "11.5"}
    assert list(report_faults()) == []

    client = lab.browser(lab.client)
    assert "8 tests on 8 samples" in markup(client.get("/reports/"))
    assert "/tests/" not in client.get(report.get_absolute_url()).text
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"/projects/{lab.project.pk}/reports.zip").getvalue()))
    assert archive.read(report.file_name) == pdf
    assert "it stands" in markup(client.get(f"/verify/{report.code}/"))
    lineage = lineage_of(report, size=5)
    assert (lineage.tests_not_shown, lineage.next_page) == (3, 2)


def test_it_needs_the_password_a_result_and_what_was_seen(lab, water, monkeypatch):  # noqa: F811
    assert post(lab).status_code == 409
    test = water(lab.sample())
    seen = summary(lab)["content_hash"]
    assert post(lab, password="a slip").status_code == 400
    doubt(lab, test)
    assert post(lab, seen=seen).status_code == 412
    clear(lab, test)
    water(lab.sample())
    assert post(lab, seen=seen).status_code == 412
    monkeypatch.setattr(content, "MOST_TESTS", 1)
    assert "up to 1 tests" in post(lab).text
    assert lab.browser(lab.viewer).get(f"{page_of(lab)}preview/").status_code == 409
    assert not Report.objects.filter(kind="summary").exists()


def test_it_is_under_review_while_one_of_its_tests_is(lab, water):  # noqa: F811
    test = water(lab.sample())
    report = authorise_summary(lab.supervisor, lab.project, Scope())
    doubt(lab, water(lab.sample()))
    report.refresh_from_db()
    assert not report.under_review
    doubt(lab, test)
    assert f'This touches <a href="{test.get_absolute_url()}">' in markup(
        lab.browser(lab.viewer).get(report.get_absolute_url())
    )
    clear(lab, test)
    report.refresh_from_db()
    assert not report.under_review
    later = authorise_summary(lab.supervisor, lab.project, Scope(), "More results")
    assert later.under_review
    assert "Results marked ‡ were under review" in pdf_pages(made(later))[0]


def test_an_edit_to_a_sample_reaches_the_summary_and_its_webhooks(lab, water):  # noqa: F811
    test = water(lab.sample(location="TP-1"))
    events = ["report.issued", "report.under-review"]
    report = authorise_summary(lab.supervisor, lab.project, Scope())
    webhook = add_webhook(lab.manager, name="Portal", url="https://receiver.invalid/", events=events)
    issue_report.apply((report.job.pk,))
    edit(lab, test.sample, location="TP-2")
    told = webhook.deliveries.order_by("pk").values_list("event__action", "event__subject_id")
    assert list(told) == [("issued", report.pk), ("under-review", report.pk)]
    api = lab.api(lab.viewer)
    assert api.get(f"/api/v1/reports/{report.pk}/").json()["under_review"]
    assert api.get("/api/v1/cases/").status_code == 200
    assert report.number in lab.browser(lab.viewer).get(ImpactReview.objects.get().get_absolute_url()).text


def test_newer_results_leave_it_current_and_a_revision_needs_a_reason(lab, water):  # noqa: F811
    water(lab.sample())
    first = post(lab, method=["d2216-19"]).json()
    browser = lab.browser(lab.supervisor)
    lab.approved()
    assert "newer results" not in markup(browser.get(page_of(lab)))
    water(lab.sample())
    for address in (page_of(lab), f"/reports/{first['id']}/"):
        assert "There are newer results: 1 test was signed" in markup(browser.get(address))
    assert post(lab).json()["number"] != first["number"]
    assert post(lab, method=["d2216-19"]).status_code == 400
    assert Report.objects.get(pk=first["id"]).status == "current"
    browser.post(f"{page_of(lab)}issue/?method=d2216-19", {"password": PASSWORD, "reason": "One more"})
    revisions = Report.objects.filter(number=first["number"]).order_by("revision")
    assert [report.status for report in revisions] == ["superseded", "current"]
    assert "newer results" not in markup(browser.get(page_of(lab)))


def test_an_amendment_withdraws_it_and_the_page_asks_for_a_revision(lab, water):  # noqa: F811
    test = water(lab.sample())
    report = authorise_summary(lab.supervisor, lab.project, Scope())
    lab.sign_off(signoff.amend(lab.tech, test, "Typo"))
    report.refresh_from_db()
    assert report.status == "withdrawn"
    browser = lab.browser(lab.supervisor)
    assert "Issue it again" in markup(browser.get(page_of(lab)))
    again = post(lab, reason="A test was amended").json()
    assert (again["number"], again["revision"], again["replaces"]) == (report.number, 2, report.pk)
    withdrawn = lab.api(lab.supervisor).post(f"/api/v1/reports/{again['id']}/withdraw/", {"reason": "Not wanted"})
    assert withdrawn.json()["status"] == "withdrawn"
    assert "Issue it again" not in markup(browser.get(page_of(lab)))


def test_no_revision_is_asked_for_when_there_is_nothing_left_to_issue(lab, water):  # noqa: F811
    first = water(lab.sample())
    water(lab.sample())
    authorise_summary(lab.supervisor, lab.project, Scope(methods=["d2216-19"]))
    signoff.withdraw(lab.supervisor, first, "Wrong bag")
    browser = lab.browser(lab.supervisor)
    assert "Issue it again" in markup(browser.get(page_of(lab)))
    authorise_summary(lab.supervisor, lab.project, Scope())
    assert "Issue it again" not in markup(browser.get(page_of(lab)))


def test_a_wide_one_turns_and_splits_and_a_long_one_repeats_its_headings(lab, water):  # noqa: F811
    water(lab.sample())
    frozen = content.content_of(lab.project, content.Coverage(lab.project, Scope()))
    table = frozen["summary"]
    table["rows"] *= 60
    pages = pdf_pages(render_summary(frozen, None, clock.now()).content)
    assert ["Location* Depth*" in page for page in pages] == [True, True]

    (row,) = table["rows"] = table["rows"][:1]
    table["columns"] = [table["columns"][0] | {"key": str(place)} for place in range(12)]
    row["tests"][0]["values"] = {str(place): f"{100 + place}.5" for place in range(12)}
    pdf = render_summary(frozen, None, clock.now()).content
    box = PdfReader(io.BytesIO(pdf)).pages[0].mediabox
    assert box.width > box.height
    text = " ".join(pdf_pages(pdf))
    assert "Table 2 of 2" in text
    assert all(f"{100 + place}.5" in text for place in range(12))


def test_a_samples_reports_include_the_summary_once(lab, water):  # noqa: F811
    sample = lab.sample()
    own = [water(sample).reports.get().pk for _ in range(2)]
    report = authorise_summary(lab.supervisor, lab.project, Scope())
    later = water(lab.sample())

    def found(sample):
        listed = lab.api(lab.viewer).get(f"/api/v1/reports/?sample={sample.pk}&ordering=id").json()
        return [each["id"] for each in listed["results"]]

    assert found(sample) == [*own, report.pk]
    assert found(later.sample) == [later.reports.get().pk]
    assert f"Sample: {sample}" in markup(lab.browser(lab.viewer).get(f"/reports/?sample={sample.pk}"))
