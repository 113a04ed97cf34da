"""A tin's number brings its tare, and finds the draft that holds it."""

import pytest

from core.models import Event
from core.records.refusals import WrongState
from core.worksheets import signoff
from equipment.containers.models import Container
from equipment.containers.services import correct_container, edit_container, register_list
from tests.chain import Chain, open_case, under_review
from tests.lab import PASSWORD, days_ago
from tests.worksheets import readings_of
from tests_app.impact.forecast import Forecaster
from tests_app.impact.services import decide
from tests_app.services import start_test

# 100 × (145.0 − 120.0) / (120.0 − 20.00) is 25.0 %.
WET = {"tin": "A1", "tare_and_wet": "145.0"}
DRY = WET | {"tare_and_dry": "120.0"}


@pytest.fixture
def tin(lab):
    assert lab.mold
    register_list(lab.tech, "A1 20.00\nA2 21.34\nPan 7 512.4")
    return Container.objects.get(number="A1")


def water(lab, *specimens):
    setup = {"tested_on": str(days_ago(0)), "procedure": "B", "largest_particle": "no10", "balance": "B-02"}
    return start_test(lab.tech, lab.sample(), "d2216-19", {**setup, "specimens": list(specimens)})


def result(test):
    test.refresh_from_db()
    return test.answer["results"]["water_content"]["value"]


def found(test):
    return [(finding["code"], finding["field"]) for finding in test.answer["findings"]]


@pytest.mark.parametrize("number", ["A1", "a1", " A 1 "])
def test_a_registered_tin_brings_its_tare(lab, tin, number):
    test = water(lab, DRY | {"tin": number})
    assert (result(test), found(test)) == ("25.0", [])
    assert test.as_stored().supplied == {"specimens.0.tare": "20.00"}


def test_the_report_prints_the_tare_and_the_tin(lab, tin):
    text = lab.report_text(lab.sign_off(water(lab, DRY)))
    assert ("A1" in text, "20.00" in text) == (True, True)


def test_a_typed_tare_wins_and_is_queried_if_it_differs(lab, tin):
    test = water(lab, DRY | {"tare": "22.0"})
    # 100 × 25.0 / 98.0
    assert (result(test), found(test)) == ("25.5", [("suspect-reading", "specimens.0.tare")])
    assert "A1 has 20.00 g in the register" in test.answer["findings"][0]["message"]


@pytest.mark.parametrize(("number", "tare"), [("A1", "20"), ("A1", "20.01"), ("A2", "21.3"), ("A2", "21.4")])
def test_the_last_digit_of_a_balance_is_no_difference(lab, tin, number, tare):
    assert found(water(lab, DRY | {"tin": number, "tare": tare})) == []


def test_a_number_that_is_not_registered_or_is_retired_is_plain_text(lab, tin):
    edit_container(lab.tech, tin, tin.version, is_retired=True)
    for number in ("A1", "Z9"):
        water(lab, WET | {"tin": number, "tare": "30"})
        assert found(water(lab, DRY | {"tin": number, "tare": "30"})) == []
        assert found(water(lab, DRY | {"tin": number})) == [("missing-reading", "specimens.0.tare")]


def test_weighing_a_tin_again_moves_drafts_and_nothing_else(lab, tin):
    signed = lab.sign_off(water(lab, DRY))
    waiting = signoff.submit(lab.tech, water(lab, DRY))
    draft = water(lab, DRY)
    edit_container(lab.tech, tin, tin.version, mass="22.00")
    assert result(draft) == "25.5"
    assert Event.objects.filter(subject_id=draft.pk, action="recalculated").get().reason == "A1 was edited."
    assert result(signoff.approve(lab.supervisor, waiting, PASSWORD)) == "25.0"
    assert (result(signoff.amend(lab.tech, signed, "A remark")), under_review()) == ("25.0", [])


def test_registering_a_tin_does_not_trouble_work_that_was_submitted_before(lab, tin):
    waiting = signoff.submit(lab.tech, water(lab, DRY | {"tin": "B5", "tare": "20"}))
    register_list(lab.tech, "B5 31.2")
    signed = signoff.approve(lab.supervisor, waiting, PASSWORD)
    assert found(signoff.amend(lab.tech, signed, "A remark")) == []


