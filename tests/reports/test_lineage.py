"""A record's lineage: its graph in the API, and its drawing."""

import re

import pytest

from core.models import Pin, Worksheet
from core.worksheets import signoff
from reports.lineage.drawing import Drawing
from reports.lineage.graph import lineage_of
from reports.models import Report
from tests.lab import markup
from tests.labsite.test_query_counts import count
from tests.tests_app.test_field import DENSE, curve, day  # noqa: F401

DOUBT = [{"review": 1, "review_number": "IR-1", "cause": "The mold failed."}]


@pytest.fixture
def proctor(curve):  # noqa: F811
    return curve


def graph(lab, record, query=""):
    return lab.api(lab.viewer).get(f"/api/v1/{record.noun}s/{record.pk}/lineage/{query}").json()


def links(found):
    labels = {node["key"]: node["label"] for node in found["nodes"]}
    return {(labels[link["source"]], labels[link["dependant"]]) for link in found["links"]}


def report_of(record):
    return record.reports.get().label


def add_dependants(lab, source, how_many):
    first = Worksheet.objects.count()
    made = Worksheet.objects.bulk_create(
        Worksheet(kind="test", method="d698-00a", number=f"X-{first + n}", status="approved", author=lab.tech)
        for n in range(how_many)
    )
    Pin.objects.bulk_create(Pin(worksheet=each, source=source) for each in made)
    return made


def test_it_runs_from_calibrations_to_reports_from_either_end(lab, proctor):
    sheet = lab.sign_off(day(lab, proctor, DENSE))
    mold = lab.mold.calibrations.get()
    assert links(graph(lab, mold)) == {
        (mold.label, proctor.label),
        (proctor.label, sheet.label),
        *((each.label, report_of(each)) for each in (mold, proctor, sheet)),
    }
    found = graph(lab, sheet.reports.get())
    items = {node["title"] for node in found["nodes"] if node["kind"] == "calibration"}
    assert items == {"Mold M-01", "Rammer R-01", "Balance B-01", "Balance B-02", "Nuclear gauge NG-01"}
    assert {(mold.label, proctor.label), (proctor.label, sheet.label), (sheet.label, report_of(sheet))} < links(found)
    assert links(graph(lab, sheet)) == links(found)


def test_an_amendment_shows_the_work_that_still_uses_the_old_revision(lab, proctor):
    draft = day(lab, proctor, DENSE)
    cancelled = signoff.cancel(lab.tech, day(lab, proctor, DENSE), "Rained off")
    amended = lab.sign_off(signoff.amend(lab.tech, proctor, "Typo"))
    found = graph(lab, amended)
    states = {node["label"]: node["status"] for node in found["nodes"] if node["kind"] == "test"}
    assert states == {proctor.label: "superseded", amended.label: "approved", draft.label: "draft"}
    assert (proctor.label, draft.label) in links(found)
    assert (proctor.label, cancelled.label) in links(graph(lab, cancelled))


def test_a_design_report_rests_on_the_tests_that_it_draws_on(lab):
    tests = [lab.approved(), lab.approved()]
    design = Report.objects.create(kind="mix-design", number="R-9", title="Design", under_review=True)
    design.draws_on.set(tests)
    assert {(test.label, "R-9") for test in tests} < links(graph(lab, design))
    (node,) = [node for node in graph(lab, lab.mold.calibrations.get())["nodes"] if node["label"] == "R-9"]
    assert (node["title"], node["status"], node["under_review"]) == ("Design report", "current", True)


def test_many_dependants_are_paged_with_the_doubted_first_and_take_no_more_queries(lab, proctor):
    mold = lab.mold.calibrations.get()
    address = f"/calibrations/{mold.pk}/lineage/"
    browser = lab.browser(lab.viewer)
    (doubted,) = add_dependants(lab, proctor, 1)
    Worksheet.objects.filter(pk=doubted.pk).update(doubts=DOUBT)
    others = add_dependants(lab, mold, 10)
    for_few = count(browser.get, f"{address}?card")
    others += add_dependants(lab, mold, 100)
    assert count(browser.get, f"{address}?card") == for_few
    pages = [graph(lab, mold, f"?page={page}") for page in (1, 2, 3)]
    # The first page has 50, and the Proctor that leads to the doubted one.
    assert (pages[0]["dependants"], pages[0]["more"], pages[0]["more_under_review"]) == (112, 61, 0)
    assert {(mold.label, proctor.label), (proctor.label, doubted.label)} < links(pages[0])
    assert pages[0]["next"].endswith(f"/api/v1{address}?page=2")
    assert (pages[1]["more_under_review"], pages[2]["next"]) == (1, None)
    assert {node["label"] for page in pages for node in page["nodes"]} > {each.label for each in others}
    card = markup(browser.get(f"{address}?card"))
    assert "103 more records rest on this one" in card
    assert "Under review" in card


def test_each_box_has_a_cell_of_its_own_to_the_right_of_its_sources(lab, proctor):
    for _ in range(2):
        lab.sign_off(day(lab, proctor, DENSE))
    drawing = Drawing(lineage_of(proctor))
    places = [place for column in drawing.columns for place in column]
    assert drawing.headings == [("Calibrations", 1), ("Tests", 2), ("Reports", 1)]
    assert len({(place.column, place.row) for place in places}) == len(places) == 4 + 3 + 3
    assert all(place.row == place.sources[0].row for place in drawing.columns[-1])
    assert all(source.column < place.column for place in places for source in place.sources)


def test_the_drawing_says_in_words_what_it_shows(lab, proctor):
    sheet = lab.sign_off(day(lab, proctor, DENSE))
    signoff.withdraw(lab.supervisor, proctor, "Wrong bag")
    browser = lab.browser(lab.viewer)
    assert f"/tests/{sheet.pk}/lineage/?card" in browser.get(sheet.get_absolute_url()).text
    page = markup(browser.get(f"/tests/{sheet.pk}/lineage/"))
    boxes = dict(re.findall(r'href="(\S+)" data-box(.*?)</li>', page))
    assert "Withdrawn" in boxes[proctor.get_absolute_url()]
    assert proctor.label in boxes[sheet.get_absolute_url()].partition("Rests on")[2]
    assert [address for address, text in boxes.items() if "This record" in text] == [sheet.get_absolute_url()]


def test_a_client_is_not_shown_it_and_a_bad_address_is_refused(lab):
    test = lab.approved()
    report = lab.issued(test)
    assert "lineage" not in lab.browser(lab.client).get(report.get_absolute_url()).text.lower()
    assert lab.api(lab.client).get(f"/api/v1/reports/{report.pk}/lineage/").status_code == 403
    browser = lab.browser(lab.viewer)
    assert browser.get(f"/calibrations/{test.pk}/lineage/").status_code == 404
    assert browser.get(f"/tests/{test.pk}/lineage/?page=x").status_code == 404
    assert browser.get(f"/api/v1/tests/{test.pk}/lineage/?page=0").status_code == 400
