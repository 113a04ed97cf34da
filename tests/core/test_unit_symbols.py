"""A lab that prefers pcf and psi sees them on pages and PDFs, and nowhere else."""

import io
import json
import re

import pytest
from django.urls import reverse
from pypdf import PdfReader

from core.documents import unit_symbols
from core.lab.services import edit_lab
from core.models import Lab
from reports.services import stored_pdf
from tests.lab import markup, pdf_pages

LONG = re.compile(r"lbf?/(ft|in\.)(³|²|\\u00b[23])")
REMARK = "The client's own curve gave 111 lbf/ft³ & 95 lbf/in.²"


@pytest.fixture
def prefers(lab):
    edit_lab(lab.manager, Lab.get().version, prefers_pcf_and_psi=True)


def test_nothing_changes_until_the_lab_asks(lab):
    page = lab.browser(lab.tech).get(lab.approved().get_absolute_url()).text
    assert "lbf/ft³" in page
    assert "pcf" not in page


def test_pages_and_the_report_write_pcf_and_stored_text_does_not(lab, prefers):
    test = lab.approved()
    browser = lab.browser(lab.tech)
    for address in (test.get_absolute_url(), test.sample.get_absolute_url(), reverse("test-index")):
        page = browser.get(address).text
        assert "pcf" in page
        assert not LONG.search(page)
    pdf = stored_pdf(lab.issued(test))
    text = " ".join(pdf_pages(pdf))
    assert "Dry unit weight, pcf" in text
    assert not LONG.search(text)
    others = [
        PdfReader(io.BytesIO(pdf)).attachments["data.json"][0].decode(),
        lab.api(lab.tech).get(f"/api/v1/tests/{test.pk}/").text,
        b"".join(browser.get(reverse("test-index"), {"export": "csv"})).decode(),
    ]
    assert all(LONG.search(other) and "pcf" not in other for other in others)


def test_what_people_typed_is_left_as_it_is(lab, prefers):
    test = lab.approved(sample=lab.sample(description="Fill at 95 lbf/ft³"), remarks=REMARK)
    page = markup(lab.browser(lab.tech).get(test.get_absolute_url()))
    assert REMARK.replace("&", "&amp;").replace("'", "&#x27;") in page
    text = lab.report_text(test)
    assert REMARK in text
    for shown in (page, text):
        assert "Fill at 95 lbf/ft³" in shown
        assert f"{test.answer['results']['max_dry_unit_weight']['value']} lbf" not in shown
    assert ">density 5 lbf/ft³<" in lab.browser(lab.tech).get(reverse("search"), {"q": "density 5 lbf/ft³"}).text


def test_the_entry_page_is_answered_in_pcf_and_saves_what_was_typed(lab, prefers):
    test = lab.draft()
    body = {"version": test.version, "save": True, "readings": {**test.readings, "remarks": REMARK}}
    browser = lab.browser(lab.tech)
    live = browser.post(reverse("test-live", args=[test.pk]), body, "application/json").json()["live"]
    assert live["chart"]["y"]["title"] == "Dry unit weight, pcf"
    assert "pcf" in live["html"]["results"]
    assert not LONG.search(json.dumps(live))
    state = re.search(r'id="state" type="application/json">(.*?)</script>', browser.get(test.get_absolute_url()).text)
    assert json.loads(state[1])["readings"]["remarks"] == REMARK


def test_a_picker_shows_psi_and_sends_the_stored_symbol(lab, prefers):
    assert 'value="lbf/in.²" selected>psi<' in markup(lab.browser(lab.tech).get(reverse("project-new")))


@pytest.mark.parametrize(
    ("page", "written"),
    [
        (
            '<input aria-label="Target, lbf/ft³" value="1 lbf/ft³">',
            '<input aria-label="Target, pcf" value="1 lbf/ft³">',
        ),
        ("<textarea>\n1 lbf/ft³</textarea>2 lb/ft³", "<textarea>\n1 lbf/ft³</textarea>2 pcf"),
        ("<p>&lt;b&gt; is 90 lbf/in.².</p>", "<p>&lt;b&gt; is 90 psi.</p>"),
        ("<td>Clay at 95 lbf/ft³ fr…</td><td>95 lbf/ft³</td>", "<td>Clay at 95 lbf/ft³ fr…</td><td>95 pcf</td>"),
    ],
)
def test_only_what_is_for_show_is_rewritten(prefers, page, written):
    with unit_symbols.as_the_lab_prefers():
        unit_symbols.keep_as_typed({"description": "Clay at 95 lbf/ft³ from the north cut"})
        assert unit_symbols.in_html(page) == written
