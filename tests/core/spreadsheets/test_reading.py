"""Each form in which people save a table gives what the clean file gives, or a message that names the cause."""

import io
import json
import zipfile
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import Workbook

from core.spreadsheets.outcome import Unusable
from tests.processes import subgrade
from tests_app.imports.readers import read_file

FILES = Path(__file__).parents[2] / "files"
HEADINGS = ["Client reference", "Depth (m)", "Sampled on", "Description", "Mass (kg)"]
ROWS = [["007", "0.50", "2026-03-17", "Tonmergel, grün", "24.5"], ["008", "1.250", "2026-03-04", "Sand", ""]]
EXPECTED = [("007", "0.50", "2026-03-17", "Tonmergel, grün", "24.5"), ("008", "1.250", "2026-03-04", "Sand", "")]


def read(content, kind="samples", **answers):
    return read_file(kind, content.encode() if isinstance(content, str) else content, answers, date(2026, 6, 1))


def samples(content, **answers):
    outcome = read(content, **answers)
    assert outcome.problems == []
    names = ("client_reference", "depth", "sampled_on", "description", "mass")
    return [tuple(record[name] for name in names) for record in outcome.records]


def problems(content, kind="samples"):
    return [str(problem) for problem in read(content, kind).problems]


def table(rows=(HEADINGS, *ROWS), between=";", end="\n"):
    return "".join(between.join(f'"{cell}"' if between in cell else cell for cell in row) + end for row in rows)


def workbook(*sheets):
    book, saved = Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for row in sheet.iter_rows(min_row=2):
            for cell, shown in zip(row, ("000", "0.00" if row[0].row == 2 else "0.000"), strict=False):
                cell.number_format = shown
    book.save(saved)
    return saved.getvalue()


TYPED = [[7, 0.5, datetime(2026, 3, 17), "Tonmergel, grün", 24.5], [8, 1.25, date(2026, 3, 4), "Sand"]]  # noqa: DTZ001
FORMS = {
    **{f"delimiter {mark!r}": table(between=mark) for mark in ",;\t|"},
    **{name: table().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "CRLF": table(end="\r\n"),
    "CR": table(end="\r"),
    "decimal commas": table().replace(".", ","),
    "titles": "sep=;\nSamples, March;;\nDescription;of the job\n\n" + table(),
    "blank rows": table([HEADINGS, [""] * 5, ROWS[0], [""], ROWS[1], [" "] * 5]),
    "a row of units": table([["REF", "top depth", "Date", "Material", "Weight"], ["", "m", "", "", "[kg]"], *ROWS]),
    "another order": table([row[::-1] for row in (HEADINGS, *ROWS)]),
    "snake case": table([["client_ref", "depth_m", "sample_date", "desc", "mass_kg"], *ROWS]),
    "units in the cells": table().replace(" (kg)", "").replace("24.5", "24.5 kg"),
    "marked as text": table().replace("007", '="007"').replace("008", "'008"),
    "a total": table() + "Total;;;;24.5\n",
    "xlsx": workbook([HEADINGS, *TYPED]),
    "xlsx of text, after a cover sheet": workbook([["Cover"]], [HEADINGS, *ROWS]),
}
DATES = [
    ("17/03/2026", "04/03/2026"),
    ("3/17/2026", "3/4/2026"),
    ("17.03.26", "04.03.26"),
    ("17-Mar-26", "4-Mar-26"),
    ("March 17th, 2026", "Wed, 4 March 2026"),
    ("17. März 2026", "4 de marzo de 2026"),
    ("2026/3/17 10:30", "2026-03-04T00:00:00"),
    ("20260317", "46085"),
]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_what_the_clean_file_gives(form):
    assert samples(FORMS[form]) == EXPECTED


@pytest.mark.parametrize(("first", "second"), DATES)
def test_the_usual_spellings_of_dates(first, second):
    assert samples(table().replace("2026-03-17", first).replace("2026-03-04", second)) == EXPECTED


def test_a_code_page_is_named_and_can_be_corrected():
    polish = "Description\nIł pylasty\n".encode("cp1250")
    assert "read as Western European" in read(polish).notes[0]
    assert samples(polish, encoding="cp1250")[0][3] == "Ił pylasty"
    assert samples("Description\nСуглинок коричневый тяжёлый\n".encode("cp1251"))[0][3].startswith("Суглинок")


@pytest.mark.parametrize(
    ("content", "asked", "answer", "expected"),
    [
        ("Description,Date\nClay,03/04/2026", "3 April 2026 or 4 March 2026", {"date_order": "mdy"}, "2026-03-04"),
        ("Description;Depth (m)\nClay;1,250", "could be 1250 or 1.250", {"decimal_mark": "comma"}, "1.250"),
        ("Description,Mass\nClay,2500", "It has no unit", {"mass_unit": "g"}, "2.500"),
        ("Stuff,Depth (m)\nClay,1", "is known as “Description”", {"description_column": "A"}, "Clay"),
        ("Soil,Soil\nClay,Silt", "Columns A and B could each be", {"description_column": "B"}, "Silt"),
    ],
)
def test_what_is_ambiguous_is_asked(content, asked, answer, expected):
    assert asked in problems(content)[0]
    assert expected in samples(content, **answer)[0]


def test_problems_come_by_row_and_column():
    assert problems("Depth (m),Description,Date\n\n1-2,Clay,2026-02-30\n3,,2027-01-01\n4,Clay, brown,2026-01-01") == [
        "Row 3, column A (Depth (m)): “1-2” is not one number.",
        "Row 3, column C (Date): “2026-02-30” is not a date. Write it as YYYY-MM-DD.",
        "Row 4, column B (Description): Fill this in.",
        "Row 4, column C (Date): 2027-01-01 has not come yet.",
        "Row 5: It has more cells than there are headings. Put quotation marks round any cell that holds “,”.",
    ]
    assert "Some dates have the day first" in problems("Description,Date\nA,17/03/2026\nB,03/17/2026")[0]
    assert read("Description,Colour\nClay,Red").notes == ["These columns are not used: Colour."]


def bomb():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(201 * 1024 * 1024))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"x" * (20 * 1024 * 1024 + 1), "over 20 MB"),
        (lambda: "Description\n" + "Clay\n" * 100_001, "over 100,000 rows"),
        (bomb, "unpacks to over 200 MB"),
        (lambda: FORMS["xlsx"][:900], "damaged or cut short"),
        (lambda: b"\xd0\xcf\x11\xe0rest", "old .xls"),
        (lambda: 'Description\n"Clay\nSand\nSilt\n', "Row 2 has a quotation mark"),
        (lambda: '"GROUP","PROJ"\n', "an AGS file"),
    ],
)
def test_what_cannot_be_read_says_why(make, cause):
    with pytest.raises(Unusable, match=cause):
        read(make())


