"""The register of tins: one at a time, pasted, or from a file."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.records.refusals import Forbidden, Refused
from equipment.containers.models import Container
from equipment.containers.services import register_list

BOTH = {"A1": "21.30", "Pan 7": "512.4"}


def register():
    return dict(Container.objects.values_list("number", "mass"))


def test_one_tin_through_the_api(lab):
    api = lab.api(lab.tech)
    reply = api.post("/api/v1/containers/", {"number": " A1 ", "mass": "21,30"})
    assert (reply.status_code, reply.json()["number"], reply.json()["mass"]) == (201, "A1", "21.30")
    assert api.post("/api/v1/containers/", {"number": "A2", "mass": 19.5}).json()["mass"] == "19.5"
    for body, field in (({"number": "a 1", "mass": "20"}, "number"), ({"number": "B", "mass": "-3"}, "mass")):
        refused = api.post("/api/v1/containers/", body)
        assert (refused.status_code, list(refused.json()["fields"])) == (400, [field])
    address = f"/api/v1/containers/{reply.json()['id']}/"
    assert api.patch(address, {"mass": "21.28"}, headers={"If-Match": "1"}).json()["mass"] == "21.28"
    assert api.patch(address, {"number": "A9"}, headers={"If-Match": "2"}).status_code == 400
    assert [each["mass"] for each in api.get("/api/v1/containers/?number=a1").json()["results"]] == ["21.28"]


@pytest.mark.parametrize(
    "text",
    [
        "A1\t21.30\nPan 7\t512.4",
        "A1 21.30\r\n\r\nPan 7   512.4\r\n",
        "A1, 21.30\nPan 7,512.4",
        "A1;21,30\nPan 7;512,4",
        "A1 21,30 g\nPan 7 512,4 g",
        "Tare (g)\tTin No.\n21.30\tA1\n512.4\tPan 7",
        "Tin,Mass\nA1,21.30\nPan 7,512.4",
    ],
)
def test_a_list_as_people_paste_or_type_it(lab, text):
    register_list(lab.tech, text)
    assert register() == BOTH


def test_a_workbook_and_other_units(lab):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["Tins of the wet room"], ["Container", "Weight, kg"], [7, 0.5124]):
        book.active.append(row)
    book.save(saved)
    body = {"file": SimpleUploadedFile("tins.xlsx", saved.getvalue())}
    assert lab.api(lab.tech).post("/api/v1/containers/import/", body, format="multipart").status_code == 200
    assert register() == {"7": "512.4"}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("A1 21.3\nA2 21.4\na1 21.5", "Row 3, column A (Number): Tin a1 is in row 1 as well."),
        ("A1 21.3\nA2", "Row 2, column B (Mass): Fill this in."),
        ("A1 21.3\nA2\t2x.4", "Row 2, column B (Mass): “2x.4” is not one number."),
        ("A1 0", "A tin weighs from 0.1 to 20,000 g."),
        ("A1 21,340", "could be 21340 or 21.340"),
        ("", "Either paste a list or choose a file."),
    ],
)
def test_a_fault_names_its_row_and_nothing_is_registered(lab, text, fault):
    with pytest.raises(Refused) as refusal:
        register_list(lab.tech, text)
    assert (fault in refusal.value.message, register()) == (True, {})


def test_a_list_that_is_sent_again_changes_a_mass_only_when_asked_to(lab):
    register_list(lab.tech, "A1 21.3\nA2 20")
    assert str(register_list(lab.tech, "A1 21.30\nA3 19")) == "Tins: 1 added, 1 there already."
    with pytest.raises(Refused, match=r"A2 has 20 g in the register, and 20\.1 g here"):
        register_list(lab.tech, "A2 20.1\nA4 18")
    register_list(lab.tech, "A2 20.1\nA4 18", reweigh=True)
    assert register() == {"A1": "21.3", "A2": "20.1", "A3": "19", "A4": "18"}
    with pytest.raises(Forbidden):
        register_list(lab.viewer, "A5 20")


def test_what_was_passed_over_is_said(lab):
    said = str(register_list(lab.tech, "Tin,Mass,Shelf\nA1,21.3,Top\nTotal,21.3"))
    assert ("not used: Shelf" in said, "Row 3 was passed over" in said, list(register())) == (True, True, ["A1"])


def test_the_page_keeps_a_faulty_list_and_the_export_can_be_imported(lab):
    browser = lab.browser(lab.tech)
    assert "A1 21.30\nA2 heavy" in browser.post("/containers/new/", {"text": "A1 21.30\nA2 heavy"}).text
    page = browser.post("/containers/new/", {"text": "10 21.30\n9 20\n<b> 19"}, follow=True)
    assert ([tin.number for tin in page.context["rows"]], "<b>" in page.text) == (["9", "10", "<b>"], False)
    exported = b"".join(browser.get("/containers/?export=csv").streaming_content)
    assert len(register_list(lab.tech, content=exported).unchanged) == 3