def test_correcting_a_wrong_mass_puts_the_work_that_took_it_under_review(lab, tin):
    signed = lab.sign_off(water(lab, DRY))
    lab.sign_off(water(lab, DRY | {"tare": "20.00"}))
    waiting = signoff.submit(lab.tech, water(lab, DRY))
    correct_container(lab.tech, tin, "22.00", "Miscopied")
    assert under_review() == [signed.label]
    with pytest.raises(WrongState, match="no longer as it was submitted"):
        signoff.approve(lab.supervisor, waiting, PASSWORD)
    case = open_case(signed)
    assert "tin A1" in lab.browser(lab.supervisor).get(case.review.get_absolute_url()).text
    (shift,) = Forecaster(case.review).as_json(case)["shifts"]
    assert (shift["reported"]["value"], shift["would_be"]["value"]) == ("25.0", "25.5")
    decide(lab.supervisor, "amend", [case.pk], "The tare was wrong")
    assert (result(lab.sign_off(signed.successor.record)), under_review()) == ("25.5", [])


def test_a_wrong_tare_in_a_proctor_reaches_its_field_sheet(lab, tin):
    chain = Chain(lab)
    points = readings_of("d698-lean-clay")["points"]
    register_list(lab.tech, f"P1 {points[2]['tare']}")
    points[2] |= {"tin": "P1", "tare": ""}
    proctor = chain.sign(lab.edit(chain.proctor(), points=points))
    assert proctor.answer["results"]["max_dry_unit_weight"]["value"] == "109.6"
    day = chain.sign(chain.field_day(proctor))
    correct_container(lab.tech, Container.objects.get(number="P1"), "100", "Miscopied")
    assert under_review() == [proctor.label, day.label]


def in_use(test):
    return [finding["statement"] for finding in test.answer["findings"] if finding["code"] == "tin-in-use"]


def test_a_tin_that_is_already_in_the_oven_is_noted(lab, tin):
    first = water(lab, WET)
    assert in_use(first) == []
    assert in_use(water(lab, {"tin": "a1"})) == [f"Tin a1 is already in the oven for {first}."]
    assert in_use(water(lab, WET | {"tin": "A2"}, WET | {"tin": "A2"})) == [
        "Tin A2 is also at “Specimen 1, tin number”."
    ]


def test_a_tin_that_has_come_out_or_was_given_up_is_free(lab, tin):
    yesterdays = water(lab, DRY)
    signoff.cancel(lab.tech, water(lab, WET), "Spilt")
    assert in_use(water(lab, WET)) == []
    assert in_use(lab.edit(yesterdays, remarks="Entered late")) == []


def test_searching_for_a_tin_opens_its_empty_dry_mass_box(lab, tin):
    browser = lab.browser(lab.tech)
    test = water(lab, DRY | {"tin": "A2"}, WET)
    assert browser.get("/search/?q=a1").url == f"{test.get_absolute_url()}#specimens.1.tare_and_dry"
    assert test.number in browser.get("/search/?q=A2").text
    other = water(lab, WET)
    assert [number in browser.get("/search/?q=A1").text for number in (test.number, other.number)] == [True, True]


def test_the_list_of_tests_finds_the_draft_that_holds_a_tin(lab, tin):
    lab.sign_off(water(lab, DRY))
    water(lab, WET | {"tin": "A12", "tare": "20"})
    test = water(lab, WET)
    listed = lab.api(lab.viewer).get("/api/v1/tests/?search=a1").json()["results"]
    assert [each["id"] for each in listed] == [test.pk]


def test_a_lime_specimens_tare_from_the_register_is_not_called_a_slip_of_the_keys(lab):
    register_list(lab.tech, "L1 91.2")
    # A tare of 31.2 g would give the 23 % that the tin after curing has.
    molded = {"mass": "1160.0", "tin": "L1", "tare_and_wet": "154.2", "tare_and_dry": "131.2"}
    cured = {"cured_mass": "1159.0", "final_tare": "212.4", "final_tare_and_wet": "1368.1"}
    readings = readings_of("d5102-procedure-b", target_water_content="23.0")
    readings["specimens"][0] |= molded | cured | {"final_tare_and_dry": "1156.0"}
    test = start_test(lab.tech, lab.sample(), "d5102-09", readings, {"length": "in", "force": "lbf"})
    (doubt,) = test.as_stored().answer.suspects
    assert "57.5 % of water as molded" in doubt.statement
    assert "would fit" not in doubt.statement
