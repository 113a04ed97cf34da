import re
from datetime import date

import pytest

from core import jobs
from core.documents import files
from core.models import Job, Lab
from core.worksheets import signoff
from equipment.services import add_item
from reports.services import preview_pdf, stored_pdf
from tests.lab import pdf_pages
from tests.worksheets import readings_of


@pytest.mark.parametrize("paper", ["letter", "A4"])
def test_one_page_holds_all_of_section_12(lab, paper):
    Lab.objects.create(pk=1, paper=paper, name="Test lab", address="1 Quarry Lane")
    sample = lab.sample(client_reference="007", location="TP-1", depth="0.50", sampled_on=date(2020, 3, 17))
    oversize = {"retained_no4": "18", "oversize_specific_gravity": "2.62", "oversize_water_content": "1.8"}
    test = lab.approved(sample=sample, as_received_water_content="14.1", **oversize)
    (page,) = pdf_pages(stored_pdf(lab.issued(test)))
    for item in (
        "Method A: passing No. 4",
        "Preparation Moist",
        "Water as received 14.1 %",
        "16.8 %",
        "109.6 lbf/ft³",
        "Rammer type Manual",
        "Retained on No. 4 18 %",
        "Brown lean clay",
        "CL, lean clay",
        "Specific gravity 2.70",
        "Specific gravity by Estimated",
        "Ring road",
        "TP-1, 0.50 m",
        "100 % saturation",
        "Oversize fraction Pc 18.0 %",
        # 62.43 / (0.82 / 1.755 + 0.18 / (0.9995 × 2.62)) = 116.5, and 0.82 × 16.8 + 0.18 × 1.8 = 14.1
        "116.5 lbf/ft³",
        "14.1 %",
        "103.5 107.1 109.5 108.0 104.4",
        "The supervisor",
        "Page 1 of 1",
    ):
        assert item in page
    assert "DRAFT" not in page


def test_a_preview_has_a_watermark_even_when_empty(lab):
    for test in (lab.draft(), lab.draft(points=None, mold=None, tested_on="soon")):
        assert "DRAFT · NOT ISSUED" in pdf_pages(preview_pdf(test))[0]


def test_a_long_test_numbers_every_page(lab):
    points = readings_of("d698-lean-clay")["points"] * 6
    pages = pdf_pages(stored_pdf(lab.issued(lab.approved(points=points))))
    assert len(pages) > 1
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert "Point 30" in " ".join(pages)


def test_what_people_type_stays_text(lab):
    typed = "äöü ñ γ ³ <b>bold</b> <img src=x>"
    test = lab.approved(sample=lab.sample(description=typed), remarks="</style>{{ 1 }}")
    assert typed in lab.report_text(test)
    for url in (test.get_absolute_url(), test.sample.get_absolute_url(), "/tests/", "/search/?q=<img+src=x>"):
        assert "<img src=x>" not in lab.browser(lab.tech).get(url).text


def test_a_character_with_no_font_is_reported(lab):
    report = lab.issued(lab.approved(remarks="\U0010fffd"))
    assert report.missing_characters == "\U0010fffd"


def test_the_stored_file_never_changes(lab):
    test = lab.approved()
    report = lab.issued(test)
    issued = stored_pdf(report)
    Lab.objects.create(pk=1, name="Renamed")
    Job.objects.filter(key=report.job_key).update(state="waiting", due_at=report.created_at)
    jobs.run_due()
    lab.approved(sample=test.sample)
    amended = lab.sign_off(signoff.amend(lab.tech, test, "Wrong depth"))
    assert f"This replaces {report.number}, revision 1. Reason: Wrong depth" in lab.report_text(amended)
    report.refresh_from_db()
    assert (stored_pdf(report), report.status, report.replaced_by.revision) == (issued, "superseded", 2)


def test_an_altered_file_is_not_served(lab):
    report = lab.issued(lab.approved())
    files.path_of(report.sha256).write_bytes(b"%PDF forged")
    response = lab.browser(lab.viewer).get(f"/reports/{report.pk}/pdf/")
    assert (response.status_code, "has been altered" in response.text) == (503, True)


def test_a_file_that_cannot_be_written_is_explained_and_can_be_tried_again(lab, tmp_path):
    test, browser = lab.approved(), lab.browser(lab.tech)
    (tmp_path / "files").write_text("in the way")
    report = lab.issued(test)
    assert report.issued_at is None
    assert "The PDF could not be made" in browser.get(test.get_absolute_url()).text
    (tmp_path / "files").unlink()
    browser.post(f"/reports/{report.pk}/retry/")
    assert "109.6" in lab.report_text(test)


def test_a_name_with_no_spaces_leaves_the_number_and_date_on_the_page(lab):
    Lab.objects.create(pk=1, name="Bodenmechanik" * 9)
    report = lab.issued(lab.approved())
    (text,) = pdf_pages(stored_pdf(report))
    assert re.search(rf"{report.number}, revision 1\s+Issued [0-9]+ \w+ [0-9]{{4}}", text)


@pytest.mark.parametrize(
    ("certificate", "due"),
    [({}, "30 Sep 2025"), ({"expires_on": "2025-06-15"}, "15 Jun 2025"), ({"verdict": "failed"}, None)],
)
def test_a_calibration_record_says_when_the_next_is_due_unless_it_failed(lab, certificate, due):
    balance = add_item(lab.tech, kind="balance", interval_months=6)
    text = lab.report_text(lab.certify(balance, date(2025, 3, 31), readability="1", capacity="30000", **certificate))
    assert re.findall(r"Next due (\d+ \w+ \d+)", text) == ([due] if due else [])
    assert ("Failed." in text) == (due is None)


def test_a_mold_measured_in_inches_has_its_means_in_inches(lab):
    text = lab.report_text(lab.calibrate_mold(add_item(lab.tech, kind="mold"), date(2025, 3, 31)))
    # 48.001 / 12 and 13.752 / 3
    assert dict(re.findall(r"(\w+) in inches ([\d.]+) in", text)) == {"Diameter": "4.000", "Height": "4.584"}


def test_a_corrected_report_says_which_peak_is_the_whole_materials(lab):
    oversize = {"retained_no4": "18", "oversize_specific_gravity": "2.62", "oversize_water_content": "2"}
    text = lab.report_text(lab.approved(**oversize))
    assert "Maximum dry unit weight, passing No. 4 109.6" in text
    assert "Corrected maximum, whole material" in text