def loads(content, **answers):
    outcome = read(content, "load-frame", **answers)
    assert outcome.problems == []
    return [[Decimal(value) for value in record.values()] for record in outcome.records]


def test_the_machines_file_is_the_same_test_and_says_what_was_converted():
    machine = (FILES / "load-frame-machine.csv").read_bytes()
    plain = [[Decimal(cell) for cell in line.split(",")] for line in (FILES / "load-frame.csv").read_text().split()[4:]]
    assert loads(machine) == plain
    assert read(machine, "load-frame").notes[1:] == [
        "Load was converted from kN to N.",
        "Deformation began at 12.50 mm, which was taken as zero.",
        "Load was negative in compression, and was made positive.",
    ]


def test_inches_pounds_and_a_clock():
    content = "Time,Extension (in),Force [lbf]\n10:00:00,0,0\n10:01:30,-0.1,100"
    assert loads(content)[1] == [90, Decimal("2.54"), Decimal("444.822162")]


def test_a_load_with_no_unit_and_a_record_that_begins_under_load_are_asked_about():
    assert "It has no unit" in problems("Deformation (mm),Load\n0,0\n1,5", "load-frame")[0]
    late = "Deformation (mm),Load (N)\n0.3,600\n0.6,1400"
    assert "already under load" in problems(late, "load-frame")[0]
    assert loads(late, deformation_start="zero")[0] == [Decimal("0.3"), 600]


def test_the_command_needs_no_lab(tmp_path):
    done = subgrade("import", "samples", str(FILES / "samples.csv"), "--dry-run", folder=tmp_path / "none")
    assert [sample["client_reference"] for sample in json.loads(done.stdout)] == ["007", "008", "012", "013"]
    asked = subgrade("import", "load-frame", "-", "--dry-run", folder=tmp_path / "none", stdin=b"Disp (mm),Load\n0,0")
    assert (asked.returncode, b"--set load_unit=N|kN" in asked.stderr) == (1, True)
    assert not (tmp_path / "none").exists()


def test_what_is_in_brackets_is_never_dropped_in_silence():
    assert "“(surface)” is not one number" in problems("Ref,Depth (m),Description\n001,(surface),Topsoil\n2,1,Clay")[0]
    assert "“cm” and “m”" in problems("Depth (cm),Description\nm,\n15,Clay")[0]
    assert read("Date (tested),Description\n2026-01-01,Clay").notes == ["These columns are not used: Date (tested)."]


def test_a_clock_that_passes_midnight_and_a_spreadsheets_residue():
    assert [row[0] for row in loads("Time,Disp (mm),Load (N)\n23:59:59,0,0\n00:00:01,1,50")] == [0, 2]
    assert samples("Depth (m),Description\n5.551115123125783E-17,Clay")[0][1] == "0"


def test_a_workbooks_formats_merged_cells_and_unsaved_formulas():
    book, saved = Workbook(), io.BytesIO()
    for row in (["Ref", "Station", "Description", "Depth (m)"], [7, 1250, "Clay", "=1+1"], [8, None, "Sand"]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["B2"].number_format = '"S-"000', "0+00"
    book.active.merge_cells("B2:B3")
    book.save(saved)
    outcome = read(saved.getvalue())
    assert (outcome.records[0]["client_reference"], outcome.records[0]["location"]) == ("S-007", "12+50")
    assert [note[:19] for note in outcome.notes] == ["Cells such as B2:B3", "Some formulas have "]
