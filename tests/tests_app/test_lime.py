import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from core import jobs
from core.documents.attachments import attach
from core.models import Attachment, Event, Lab, LongLog, User
from core.records.refusals import Refused
from core.worksheets import signoff
from core.worksheets.photos import add_photo
from equipment.services import add_item
from labsite.digest import send_digest
from reports.services import issue_design, stored_pdf
from samples.services import edit_details
from tests.costly import saved_as, with_exif
from tests.lab import PASSWORD, days_ago, pdf_pages, picture
from tests.standards.test_d5102 import BRITTLE, machine_record
from tests.worksheets import LIME_PLAN
from tests_app.lime.design import design_of
from tests_app.lime.models import LimeStudy
from tests_app.lime.schedule import schedule
from tests_app.lime.services import plan_study, standing_tests
from tests_app.services import start_first_tests, start_test


@pytest.fixture
def study(lab):
    assert lab.mold
    for kind, unit in (("caliper", "mm"), ("load-frame", "kN"), ("gauge", "mm")):
        lab.certify(add_item(lab.tech, kind=kind), unit=unit, largest_error="0.01")
    return lab.study(replicates="1")


def broken(lab, test, scale=1, loading=None, **changes):
    """The example's brittle specimen, of 917 kPa."""
    loading = loading or [row | {"load": f"{int(row['load']) * scale:.0f}"} for row in BRITTLE["loading"]]
    weighed = {"mass": "1160", "cured_mass": "1158", "water_content": "20", "final_water_content": "19.5"}
    specimens = [row | BRITTLE | weighed | {"loading": loading} for row in test.readings["specimens"]]
    sheet = {
        "molded_on": str(days_ago(int(test.readings["planned_age"]))),
        "tested_on": str(days_ago(0)),
        "mellowing_time": "24",
        "curing_temperature": "23",
        "curing_conditions": "Sealed in film",
        "preparation": "Five layers",
        "strain_rate": "1",
        "remarks": "Some nodules",
    }
    equipment = {
        "molding_balance": "B-01",
        "balance": "B-01",
        "caliper": "CA-01",
        "load_frame": "LF-01",
        "gauge": "G-01",
    }
    test = lab.edit(test, **{**sheet, **equipment, "specimens": specimens, **changes})
    return add_photo(lab.tech, test, "specimens.0.photo", picture())


def test_a_plan_makes_a_test_for_each_content_and_age_and_draws_lots(lab):
    draws = set()
    for _ in range(12):
        tests = standing_tests(study := lab.study())
        assert [(t.readings["lime_content"], t.readings["planned_age"]) for t in tests] == [
            ("3", "7"),
            ("3", "28"),
            ("5", "7"),
            ("5", "28"),
        ]
        ids = [[int(row["id"]) for row in test.readings["specimens"]] for test in tests]
        assert (sorted(ids[0] + ids[1]), sorted(ids[2] + ids[3])) == ([1, 2, 3, 4], [5, 6, 7, 8])
        draws.add(str(ids))
    assert len(draws) > 1
    api = lab.api(lab.viewer)
    (sheet,) = pdf_pages(api.get(f"/api/v1/studies/{study.pk}/batch-sheet/").content)
    assert all(item in sheet for item in ("4463", "202.8", "446", f"{study}/08"))
    assert len(pdf_pages(api.get(f"/api/v1/studies/{study.pk}/labels/?stock=roll").content)) == 8


def test_the_target_is_taken_from_an_approved_proctor(lab):
    with pytest.raises(Refused, match="signed compaction test"):
        lab.study(lab.draft())
    readings = lab.study(lab.approved(), percent_of_target="95").tests.first().readings
    assert (readings["target_dry_unit_weight"], readings["target_water_content"]) == ("104.1", "16.8")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"ages": ["7", "7"]}, "ages"),
        ({"replicates": "1.5"}, "replicates"),
        ({"height": "100"}, "height"),
        ({"soil_water_content": "30"}, "soil_water_content"),
    ],
)
def test_a_bad_plan_names_its_field(lab, change, field):
    body = {"sample": lab.sample().pk, "units": {"report": "si"}, "plan": LIME_PLAN | change}
    assert list(lab.api(lab.tech).post("/api/v1/studies/", body).json()["fields"]) == [field]


