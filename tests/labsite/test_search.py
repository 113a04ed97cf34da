import re
from base64 import b64encode
from urllib.parse import urlencode

import pytest
from django.db import connection

from core import jobs
from core.search import index as search_index
from core.search import newest_first
from core.worksheets import signoff
from equipment.models import Item
from equipment.services import add_item, edit_item
from samples.models import Sample
from samples.services import checked_sample, edit_details, register_checked, register_sample
from tests_app.services import move_test


def found(lab, kind, text="", **filters):
    reply = lab.browser(lab.viewer).get(f"/api/v1/{kind}/", {"search": text, "page_size": 500, **filters})
    return [row["id"] for row in reply.json()["results"]]


def test_search_goes_straight_to_a_number_and_lists_words(lab):
    test, browser = lab.draft(), lab.browser(lab.viewer)
    for record in (test, test.sample, lab.mold, lab.project, lab.mold.calibrations.get()):
        assert browser.get("/search/", {"q": record.number.lower()}).url == record.get_absolute_url()
    assert test.sample.number in browser.get("/search/", {"q": "clay brown"}).text


@pytest.mark.parametrize(
    "text", ["mÜller", "MULLER", "grube öl", "strasse", "ülle", 'b"7', "5%_", "глин", "ли", "7", "mu", "42", "lodz"]
)
def test_any_part_of_a_word_finds_it_whatever_its_case_and_accents(lab, text):
    register_sample(lab.tech, project=lab.project, description="Sand of 50 mm")
    sample = register_sample(
        lab.tech, project=lab.project, description='Müller Ölgrube, Straße B"7, 5%_ Глина X-0042 Łódź'
    )
    assert sample.pk in found(lab, "samples", text)
    assert found(lab, "samples", f"{text} ölgrube") == [sample.pk]


@pytest.mark.parametrize("text", ["abcd", "abc absent", "a%d", "cd", "abc*", "NOT", '"', "´"])
def test_letters_that_are_only_near_each_other_and_query_syntax_find_nothing(lab, text):
    register_sample(lab.tech, project=lab.project, description="abc bcd")
    assert found(lab, "samples", text) == []


def test_words_follow_edits_and_moves(lab):
    signed, draft = lab.approved(), lab.draft()
    report = signed.reports.get()
    assert found(lab, "reports", signed.sample.number) == found(lab, "reports", signed.number) == [report.pk]

    edit_details(lab.tech, signed.sample, signed.sample.version, description="Peat")
    assert (found(lab, "samples", "peat"), found(lab, "tests", "peat")) == ([signed.sample_id], [signed.pk])
    move_test(lab.tech, draft, Sample.objects.get(pk=signed.sample_id), "Wrong bag")
    amendment = signoff.amend(lab.tech, signed, "Typo")
    assert found(lab, "tests", "peat") == [amendment.pk, draft.pk, signed.pk]

    old_name = lab.project.name
    edit_details(lab.tech, lab.project, lab.project.version, name="Quayside")
    edit_details(lab.tech, lab.project.client, lab.project.client.version, name="Harbourmaster")
    jobs.run_due()
    assert found(lab, "projects", "quayside harbourm") == [lab.project.pk]
    assert found(lab, "reports", "quayside") == [report.pk]
    assert len(found(lab, "tests", "quayside")) == 3
    assert found(lab, "samples", old_name) == []


def test_a_client_finds_a_report_by_its_own_reference(lab):
    test = lab.sign_off(lab.draft(sample=lab.sample(client_reference="K-0815", location="TP-9")))
    report, browser = lab.issued(test), lab.browser(lab.client)
    assert "K-0815 · TP-9" in browser.get("/search/", {"q": "k-0815 tp-9"}).text
    assert "K-0815 · TP-9" in browser.get(report.get_absolute_url()).text


def test_more_hits_than_are_named_one_by_one_are_all_found_and_paged(lab):
    kinds = ["Loess"] * (newest_first.FEW + 20) + ["Chalk"] * 5
    made = register_checked(lab.tech, [checked_sample(project=lab.project, description=kind) for kind in kinds])
    loess = [sample for sample in reversed(made) if sample.description == "Loess"]
    assert found(lab, "samples", "loess", status="held") == [sample.pk for sample in loess]

    browser, address, seen = lab.browser(lab.viewer), "/samples/?search=loess", []
    while address:
        page = browser.get(address)
        seen += re.findall(r"S-[0-9]{2}-[0-9]{4}", page.text)
        address = page.context["next_page"]
    assert seen == [sample.number for sample in loess]
    assert browser.get(page.context["previous_page"]).context["rows"] == loess[250:300]


@pytest.mark.parametrize("place", ["x", "null", '["a"]', '["a", "x"]', '["\\u0000", "1"]', "[1, 2]"])
def test_a_cursor_that_we_did_not_give_is_not_found(lab, place):
    cursor = b64encode(urlencode({"p": place}).encode()).decode()
    assert lab.browser(lab.viewer).get("/clients/", {"cursor": cursor}).status_code == 404


def test_pages_are_the_same_forwards_and_backwards_among_ties(lab):
    for kind in ["balance"] * 45 + ["mold"] * 20 + ["pycnometer"] * 45:
        add_item(lab.tech, kind=kind)
    browser = lab.browser(lab.viewer)

    def walk(address, way):
        while address:
            page = browser.get(address).context
            yield address, [standing.item for standing in page["rows"]]
            address = page[way]

    forwards = list(walk("/equipment/", "next_page"))
    assert [item for _, items in forwards for item in items] == list(Item.objects.order_by("kind", "number"))
    assert [items for _, items in walk(forwards[-1][0], "previous_page")] == [items for _, items in forwards[::-1]]


def test_equipment_is_found_as_samples_are(lab):
    item = add_item(lab.tech, kind="oven", maker="Müller")
    edit_item(lab.tech, item, item.version, place="Öfen")
    assert found(lab, "equipment", "MULLER ofen") == [item.pk]


@pytest.mark.parametrize("few", [1, 300])
def test_filters_give_the_same_rows_whether_few_match_or_many(lab, monkeypatch, few):
    monkeypatch.setattr(newest_first, "FEW", few)
    first, draft, second = lab.approved(), lab.draft(), lab.approved()
    assert found(lab, "tests", status="approved") == [second.pk, first.pk]
    assert found(lab, "tests", status="draft", method="d698-00a", author=lab.tech.pk) == [draft.pk]
    assert found(lab, "tests", equipment=lab.mold.pk) == [second.pk, draft.pk, first.pk]
    assert found(lab, "tests", method="d854-02") == found(lab, "tests", author=lab.viewer.pk) == []


def test_an_index_that_lost_its_triggers_is_built_again(lab):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite drops triggers")
    with connection.cursor() as cursor:
        cursor.execute("DROP TRIGGER samples_sample_words_insert")
    sample = register_sample(lab.tech, project=lab.project, description="Loess")
    assert found(lab, "samples", "loess") == []
    search_index.install()
    assert found(lab, "samples", "loess") == [sample.pk]
