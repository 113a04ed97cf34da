"""Lists in the order of any column, on pages, in exports and in the API."""

import csv
import io
import re
from html import unescape

import pytest

from core.web.api.paging import Cursor
from core.worksheets import signoff
from equipment.containers.services import add_container
from equipment.services import add_item
from samples.services import edit_details, register_client, register_project
from tests.lab import days_ago
from tests_app.models import LabTest
from tests_app.services import start_test

LISTS = ("samples", "tests", "reports", "projects", "clients", "equipment", "containers", "impact-reviews")
HOLES = [
    ("B-10", "1", "m"),
    ("", "", "m"),
    ("B-2", "10", "m"),
    ("b-11", "", "m"),
    ("B-2", "5", "ft"),
    ("", "3", "m"),
    ("B-2", "", "m"),
    ("B-2", "2", "m"),
    ("", "", "m"),
]
UPWARDS = ["B-2, 5 ft", "B-2, 2 m", "B-2, 10 m", "B-2", "B-10, 1 m", "b-11", "3 m", "", ""]
DOWNWARDS = ["b-11", "B-10, 1 m", "B-2, 10 m", "B-2, 2 m", "B-2, 5 ft", "B-2", "3 m", "", ""]


@pytest.fixture
def short_pages(monkeypatch):
    monkeypatch.setattr(Cursor, "page_size", 2)


@pytest.fixture
def holes(lab):
    return [lab.sample(location=location, depth=depth, depth_unit=unit) for location, depth, unit in HOLES]


def pages(browser, address, link="next_page"):
    """Give each page's context, following a link until there is none."""
    found = []
    while address:
        found.append(browser.get(address).context)
        address = found[-1][link]
    return found


def rows(browser, address):
    return [row for page in pages(browser, address) for row in page["rows"]]


def exported(browser, address):
    return list(csv.DictReader(io.StringIO(browser.get(f"{address}&export=csv").getvalue().decode("utf-8-sig"))))


def from_api(api, address):
    found = []
    while address:
        page = api.get(address).json()
        found += [row["id"] for row in page["results"]]
        address = page["next"]
    return found


@pytest.mark.parametrize(("ordering", "expected"), [("location", UPWARDS), ("-location", DOWNWARDS)])
def test_holes_are_in_natural_order_with_blanks_last(lab, holes, short_pages, ordering, expected):
    browser, address = lab.browser(lab.viewer), f"/samples/?ordering={ordering}"
    listed = rows(browser, address)
    assert [sample.origin for sample in listed] == expected
    assert [row["Number"] for row in exported(browser, address)] == [sample.number for sample in listed]
    assert from_api(lab.api(lab.viewer), f"/api/v1{address}") == [sample.pk for sample in listed]


@pytest.mark.parametrize("ordering", ["location", "-location", "depth", "-depth", "sampled_on", "depth,-location"])
def test_going_back_gives_the_same_pages_among_ties_and_blanks(lab, holes, short_pages, ordering):
    browser = lab.browser(lab.viewer)
    forwards = pages(browser, f"/samples/?ordering={ordering}")
    backwards = pages(browser, forwards[-1]["previous_page"], "previous_page")
    assert [page["rows"] for page in reversed(backwards)] == [page["rows"] for page in forwards[:-1]]
    assert sorted(sample.pk for page in forwards for sample in page["rows"]) == [sample.pk for sample in holes]


def test_every_heading_of_every_list_gives_each_row_once(lab):
    lab.issued(lab.approved())
    LabTest.objects.filter(pk=lab.draft().pk).update(promised_on=days_ago(0), assigned_to=lab.tech)
    lab.calibrate_mold(lab.mold, days_ago(0), "mold-deformed")
    register_project(lab.tech, client=register_client(lab.tech, name="Acme"), name="Levee")
    add_container(lab.tech, number="7", mass="21.30")
    add_container(lab.tech, number="A1", mass="9.5")
    browser, api = lab.browser(lab.viewer), lab.api(lab.viewer)
    for name in LISTS:
        everything = sorted(from_api(api, f"/api/v1/{name}/?page_size=50"))
        sorts = re.findall(r'class="sort" href="[^"]*ordering=(\w+)"', browser.get(f"/{name}/").text)
        half = (len(everything) + 1) // 2
        assert everything, name
        assert len(sorts) >= 3, name
        for sort in sorts:
            paged = from_api(api, f"/api/v1/{name}/?ordering=-{sort}&page_size={half}")
            assert sorted(paged) == everything, (name, sort)
        assert 'aria-sort="ascending"' in browser.get(f"/{name}/?ordering={','.join(sorts)}").text, name