def test_the_schedule_feeds_the_home_page_and_the_digest(lab, settings, mailoutbox):
    tests = standing_tests(lab.study(ages=["7"], lime_contents=["1", "2", "3", "4", "5"]))
    for test, days in zip(tests, (8, 7, 1, 0, 7), strict=True):
        loads = {"specimens": [{"loading": [{"load": "10"}]}]} if test is tests[4] else {}
        lab.edit(test, molded_on=str(days_ago(days)), tested_on=str(days_ago(0)), **loads)
    assert [[test.pk for test in part] for part in schedule()] == [[test.pk] for test in tests[:4]]
    assert lab.api(lab.viewer).get("/api/v1/schedule/").json()["overdue"][0]["due_on"] == str(days_ago(1))
    assert "Overdue</span>" in lab.browser(lab.tech).get("/").text
    settings.MAIL_IS_SET_UP = True
    User.objects.update(email="lab@example.org")
    send_digest(with_breaks=True)
    assert [line.split()[1] for line in mailoutbox[0].body.splitlines()[2:4]] == ["OVERDUE", "TODAY,"]


def test_the_report_has_every_item_of_section_15(lab, study):
    test = lab.sign_off(broken(lab, standing_tests(study)[0]))
    text, label = lab.report_text(test), test.readings["specimens"][0]["label"]
    items = (
        *("3 %", "Hydrated lime", "Lot 12", "CH, fat clay", "Mellowed for 24 h", label, "A: tall", "Five layers"),
        *(
            "71.1",
            "152.4",
            "2.14",
            "0.003970",
            "Rate setting 1 %/min",
            "1.80 3642 1.2 917",
            "917 kPa",
            "Strain at failure % 1.2",
        ),
        *(
            "7 days",
            "Sealed in film",
            "Axial strain, %",
            "Some nodules",
            "Water content % 20.0",
            "Water content after test % 19.5",
        ),
        *("Moist unit weight kN/m³ 18.80", "Dry unit weight kN/m³ 15.66", "Dry unit weight after curing kN/m³ 15.70"),
    )
    assert [item for item in items if item not in text] == []
    pages = PdfReader(io.BytesIO(stored_pdf(lab.issued(test)))).pages
    assert any(image.image.size == (60, 40) for page in pages for image in page.images)


def test_a_long_record_is_stored_once_and_whole(lab, study):
    rows = machine_record(20_000)
    test = lab.sign_off(broken(lab, standing_tests(study)[0], loading=rows))
    signoff.amend(lab.tech, test, "Remark")
    assert (LongLog.objects.count(), max(len(str(event.changes)) for event in Event.objects.all()) < 5000) == (1, True)
    api = lab.api(lab.viewer)
    assert api.get(f"/api/v1/tests/{test.pk}/log/?field=specimens.0.loading").json()["rows"] == rows
    assert len(api.get(f"/api/v1/tests/{test.pk}/").content) < 40_000
    assert "of 20000 rows, with the peak" in lab.report_text(test)


def test_rows_of_a_long_record_are_left_out_by_api_and_it_stays_whole(lab, study):
    rows = machine_record(400)
    rows[100]["load"] = "9000"
    test = broken(lab, standing_tests(study)[0], loading=rows)
    api = lab.api(lab.tech)
    edits = {"rows_left_out": "101", "rows_left_out_reason": "Cable knocked"}
    readings = test.readings | {"specimens": [test.readings["specimens"][0] | edits]}
    reply = api.patch(f"/api/v1/tests/{test.pk}/", {"readings": readings}, headers={"If-Match": f'"{test.version}"'})
    assert reply.status_code == 200
    test.refresh_from_db()
    text = lab.report_text(lab.sign_off(test))
    assert ("row 101 of its loading: Cable knocked" in text, "932 kPa" in text) == (True, True)
    assert api.get(f"/api/v1/tests/{test.pk}/log/?field=specimens.0.loading").json()["rows"] == rows


def test_a_test_keeps_the_tolerance_that_it_was_submitted_under(lab, study):
    first, second, *_ = standing_tests(study)
    submitted = signoff.submit(lab.tech, broken(lab, first, target_water_content="21.5"))
    headers = {"If-Match": f'"{Lab.get().version}"'}
    api = lab.api(lab.manager)
    assert api.patch("/api/v1/lab/", {"water_tolerance": "0"}, headers=headers).status_code == 400
    assert api.patch("/api/v1/lab/", {"water_tolerance": "1"}, headers=headers).json()["water_tolerance"] == "1.0"
    signed = signoff.approve(lab.supervisor, submitted, PASSWORD)
    assert "± 2 points of the target water content" in lab.report_text(signed)
    draft = broken(lab, second, scale=1.1, target_water_content="21.5", water_tolerance="5")
    assert [each.code for each in draft.as_stored().answer.deviations] == ["off-target"]


