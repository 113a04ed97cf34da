"""A list of samples can say when each was received."""

import io
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from core.lab.services import edit_lab
from core.models import Lab
from samples.importing.sample_list import TEMPLATE, read_sample_list
from samples.models import Sample
from tests.lab import markup
from tests_app.imports.models import Import
from tests_app.imports.services import confirm_import, start_import
from tests_app.services import start_test

NOW = datetime(2026, 3, 20, 10, 0, tzinfo=ZoneInfo("America/Denver"))


def read(text, **answers):
    return read_sample_list(text.encode() if isinstance(text, str) else text, answers, NOW.date(), NOW)


def receipts(outcome):
    assert not outcome.problems
    return [record["received_at"] for record in outcome.records]


@pytest.mark.parametrize(
    "heading",
    ["Received", "Date Received", "received_at", "Date Rec'd", "Date (received)", "Date/Time Received", TEMPLATE[-1]],
)
def test_the_headings_that_people_use(heading):
    record = read(f"Date,{heading},Received from,Description\n2026-03-16,2026-03-17,Driller,Clay").records[0]
    assert (record["sampled_on"], record["received_at"], record["received_from"]) == (
        "2026-03-16",
        "2026-03-17",
        "Driller",
    )


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2026-03-17 14:30", "2026-03-17T14:30"),
        ("3/17/2026 2:30 PM", "2026-03-17T14:30"),
        ("3/17/26 12:05:09 a.m.", "2026-03-17T00:05:09"),
        ("17 Mar 2026 2 pm", "2026-03-17T14:00"),
        ("46098.75", "2026-03-17T18:00"),
        ("2026-03-18T02:00:00Z", "2026-03-17T20:00"),
        ("2026-03-17T14:30-04:00", "2026-03-17T12:30"),
        ("2026-03-20", "2026-03-20"),
        ("", None),
    ],
)
def test_a_time_is_read_by_the_labs_clock(cell, expected):
    assert receipts(read(f"Description,Received\nClay,{cell}")) == [expected]


def test_the_time_may_have_its_own_column_or_be_a_spreadsheets():
    text = "Description,Date received,Time received\nClay,2026-03-17,0830\nSilt,2026-03-17,4:15 pm\nSand,2026-03-17,"
    assert receipts(read(text)) == ["2026-03-17T08:30", "2026-03-17T16:15", "2026-03-17"]
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Description", "Received"])
    book.active.append(["Clay", datetime.fromisoformat("2026-03-17T14:30")])
    book.save(saved)
    assert receipts(read(saved.getvalue())) == ["2026-03-17T14:30"]


def test_one_column_of_dates_settles_the_order_of_the_other():
    outcome = read("Description,Sampled,Received\nClay,02/27/2026,03/02/2026")
    assert receipts(outcome) == ["2026-03-02"]
    assert read("Description,Received\nClay,03/02/2026").problems[0].choice == "date_order"


def test_each_impossible_receipt_is_refused_by_its_row():
    rows = ["2026-03-17,2026-03-16", ",2026-03-21", ",2026-03-20 11:00", ",soon", ",2026-03-17 25:00", ",0026-03-17"]
    outcome = read("Sampled,Received,Description\n" + "\n".join(f"{row},Clay" for row in rows))
    assert [(problem.row, problem.message) for problem in outcome.problems] == [
        (2, "2026-03-16 is before the date sampled, 2026-03-17."),
        (3, "2026-03-21 has not come yet."),
        (4, "2026-03-20 11:00 has not come yet."),
        (5, "“soon” is not a date. Write it as YYYY-MM-DD."),
        (6, "The time in “2026-03-17 25:00” cannot be read. Write it as 14:30 or 2:30 PM."),
        (7, "0026-03-17 is too long ago."),
    ]


@pytest.mark.parametrize("text", ["Description\nClay", "Description,Received,Received by\nClay,Yes,Kim"])
def test_a_list_with_no_dates_of_receipt_reads_as_it_did(text):
    outcome = read(text)
    assert not outcome.problems
    assert "received_at" not in outcome.records[0]


@pytest.fixture
def denver(lab):
    edit_lab(lab.manager, Lab.get().version, time_zone="America/Denver")