def test_a_heading_keeps_the_filters_and_turns_the_order_round(lab, holes, short_pages):
    browser = lab.browser(lab.viewer)
    second = browser.get("/samples/?status=held&ordering=depth").context["next_page"]
    links = re.findall(r'class="(sort[^"]*)" href="([^"]*)"', unescape(browser.get(second).text))
    assert any(style == "sort ascending" for style, _ in links)
    assert {address for _, address in links if "depth" in address} == {"/samples/?ordering=-depth&status=held"}


def test_a_table_within_another_page_has_plain_headings(lab):
    page = lab.browser(lab.viewer).get(lab.draft().sample.get_absolute_url()).text
    assert '<th scope="col">Result</th>' in page


def test_an_unknown_order_is_said_to_be_ignored(lab, holes):
    page = lab.browser(lab.viewer).get("/samples/?ordering=colour")
    assert page.context["rows"] == holes[::-1]
    assert "The order in the address is not understood" in page.text


def test_results_sort_by_their_value_within_a_method(lab, short_pages):
    sample = lab.sample()
    for headline in ("18.3 %", "", "6.6 %", "104.0 %"):
        LabTest.objects.filter(pk=start_test(lab.tech, sample, "d2216-19").pk).update(headline=headline)
    listed = rows(lab.browser(lab.viewer), "/tests/?ordering=result")
    assert [test.headline for test in listed] == ["6.6 %", "18.3 %", "104.0 %", ""]


def test_samples_sort_by_how_much_of_their_testing_is_signed(lab):
    untested, done, begun = lab.sample(), lab.approved().sample, lab.draft().sample
    assert rows(lab.browser(lab.viewer), "/samples/?ordering=progress") == [begun, done, untested]


def test_tins_and_equipment_sort_by_the_value_of_their_numbers(lab):
    for number, mass in (("B2", "100.0"), ("A10", "21.30"), ("10", "9.5"), ("A9", "30"), ("9", "15")):
        add_container(lab.tech, number=number, mass=mass)
        add_item(lab.tech, kind="mold", number=number)
    browser = lab.browser(lab.viewer)
    natural = ["9", "10", "A9", "A10", "B2"]
    assert [tin.number for tin in rows(browser, "/containers/?ordering=number")] == natural
    assert [each.item.number for each in rows(browser, "/equipment/?ordering=number")] == natural
    assert [tin.mass for tin in rows(browser, "/containers/?ordering=mass")] == ["9.5", "15", "21.30", "30", "100.0"]


def test_unfit_equipment_comes_first_by_its_standing(lab):
    assert lab.mold
    uncalibrated = add_item(lab.tech, kind="mold")
    listed = rows(lab.browser(lab.viewer), "/equipment/?ordering=standing")
    assert (listed[0].item, listed[-1].item) == (uncalibrated, lab.mold)


def test_tests_show_their_hole_and_export_it_as_signed(lab):
    sample = lab.sample(location="B-2", depth="5.0", depth_unit="ft")
    lab.approved(sample=sample)
    signoff.submit(lab.tech, lab.draft(lab.sample(location="B-10", depth="0.50")))
    browser = lab.browser(lab.viewer)
    assert "B-2, 5.0 ft" in browser.get("/tests/").text
    sample.refresh_from_db()
    edit_details(lab.tech, sample, sample.version, location="B-3", depth="2", depth_unit="m")
    found = exported(browser, "/tests/?ordering=location")
    assert [(row["Location"], row["Depth (m)"], row["Depth (ft)"]) for row in found] == [
        ("B-2", "", "5.0"),
        ("B-10", "0.50", ""),
    ]