def test_the_loads_of_another_test_are_queried(lab, study):
    first, second, third, _ = standing_tests(study)
    broken(lab, first)
    (suspect,) = broken(lab, second).as_stored().answer.suspects
    assert (suspect.field, first.number in suspect.message) == ("specimens.0.loading", True)
    assert broken(lab, third, scale=1.1).as_stored().answer.suspects == []


def test_only_procedure_b_inherits_a_mold(lab, study):
    lab.edit(standing_tests(study)[0], procedure="B", mold=lab.mold.number, caliper="CA-01")
    lab.tech.refresh_from_db()
    sample = lab.sample()
    start_first_tests(lab.tech, [sample], ["d5102-09"])
    for test in (sample.tests.get(), start_test(lab.tech, sample, "d5102-09"), standing_tests(lab.study())[0]):
        assert (test.readings["caliper"], "mold" in test.readings) == ("CA-01", False)
    assert standing_tests(lab.study(procedure="B", diameter="", height=""))[0].readings["mold"] == lab.mold.number


def test_a_photo_is_turned_upright_and_resized(lab, study):
    test = add_photo(lab.tech, standing_tests(study)[0], "specimens.0.photo", picture(4000, 3000, orientation=6))
    stored = Image.open(io.BytesIO(Attachment.of(test).get().read()))
    assert (stored.size, dict(stored.getexif())) == ((1050, 1400), {})
    assert Attachment.of(add_photo(lab.tech, test, "specimens.0.photo", picture())).count() == 1


def test_an_attachment_that_is_named_as_a_photo_is_printed_as_one(lab, study):
    test = standing_tests(study)[0]

    def preview_with(content):
        digest = attach(lab.tech, test, "failure.jpg", content).sha256
        test.refresh_from_db()
        lab.edit(test, specimens=[{**test.readings["specimens"][0], "photo": digest}])
        return lab.api(lab.tech).get(f"/api/v1/tests/{test.pk}/preview/").content

    rotated_with_a_bad_tag = [(0x0112, 3, 1, b"\x06\0\0\0"), (0x011A, 2, 3, b"72\0\0")]
    printed = preview_with(with_exif(saved_as("JPEG", Image.new("RGB", (2800, 2100))), rotated_with_a_bad_tag))
    assert [each.image.size for each in PdfReader(io.BytesIO(printed)).pages[-1].images] == [(1050, 1400)]
    assert "failure.jpg is too large or too damaged" in " ".join(pdf_pages(preview_with(picture(900, 900)[:700])))


@pytest.mark.parametrize(
    ("field", "content", "named"),
    [
        ("specimens.0.photo", b"<svg/>", "file"),
        ("specimens.0.photo", picture(900, 900)[:700], "file"),
        ("remarks", picture(), "field"),
    ],
    ids=["not a picture", "cut short", "no such place"],
)
def test_what_is_no_photo_is_refused(lab, field, content, named):
    body = {"field": field, "file": SimpleUploadedFile("failure.jpg", content)}
    response = lab.api(lab.tech).post(f"/api/v1/tests/{lab.study().tests.first().pk}/photo/", body, format="multipart")
    assert list(response.json()["fields"]) == [named]


def test_the_design_never_mixes_procedures_and_falls_with_its_tests(lab, study):
    edit_details(lab.tech, lab.project, 1, target_strength="900")
    _, low, _, high = standing_tests(study)
    proctor_mold = {"procedure": "B", "mold": "M-01", "rammer": "R-01"}
    other = lab.sign_off(broken(lab, low, 2, **proctor_mold), "Another mold")
    high = lab.sign_off(broken(lab, high))
    found = design_of(LimeStudy.objects.get())
    assert (found.design.lime_content, found.tests, f"{other} is left out" in found.remarks[0]) == ("5", [high], True)

    report = issue_design(lab.supervisor, study, PASSWORD)
    jobs.due().exclude(key=report.job_key).update(state="done")
    jobs.run_due()
    report.refresh_from_db()
    assert (
        "5 % is the lowest lime content tested whose mean strength reaches 900 kPa at 28 days"
        in pdf_pages(stored_pdf(report))[0]
    )
    lab.sign_off(signoff.amend(lab.tech, high, "Remark"))
    report.refresh_from_db()
    api, url = lab.api(lab.supervisor), f"/api/v1/studies/{study.pk}/report/"
    assert (report.status, api.post(url, {"password": PASSWORD}).status_code) == ("withdrawn", 400)
    assert api.post(url, {"password": PASSWORD, "reason": "Amended"}).json()["revision"] == 2


