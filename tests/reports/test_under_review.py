"""A report is under review while anything that it covers or draws on is."""

import io
import zipfile

import pytest
from django.db.models import Q
from django.test import Client

from core import audit, jobs
from core.models import Delivery, Event, Worksheet
from core.webhooks.services import add_webhook
from core.worksheets import signoff
from core.worksheets.sources import Doubt
from reports.models import Report
from reports.services import authorise_design, stored_pdf
from reports.under_review import settle
from samples.services import edit_details
from tests.core.spreadsheets.test_exports import as_csv
from tests.lab import markup
from tests.reports.test_ags import exported
from tests.tests_app.test_field import DENSE, LOOSE, curve, day  # noqa: F401
from tests.tests_app.test_lime import broken, study  # noqa: F401
from tests_app.impact.models import ImpactReview
from tests_app.impact.services import close_as_unaffected
from tests_app.lime.services import standing_tests

BADGE = '<span class="badge warning">Under review</span>'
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
    assert (during.under_review, during.status, during.version) == (True, "current", before.version)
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


def test_a_design_report_on_tests_under_review_is_under_review_until_they_are_cleared(lab, study):  # noqa: F811
    edit_details(lab.tech, lab.project, 1, target_strength="900")
    tests = [lab.sign_off(broken(lab, test)) for test in standing_tests(study)]
    edit_details(lab.tech, study.sample, study.sample.version, location="BH-99")
    report = authorise_design(lab.supervisor, study)
    assert report.under_review
    review = ImpactReview.objects.get()
    page = markup(lab.browser(lab.viewer).get(report.get_absolute_url()))
    assert page.count(f'href="{review.get_absolute_url()}"') == 1
    close_as_unaffected(lab.supervisor, review, [test.pk for test in tests], "Only the name of the pit changed")
    assert actions(report) == ["created", "under-review", "cleared"]


def public_page(report):
    return markup(Client().get(f"/verify/{report.code}/"))


def test_staff_are_told_why_and_the_client_and_the_public_are_not(lab, test):
    report = lab.issued(test)
    doubt(lab, test)
    staff = markup(lab.browser(lab.viewer).get(report.get_absolute_url()))
    assert f'{CAUSE} It is under <a href="/impact-reviews/7/">' in staff
    client = lab.browser(lab.client)
    addresses = (report.get_absolute_url(), "/reports/", f"/search/?q={report.number}")
    for page in (public_page(report), *(markup(client.get(address)) for address in addresses)):
        assert BADGE in page or "<strong>Under review.</strong>" in page
        assert [secret for secret in ("failed", "IR-26", "impact-reviews", "it stands") if secret in page] == []
    assert "failed" not in lab.api(lab.client).get(f"/api/v1/reports/{report.pk}/").text
    clear(lab, test)
    assert "it stands" in public_page(report)


def test_every_page_that_names_the_report_marks_it(lab, test):
    report = lab.issued(test)
    browser = lab.browser(lab.viewer)
    addresses = (report.get_absolute_url(), "/reports/", test.sample.get_absolute_url(), lab.project.get_absolute_url())
    assert not any(BADGE in browser.get(address).text for address in addresses)
    doubt(lab, test)
    assert all(BADGE in browser.get(address).text for address in addresses)
    assert "1 report</a> of this project is under review" in markup(browser.get(lab.project.get_absolute_url()))


def test_the_api_and_the_spreadsheets_keep_the_status_and_add_the_mark(lab, test):
    other = lab.approved()
    doubt(lab, test)
    api = lab.api(lab.viewer)
    for asked, record in (("true", test), ("false", other)):
        (found,) = api.get(f"/api/v1/reports/?kind=test&under_review={asked}").json()["results"]
        assert (found["tests"], found["status"], found["under_review"]) == ([record.pk], "current", asked == "true")
    assert api.get("/api/v1/reports/?under_review=ture").status_code == 400
    for name, status in (("reports", "Current"), ("tests", "Approved")):
        rows = as_csv(api.get(f"/api/v1/exports/{name}/?export=csv&project={lab.project.pk}"))
        assert [(row["Status"], row["Under review"]) for row in rows] == [(status, "No"), (status, "Yes")]
        assert list(rows[0])[-1] == "Under review"


def test_the_zip_gains_a_notice_and_keeps_its_files(lab, test):
    report = lab.issued(test)
    other = lab.issued(lab.approved())

    def files():
        response = lab.browser(lab.client).get(f"/projects/{lab.project.pk}/reports.zip")
        archive = zipfile.ZipFile(io.BytesIO(response.getvalue()))
        return {name: archive.read(name) for name in archive.namelist()}

    before = files()
    doubt(lab, test)
    during = files()
    notice = during.pop("UNDER-REVIEW.txt").decode()
    assert during == before
    assert (report.file_name in notice, other.file_name in notice, "M-01" in notice) == (True, False, False)


def test_ags_marks_each_row_of_a_test_under_review_and_no_other(lab, curve, tmp_path):  # noqa: F811
    other = lab.approved()
    field_curve = lab.approved()
    lab.sign_off(day(lab, field_curve, DENSE, LOOSE))
    assert exported(lab, lab.project, tmp_path)["TRAN"][0]["TRAN_STAT"] == "Final"
    doubt(lab, curve)
    signoff.withdraw(lab.supervisor, field_curve, "Wrong mold")
    groups = exported(lab, lab.project, tmp_path)
    assert [row["TEST_STAT"] for row in groups["CMPG"]] == ["Under review, revision 1", "Approved, revision 1"]
    points = {(row["SPEC_REF"], row["CMPT_REM"]) for row in groups["CMPT"]}
    assert points == {(curve.number, "Under review."), (other.number, "")}
    passed, failed = groups["IDEN"]
    assert passed["TEST_STAT"] == "Under review, revision 1"
    assert passed["IDEN_REM"].startswith("Under review. Lift 2. 96 %")
    assert "Fill: under review (signed as pass)." in passed["IDEN_REM"]
    assert "Fill: under review (signed as fail: loose)." in failed["IDEN_REM"]
    assert groups["TRAN"][0]["TRAN_STAT"] == "Preliminary"
    assert "mold" not in str(groups).lower()
    browser = lab.browser(lab.viewer)
    assert f"Fail: loose {BADGE}" in markup(browser.get(lab.project.get_absolute_url()))
    (failure,) = as_csv(lab.api(lab.viewer).get(f"/api/v1/exports/failures/?export=csv&project={lab.project.pk}"))
    assert failure["Under review"] == "Yes"


@pytest.fixture
def heard(lab, test):
    """The events that are queued for a webhook. None is sent."""
    events = ["report.issued", "report.under-review", "report.cleared"]
    add_webhook(lab.manager, name="Portal", url="https://portal.example/in", events=events)
    return lambda: [delivery.event.action for delivery in Delivery.objects.order_by("pk")]


def test_a_webhook_hears_of_a_review_after_the_report_is_issued(lab, test, heard):
    doubt(lab, test)
    assert heard() == []
    jobs.run_due(Q(key=test.reports.get().job_key))
    clear(lab, test)
    doubt(lab, test)
    assert heard() == ["issued", "under-review", "cleared", "under-review"]
    assert Delivery.objects.latest("pk").event.reason == CAUSE


def test_a_webhook_hears_nothing_of_a_review_that_ended_before_the_report_was_issued(lab, test, heard):
    doubt(lab, test)
    clear(lab, test)
    jobs.run_due(Q(key=test.reports.get().job_key))
    assert heard() == ["issued"]
