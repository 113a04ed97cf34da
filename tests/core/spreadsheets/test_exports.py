import csv
import io

import pytest
from openpyxl import load_workbook

from equipment.containers.services import register_list
from labsite.exports import LISTS
from tests.lab import days_ago


def as_csv(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def as_cells(response):
    headings, *rows = load_workbook(io.BytesIO(response.getvalue())).active.iter_rows()
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=False)} for row in rows]


def test_every_list_exports_by_page_and_by_api(lab):
    lab.approved()
    lab.submitted()
    register_list(lab.tech, "A1 21.34")
    lab.edit(lab.study().tests.first(), molded_on=str(days_ago(1)))
    lab.calibrate_mold(lab.mold, days_ago(0), "mold-deformed")
    api = lab.api(lab.manager)
    for name in LISTS.keys() - {"failures"}:
        rows = as_csv(api.get(f"/api/v1/exports/{name}/?export=csv"))
        assert len(rows) == len(as_cells(api.get(f"/api/v1/exports/{name}/"))) > 0, name


@pytest.mark.parametrize("text", ["=1+1", "+44 clay", "-cmd", "@SUM(A1)"])
def test_text_stays_text_and_numbers_stay_numbers(lab, text):
    lab.sample(description=text, client_reference="007", depth="0.50")
    lab.sample(location="Elsewhere")
    browser = lab.browser(lab.viewer)
    (row,) = as_csv(browser.get("/samples/?export=csv&search=007"))
    assert (row["Description"], row["Depth (m)"]) == (f"'{text}", "0.50")
    (cells,) = as_cells(browser.get("/samples/?export=xlsx&search=007"))
    assert (cells["Description"].value, cells["Description"].data_type) == (text, "s")
    assert (cells["Client reference"].value, cells["Depth (m)"].value, cells["Depth (m)"].number_format) == (
        "007",
        0.5,
        "0.00",
    )


def test_the_spreadsheet_has_the_reports_digits(lab):
    lab.approved()
    (row,) = as_csv(lab.browser(lab.viewer).get("/tests/?export=csv"))
    assert row["Standard Proctor: Maximum dry unit weight (lbf/ft³)"] == "109.6"


def test_an_export_shows_no_more_than_its_list(lab):
    lab.issued(lab.approved())
    client, viewer = lab.api(lab.client), lab.api(lab.viewer)
    assert len(as_csv(client.get("/api/v1/exports/reports/?export=csv"))) == 1
    assert {client.get(f"/api/v1/exports/{name}/").status_code for name in LISTS if name != "reports"} == {403}
    assert viewer.get("/api/v1/exports/people/").status_code == 403
    assert viewer.get("/api/v1/exports/samples/?status=lost").status_code == 400