def errors_with(lab, study, loading):
    test = broken(lab, study.tests.order_by("pk").first(), loading=loading)
    return [(finding.code, finding.field) for finding in test.as_stored().answer.errors]


def test_a_mistyped_deformation_is_an_error_and_the_platen_drawing_back_is_not(lab, study):
    slipped = [row | {"deformation": "9.0"} if place == 3 else row for place, row in enumerate(BRITTLE["loading"])]
    assert errors_with(lab, study, slipped) == [("impossible-reading", "specimens.0.loading.3.deformation")]
    assert errors_with(lab, study, BRITTLE["loading"][::-1])
    assert errors_with(lab, study, [*BRITTLE["loading"], {"deformation": "1.0", "load": "0"}]) == []


def test_a_noisy_record_that_is_cut_short_has_not_failed(lab, study):
    rising = [{"deformation": f"{n / 1000}", "load": f"{2 * n + 3 * (-1) ** n + 3}"} for n in range(600)]
    assert errors_with(lab, study, rising) == [("no-failure", "specimens.0.loading")]


@pytest.mark.parametrize("slip", [{"tested_on": "x"}, {"tested_on": "2099-01-01"}, {"planned_age": "7 days"}])
def test_a_slip_does_not_take_specimens_off_the_schedule(lab, study, slip):
    test = lab.edit(study.tests.order_by("pk").first(), molded_on=str(days_ago(7)), **slip)
    assert test in schedule().pressing


def test_an_untouched_molding_form_writes_nothing(lab, study):
    first, second = standing_tests(study)[:2]
    lab.edit(first, molded_on=str(days_ago(2)), curing_temperature="40")
    lab.edit(second, molded_on=str(days_ago(1)), curing_temperature="23")
    browser, address = lab.browser(lab.tech), f"/studies/{study.pk}/mold/?lime={first.readings['lime_content']}"
    form, events = browser.get(address).context["form"], Event.objects.count()
    assert browser.post(address, {field.name: field.value() or "" for field in form}).status_code == 302
    assert Event.objects.count() == events


def test_a_design_is_issued_as_it_was_seen_and_can_be_withdrawn(lab, study):
    lab.sign_off(broken(lab, study.tests.order_by("pk").first()), "As found")
    api, address = lab.api(lab.supervisor), f"/api/v1/studies/{study.pk}"
    seen = api.get(f"{address}/design/").json()["content_hash"]
    edit_details(lab.tech, lab.project, lab.project.version, target_strength="100")
    assert api.post(f"{address}/report/", {"password": PASSWORD, "seen": seen}).status_code == 412
    report = api.post(f"{address}/report/", {"password": PASSWORD}).json()
    assert api.post(f"/api/v1/reports/{report['id']}/withdraw/", {"reason": "Wrong"}).json()["status"] == "withdrawn"


def test_the_reviewer_sees_the_row_that_changed_in_a_long_record(lab, study):
    rows = machine_record(200)
    signed = lab.sign_off(broken(lab, study.tests.order_by("pk").first(), loading=rows), "As found")
    draft = signoff.amend(lab.tech, signed, "A spike")
    draft.readings["specimens"][0]["loading"] = [*rows[:9], rows[9] | {"load": "77"}, *rows[10:]]
    draft = lab.edit(draft)
    (change,) = lab.api(lab.viewer).get(f"/api/v1/tests/{draft.pk}/").json()["changes"]
    assert (change["before"], change["after"]) == (rows[9]["load"], "77")


def test_a_study_that_needs_more_soil_than_there_is_says_so(lab):
    study = plan_study(lab.tech, lab.sample(mass="2"), LIME_PLAN, {"report": "si"})
    assert "The sample has 2 kg" in lab.browser(lab.tech).get(study.get_absolute_url()).text
