"""Advice and suspect readings reach the lab, and only statements reach the client."""

import io
import json
import re
from decimal import Decimal

import pytest
from pypdf import PdfReader

from core.audit.verification import signed_record_faults
from core.models import Event, Worksheet
from core.records.digests import digest
from core.records.refusals import WrongState
from core.worksheets import signoff
from core.worksheets.suspects import as_suspect, suspects_of
from reports.services import preview_pdf, stored_pdf
from standards.answer import SUSPECT, Finding
from tests.lab import PASSWORD, markup, pdf_pages
from tests_app.models import LabTest

DOUBT = Finding.of("note", SUSPECT, "points.2", "Point 3 lies far below the others.", "Weigh it again.")
NOTE = Finding.of("note", "cold-room", "", "The room was cold.", "Shut the window.")
DEVIATION = Finding.of("deviation", "short-wait", "", "The wait was short.", "Wait longer.")


@pytest.fixture
def found(monkeypatch):
    """The findings that every test is given besides its own."""
    findings = []
    judge = LabTest.judge

    def judge_with_more(test, evaluation, sheet):
        judge(test, evaluation, sheet)
        evaluation.answer.findings += findings

    monkeypatch.setattr(LabTest, "judge", judge_with_more)
    return findings


def keys(test):
    return [suspect.key for suspect in suspects_of(test)]


def confirmed(lab, reason=""):
    test = lab.draft()
    return signoff.submit(lab.tech, test, reason, confirmed=keys(test))


def ticks(page):
    return re.findall(r'type="checkbox" name="(\w+)"', markup(page))


def signers_pages(lab, test):
    browser = lab.browser(lab.supervisor)
    address = test.get_absolute_url()
    batch = f"/review/sign/?record={test.pk}:{test.version}"
    return [markup(browser.get(each)) for each in (address, f"{address}approve/", batch, "/review/")]


def test_a_report_and_its_data_have_statements_only(lab, found):
    found += [DOUBT, NOTE, DEVIATION]
    test = confirmed(lab, "The client was waiting")
    preview = " ".join(pdf_pages(preview_pdf(test)))
    test = signoff.approve(lab.supervisor, test, PASSWORD)
    pdf = stored_pdf(lab.issued(test))
    data = PdfReader(io.BytesIO(pdf)).attachments["data.json"][0].decode()
    for text in (preview, " ".join(pdf_pages(pdf)), data):
        assert NOTE.statement in text
        assert DEVIATION.statement in text
        for private in (NOTE.advice, DEVIATION.advice, DOUBT.statement, DOUBT.advice, SUSPECT):
            assert private not in text
    assert digest(json.loads(data)["signed"]) == test.signature.content_hash


def test_how_a_number_was_typed_is_shown_to_the_signer_and_not_printed(lab):
    test = lab.submitted(mold_mass="4,218")
    assert all("was read as 4218 g" in page for page in signers_pages(lab, test))
    assert "was read as" not in " ".join(pdf_pages(preview_pdf(test)))


def test_a_sample_note_prints_without_its_advice(lab):
    test = lab.draft(lab.sample(mass=Decimal(1)))
    assert "Ask the client for more." in markup(lab.browser(lab.tech).get(f"{test.get_absolute_url()}submit/"))
    printed = " ".join(pdf_pages(preview_pdf(test)))
    assert "The sample has 1" in printed
    assert "Ask the client" not in printed


def test_the_signer_sees_all_that_prints_and_who_confirmed_what(lab, found):
    found += [DOUBT, NOTE, DEVIATION]
    test = confirmed(lab, "The client was waiting")
    tare = test.readings["points"][2]["tare"]
    for page in signers_pages(lab, test):
        suspects, printed = page.split("Suspect readings")[1].split("Printed on the report")
        assert DOUBT.statement in suspects
        assert f"{tare} g" in suspects
        assert re.search(r"Confirmed against the bench by The tech, \d+ \w+ \d{4} \d\d:\d\d", suspects)
        assert all(text in printed for text in (NOTE.statement, DEVIATION.statement, "The client was waiting"))
        assert "Not confirmed" not in page


def test_the_form_needs_a_tick_for_each_suspect_as_it_was_seen(lab, found):
    found += [DOUBT, DOUBT.model_copy(update={"field": "mold_mass"})]
    test = lab.draft()
    browser = lab.browser(lab.tech)
    address = f"{test.get_absolute_url()}submit/"
    first, second = ticks(browser.get(address))
    assert "tick this, or correct it" in browser.post(address, {"version": test.version, first: "on"}).text

    found[0] = Finding.of("note", SUSPECT, "points.2", "Point 3 lies far above the others.")
    page = browser.post(address, {"version": test.version, first: "on", second: "on"})
    assert page.text.count("tick this, or correct it") == 1
    assert browser.post(address, {"version": test.version} | dict.fromkeys(ticks(page), "on")).status_code == 302
    test.refresh_from_db()
    assert [suspect.confirmation.by for suspect in suspects_of(test)] == [lab.tech.pk] * 2


