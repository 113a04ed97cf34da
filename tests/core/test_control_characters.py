"""Pasted control characters are taken out of what comes in, and those that a lab has stored already harm nothing."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from core.accounts.tokens import issue_token
from core.models import ApiToken, Event, Lab, User
from core.records.refusals import Refused
from core.worksheets import signoff
from samples.models import Client, Project, Sample
from samples.services import edit_details
from standards.worksheet import calculate
from tests.core.spreadsheets.test_reading import read
from tests.costly import AGS_START, text_cell, xlsx
from tests.lab import PASSWORD, pdf_pages
from tests.worksheets import readings_of
from tests_app.models import LabTest

PASTED = "Val\x02ley\x0bSoils\x9d\uffff"
EVERY_ONE = "".join(map(chr, (*range(1, 32), *range(127, 160), 0xFFFE, 0xFFFF)))


def test_a_name_is_cleaned_through_the_api_and_through_a_form(lab):
    api = lab.api(lab.manager)
    changed = api.patch("/api/v1/lab/", {"name": PASTED}, headers={"If-Match": api.get("/api/v1/lab/")["ETag"]})
    assert changed.json()["name"] == "Valley Soils"
    assert Event.objects.latest("id").changes[0]["after"] == "Valley Soils"
    lab.browser(lab.tech).post("/clients/new/", {"name": PASTED, "address": "1 Quarry Lane\r\nLeeds"})
    assert Client.objects.values_list("name", "address").get() == ("Valley Soils", "1 Quarry Lane Leeds")


def test_text_in_any_script_is_left_as_it_is(lab):
    name = "Žáková\u00a0土質 می\u200cرود \u200fאדמה 👩\u200d🔬"
    assert lab.api(lab.tech).post("/api/v1/clients/", {"name": name}).json()["name"] == name


def test_a_name_or_a_reason_of_nothing_else_is_blank(lab):
    assert list(lab.api(lab.tech).post("/api/v1/clients/", {"name": "\x07"}).json()["fields"]) == ["name"]
    with pytest.raises(Refused, match="Give a reason"):
        signoff.recall(lab.tech, lab.submitted(), "\x07")


def test_long_text_keeps_its_lines(lab):
    typed = "Wet\x07\tside\r\nCracked\x0bTwice"
    kept = "Wet\tside\r\nCracked\nTwice"
    test = lab.edit(lab.draft(), remarks=typed)
    assert test.readings["remarks"] == kept
    test = signoff.submit(lab.tech, test, typed)
    assert Event.objects.filter(action="submitted").latest("id").reason == kept
    signoff.recall(lab.tech, test, typed)
    assert Event.objects.filter(action="recalled").latest("id").reason == kept
    lab.api(lab.tech).post(f"/api/v1/samples/{test.sample_id}/custody/", {"kind": "disposed", "note": typed})
    assert test.sample.custody.last().note == kept


def test_a_number_is_read_without_them():
    readings = readings_of("d698-lean-clay")
    pasted = {**readings, "mold_mass": f"\x1b{readings['mold_mass']}"}
    answers = [calculate({"method": "d698-00a", "readings": each}) for each in (readings, pasted)]
    assert answers[0].results
    assert answers[0] == answers[1]


def test_a_password_is_never_touched(lab):
    password = "a long\x07\x0bpassword"
    person = {"username": "new", "name": PASTED, "role": "viewer", "password": password}
    assert lab.api(lab.manager).post("/api/v1/people/", person).json()["name"] == "Valley Soils"
    assert User.objects.get(username="new").check_password(password)


def test_files_and_their_names(lab):
    assert read(f"Description\n{PASTED}").records[0]["description"] == "Valley Soils"
    book = xlsx(f"<row>{text_cell('Description')}</row><row>{text_cell('Cl&#x9d;ay')}</row>")
    assert read(book).records[0]["description"] == "Clay"
    (record,) = read(AGS_START.replace(b"BH-1", PASTED.encode()), "ags").records
    assert record["location"] == record["ags_keys"]["LOCA_ID"] == "Valley Soils"
    file = SimpleUploadedFile("sc\x07an.pdf", b"%PDF-")
    stored = lab.api(lab.tech).post(f"/api/v1/equipment/{lab.mold.pk}/attach/", {"file": file}, format="multipart")
    assert stored.json()["name"] == "scan.pdf"


def test_an_edit_changes_only_what_it_is_given(lab):
    Client.objects.filter(pk=lab.project.client_id).update(contact=PASTED)
    assert edit_details(lab.tech, lab.project.client, 1, name="Roads").contact == PASTED


def test_a_lab_that_has_stored_them_gets_its_documents_and_keeps_its_hashes(lab):
    text = f"Valley{EVERY_ONE}Soils"
    test = lab.draft()
    Lab.objects.update_or_create(pk=1, defaults={"name": text, "address": text, "accreditation": text})
    User.objects.update(name=text)
    Client.objects.update(name=text)
    Project.objects.update(name=text, site=text)
    keys = {"LOCA_ID": text, "SAMP_TOP": "0.50", "SAMP_REF": "", "SAMP_TYPE": "", "SAMP_ID": ""}
    Sample.objects.update(description=text, location=text, ags_keys=keys)
    LabTest.objects.update(readings={**test.readings, "remarks": text})
    test = signoff.approve(lab.supervisor, signoff.submit(lab.tech, test), PASSWORD)

    assert "Valley Soils" in lab.report_text(test)
    test = LabTest.objects.get(pk=test.pk)
    assert (test.readings["remarks"], test.content_hash) == (text, test.signature.content_hash)
    api = lab.api(lab.tech)
    for path in ("samples/labels/", f"samples/{test.sample_id}/custody-form/"):
        assert "Valley" in " ".join(pdf_pages(api.get(f"/api/v1/{path}").content))
    sheet = load_workbook(io.BytesIO(api.get("/api/v1/exports/samples/").getvalue())).active
    exports = [
        " ".join(str(cell.value) for cell in sheet[2]),
        api.get("/api/v1/exports/samples/?export=csv").getvalue().decode(),
        api.get(f"/api/v1/projects/{lab.project.pk}/results.ags").content.decode(),
    ]
    for exported in exports:
        assert "Valley" in exported
        assert set(exported) & set(EVERY_ONE) <= set("\t\r\n")


def test_a_tokens_name_is_cleaned(lab):
    issue_token(lab.manager, lab.tech, "Site\x00 tablet\x1b")
    assert ApiToken.objects.get().name == "Site tablet"