def test_an_imported_receipt_begins_the_custody_and_the_retention(lab, denver):
    content = b"Description,Sampled,Received\nClay,2026-03-17,2026-03-17 20:30\nSilt,2026-03-17,2026-03-17\nSand,,"
    confirm_import(lab.tech, start_import(lab.tech, "samples", "list.csv", content, lab.project))
    clay, silt, sand = Sample.objects.order_by("pk")
    assert clay.received_at == clay.custody.get().at == datetime(2026, 3, 18, 2, 30, tzinfo=UTC)
    assert silt.received_at == datetime(2026, 3, 17, 6, 0, tzinfo=UTC)
    assert clay.retain_until == silt.retain_until == date(2026, 6, 15)
    assert sand.created_at - sand.received_at < timedelta(minutes=5)


def register_several(lab, *received, common="2026-03-19T09:00"):
    values = {"project": lab.project.pk, "received_at": common, "depth_unit": "ft"}
    for row, text in enumerate(received):
        line = {"description": "Clay", "sampled_on": "2026-03-16", "received_at": text}
        values |= {f"samples.{row}.{name}": value for name, value in line.items()}
    return lab.browser(lab.tech).post(reverse("sample-new-several"), values)


def test_a_pasted_line_has_its_own_receipt_or_else_the_forms(lab, denver):
    register_several(lab, "3/17/2026 2:30 PM", "")
    assert [sample.received_at for sample in Sample.objects.order_by("pk")] == [
        datetime(2026, 3, 17, 20, 30, tzinfo=UTC),
        datetime(2026, 3, 19, 15, 0, tzinfo=UTC),
    ]


@pytest.mark.parametrize(
    ("text", "common", "box"),
    [
        ("03/04/2026", "2026-03-19T09:00", "samples.1.received_at"),
        ("2099-01-01", "2026-03-19T09:00", "samples.1.received_at"),
        ("2026-03-15", "2026-03-19T09:00", "samples.1.sampled_on"),
        ("", "2099-01-01T09:00", "received_at"),
    ],
)
def test_a_refused_receipt_is_shown_at_its_own_box(lab, text, common, box):
    page = register_several(lab, "2026-03-17", text, common=common)
    assert list(page.context["form"].errors) == [box]
    assert not Sample.objects.exists()


def upload(lab, address, content, **values):
    file = SimpleUploadedFile("list.csv", content)
    return markup(lab.browser(lab.tech).post(address, {"file": file, **values}, follow=True))


def test_a_depth_with_no_unit_is_in_the_projects_on_the_page_and_asked_about_elsewhere(lab):
    page = upload(lab, reverse("import-samples"), b"Description,Depth\nClay,3", project=lab.project.pk)
    assert "Depth has no unit in the file, and was taken to be in ft." in page
    confirm_import(lab.tech, Import.objects.get())
    assert Sample.objects.get().origin == "3 ft"
    by_api = start_import(lab.tech, "samples", "list.csv", b"Description,Depth\nClay,3", lab.project)
    assert by_api.outcome.problems[0].choice == "depth_unit"


@pytest.mark.parametrize(("heading", "shown"), [("Depth (m)", "3\xa0m"), ("Depth (cm)", "Say which it is")])
def test_a_unit_that_the_file_gives_is_never_replaced(lab, heading, shown):
    page = upload(lab, reverse("import-samples"), f"Description,{heading}\nClay,3".encode(), project=lab.project.pk)
    assert " ".join(shown.split()) in page
    assert "was taken to be" not in page


def test_a_load_record_is_previewed_in_its_sheets_units(lab):
    test = start_test(lab.tech, lab.sample(), "d5102-09", units={"length": "in", "force": "lbf"})
    address = reverse("test-import", args=[test.pk, "specimens.0.loading"])
    page = upload(lab, address, b"Deformation (mm),Load (lbf)\n0,0\n1.27,150")
    assert all(text in page for text in ("Deformation, in.", "Load, lbf", ">0.05<", ">150<", "from mm to in."))
    assert "to N" not in page


def test_the_pages_template_is_in_the_labs_units_and_the_apis_is_not(lab):
    def headings(client, address):
        return b"".join(client.get(address)).decode()

    assert "Depth (ft)" in headings(lab.browser(lab.tech), f"{reverse('import-template', args=['samples'])}?export=csv")
    assert "Depth (m)" in headings(lab.api(lab.tech), "/api/v1/imports/template/?kind=samples&export=csv")