def test_the_api_submits_without_confirmation_and_the_signer_is_told(lab, found):
    found.append(DOUBT)
    test = lab.draft()
    reply = lab.api(lab.tech).post(f"/api/v1/tests/{test.pk}/submit/", {}, format="json").json()
    assert (reply["status"], reply["suspects"][0]["confirmation"]) == ("submitted", None)
    test.refresh_from_db()
    assert all("Not confirmed." in page for page in signers_pages(lab, test))
    assert "Suspect reading, not confirmed" in lab.browser(lab.supervisor).get("/").text
    assert signoff.approve(lab.supervisor, test, PASSWORD).status == "approved"


def test_the_api_confirms_only_the_readings_that_were_seen(lab, found):
    found.append(DOUBT)
    test = lab.draft()
    api = lab.api(lab.tech)
    address = f"/api/v1/tests/{test.pk}/"
    old = api.get(address).json()["suspects"][0]["key"]
    lab.edit(test, mold_mass="4219")
    assert api.post(f"{address}submit/", {"confirmed": [old]}, format="json").status_code == 400
    new = api.get(address).json()["suspects"][0]["key"]
    reply = api.post(f"{address}submit/", {"confirmed": [new]}, format="json").json()
    assert reply["suspects"][0]["confirmation"]["by_name"] == "The tech"


@pytest.mark.parametrize(("step", "by"), [(signoff.recall, "tech"), (signoff.send_back, "supervisor")])
def test_going_back_to_draft_clears_confirmations_and_history_keeps_them(lab, found, step, by):
    found.append(DOUBT)
    test = step(getattr(lab, by), confirmed(lab), "Another look")
    assert Event.objects.latest("id").changes[1]["before"] == "confirmed by The tech"
    event = Event.objects.get(action="suspect-confirmed")
    assert (event.actor, event.reason) == (lab.tech, DOUBT.statement)
    assert f"{test.readings['points'][2]['tare']} g" in [change["after"] for change in event.changes]
    assert suspects_of(signoff.submit(lab.tech, test))[0].confirmation is None


def test_an_amendment_is_confirmed_afresh(lab, found):
    found.append(DOUBT)
    test = signoff.approve(lab.supervisor, confirmed(lab), PASSWORD)
    assert suspects_of(signoff.amend(lab.tech, test, "A remark"))[0].confirmation is None
    assert list(signed_record_faults()) == []


def test_a_signature_covers_the_confirmations(lab, found):
    found.append(DOUBT)
    test = signoff.approve(lab.supervisor, confirmed(lab), PASSWORD)
    Worksheet.objects.filter(pk=test.pk).update(suspects=[])
    assert list(signed_record_faults()) == [f"{test} was altered after it was signed."]


@pytest.mark.parametrize("finding", [DOUBT, DEVIATION])
def test_a_new_suspect_or_deviation_stops_the_signature(lab, found, finding):
    test = lab.submitted()
    found.append(finding)
    with pytest.raises(WrongState, match=finding.statement):
        signoff.approve(lab.supervisor, test, PASSWORD)


def test_any_other_change_in_the_checks_is_shown_and_kept(lab, found):
    found += [DOUBT, DEVIATION]
    test = confirmed(lab, "The client was waiting")
    found[:] = [NOTE, Finding.of("deviation", DEVIATION.code, "", "The wait was very short.")]
    changes = {"New": NOTE.statement, "Now reads": "The wait was very short.", "No longer found": DOUBT.statement}
    for page in signers_pages(lab, test)[:3]:
        assert all(f"<b>{kind}</b> {statement}" in page for kind, statement in changes.items())
    signoff.approve(lab.supervisor, test, PASSWORD)
    logged = Event.objects.get(action="approved", subject_type="test").changes[1:]
    assert {change["label"]: change["after"] for change in logged} == changes


@pytest.mark.parametrize(
    ("method", "readings", "field", "texts"),
    [
        ("d698-00a", {"mold_mass": "4418"}, "mold_mass", ["4418 g"]),
        ("d698-00a", {"points": [{"tare": "1"}] + [{"tare": "2"}] * 10}, "points.1", ["2 g"]),
        ("rammer-calibration", {"drops": ["304", "340"]}, "drops.1", ["340 mm"]),
        (
            "d5102-09",
            {"specimens": [{"loading": [{"load": "5"}, {"load": "900"}]}]},
            "specimens.0.loading.1",
            ["900 N"],
        ),
    ],
)
def test_a_suspect_quotes_its_own_readings(method, readings, field, texts):
    test = LabTest(method=method, readings=readings)
    suspect = as_suspect(test, DOUBT.model_copy(update={"field": field}))
    assert [reading.text for reading in suspect.readings] == texts
