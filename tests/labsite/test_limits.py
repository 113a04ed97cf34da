"""Each limit that a page or the manual states is met at the limit through its page, and refused just past it.

The worksheet's own limits, and a load record's, are tried in a browser.
"""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.models import Attachment, Status, Worksheet
from core.records import clock
from core.worksheets import signoff
from core.worksheets.long_logs import whole_log
from equipment.services import add_item, start_calibration
from samples.models import Sample
from tests.lab import CERTIFICATE, PASSWORD, pdf_pages
from tests.worksheets import LIME_PLAN
from tests_app.lime.models import LimeStudy

MEGABYTE = 1024 * 1024


def several(lab, count, **changes):
    rows = {
        f"samples.{row}.{name}": value
        for row in range(count)
        for name, value in (
            ("client_reference", f"R-{row + 1}"),
            ("location", "TP-1"),
            ("depth", "0.5"),
            ("sampled_on", ""),
            ("description", "Brown clay"),
            ("mass", "20"),
        )
    }
    common = {"project": lab.project.pk, "received_at": "2020-01-01T09:00", "depth_unit": "m", "tests": "Water content"}
    return lab.browser(lab.tech).post("/samples/new/several/", common | rows | changes)


def test_200_samples_are_registered_with_their_tests(lab):
    assert several(lab, 200).status_code == 302
    assert (Sample.objects.count(), Worksheet.objects.count()) == (200, 200)


@pytest.mark.parametrize(
    ("count", "changes", "cause"),
    [(201, {}, "Give from 1 to 200 samples"), (200, {"samples.199.description": ""}, "cannot be blank")],
)
def test_every_row_is_shown_again_with_a_refusal(lab, count, changes, cause):
    page = several(lab, count, **changes).text
    assert cause in page
    assert all(f'value="R-{row + 1}"' in page for row in range(count))
    assert not Sample.objects.exists()


def test_600_labels(lab):
    Sample.objects.bulk_create(Sample(number=f"S-{n}", project=lab.project, description="Clay") for n in range(600))
    browser = lab.browser(lab.tech)
    pages = pdf_pages(browser.get("/samples/labels/?stock=sheet").content)
    assert (len(pages), "S-599" in pages[-1]) == (600 // 30, True)
    lab.sample()
    assert "Choose from 1 to 600 labels" in browser.get("/samples/labels/?stock=sheet").text


def test_26_subsamples(lab):
    sample, browser = lab.sample(mass="100"), lab.browser(lab.tech)
    address, masses = f"/samples/{sample.pk}/split/", " ".join(["1.125"] * 27)
    refusal = browser.post(address, {"masses": masses, "version": sample.version}).text
    assert "1 to 26 subsamples" in refusal
    assert masses in refusal
    assert browser.post(address, {"masses": masses[6:], "version": sample.version}).status_code == 302
    assert Sample.objects.filter(parent=sample).count() == 26


def test_50_signatures(lab):
    readings = {"calibrated_on": str(clock.today()), **CERTIFICATE, "unit": "°C", "largest_error": "1"}
    started = [
        start_calibration(lab.tech, add_item(lab.tech, kind="oven"), "outside-certificate", readings) for _ in range(51)
    ]
    ticked = [f"record={record.pk}:{signoff.submit(lab.tech, record).version}" for record in started]
    browser = lab.browser(lab.supervisor)
    assert "Tick from 1 to 50" in browser.get(f"/review/sign/?{'&'.join(ticked)}").text
    assert browser.post(f"/review/sign/?{'&'.join(ticked[:50])}", {"password": PASSWORD}).status_code == 302
    assert Worksheet.objects.filter(status=Status.APPROVED).count() == 50


def test_8_curves(lab):
    tests, browser = [lab.submitted() for _ in range(9)], lab.browser(lab.tech)
    address = f"/projects/{lab.project.pk}/curves/"
    page = browser.get(address, {"test": [test.pk for test in tests[1:]]})
    assert len({series["group"] for series in page.context["chart"]["series"]} - {None}) == 8
    assert "not drawn" not in page.text
    assert f"these are not drawn: {tests[0]}." in browser.get(address, {"test": [test.pk for test in tests]}).text


def test_the_largest_lime_study_is_planned_and_molded(lab):
    browser = lab.browser(lab.tech)
    plan = LIME_PLAN | {"lime_contents": "1 2 3 4 5 6 7 8", "ages": "1 3 7 14 28 90", "replicates": "6"}
    plan |= {"target_dry_unit_weight": "100", "length": "mm"}
    assert browser.post(f"/samples/{lab.sample().pk}/plan-study/", plan).status_code == 302
    address = f"/studies/{LimeStudy.objects.get().pk}/mold/?lime=8"
    form = browser.get(address).context["form"]
    posted = {field.name: field.value() or "" for field in form}
    posted |= {name: "1160" for name in posted if name.endswith("-mass")}
    assert browser.post(address, posted).status_code == 302
    batch = [test.readings for test in Worksheet.objects.all() if test.readings["lime_content"] == "8"]
    assert [row["mass"] for readings in batch for row in readings["specimens"]] == ["1160"] * 36


def test_an_attachment_of_20_megabytes(lab):
    test, browser = lab.draft(), lab.browser(lab.tech)
    address, content = f"/tests/{test.pk}/attach/", b"x" * 20 * MEGABYTE
    assert "over 20 MB" in browser.post(address, {"file": SimpleUploadedFile("scan.txt", content + b"x")}).text
    assert browser.post(address, {"file": SimpleUploadedFile("scan.txt", content)}).status_code == 302
    assert Attachment.of(test).get().read() == content


def test_a_load_file_of_20000_rows(lab):
    test, browser = lab.study().tests.first(), lab.browser(lab.tech)

    def upload(rows):
        lines = "".join(f"{row / 4000:.5f},{row % 977}\n" for row in range(rows))
        file = SimpleUploadedFile("frame.csv", f"Displacement (mm),Force (N)\n{lines}".encode())
        return browser.post(f"/tests/{test.pk}/import/specimens.0.loading/", {"file": file}, follow=True)

    assert "over 20,000 rows" in upload(20_001).text
    draft = upload(20_000).context["draft"]
    browser.post(f"/imports/{draft.pk}/decide/", {"version": draft.version, "confirm": ""})
    test.refresh_from_db()
    assert len(whole_log(test, "specimens.0.loading")[1]) == 20_000


@pytest.mark.parametrize(("rows", "said"), [(100_000, "Register 100000 samples"), (100_001, "over 100,000 rows")])
def test_a_sample_list_of_100000_rows_is_read(lab, rows, said):
    file = SimpleUploadedFile("list.csv", b"Description\n" + b"Clay\n" * rows)
    posted = {"project": lab.project.pk, "file": file}
    assert said in lab.browser(lab.tech).post("/imports/samples/", posted, follow=True).text


def test_text_of_the_greatest_length(lab):
    texts = {"description": "é" * 300, "client_reference": "é" * 100, "location": "é" * 100, "condition": "é" * 300}
    posted = {"project": lab.project.pk, "received_at": "2020-01-01T09:00", "depth_unit": "m", **texts}
    browser = lab.browser(lab.tech)
    assert "é" * 301 in browser.post("/samples/new/", posted | {"description": "é" * 301}).text
    assert browser.post("/samples/new/", posted).status_code == 302
    assert Sample.objects.filter(**texts).count() == 1
