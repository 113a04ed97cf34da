"""A mold's mass is brought from its last signed test, or compared with it."""

import pytest

from core.records.refusals import WrongState
from core.worksheets import signoff
from core.worksheets.services import save_readings
from equipment.services import record_upkeep
from tests.chain import open_case, under_review
from tests.lab import days_ago
from tests.worksheets import readings_of
from tests_app.impact.forecast import Forecaster
from tests_app.impact.services import decide


def doubts(test):
    return [finding for finding in test.as_stored().answer.suspects if finding.field == "mold_mass"]


def test_a_slip_in_the_molds_mass_is_known_before_any_point(lab):
    assert doubts(lab.draft(mold_mass="4418")) == []
    signed = lab.approved()
    (doubt,) = doubts(lab.draft(mold_mass="4418", points=None))
    assert f"M-01 weighed 4218 g in {signed}" in doubt.statement


def test_ordinary_weighings_are_not_doubted(lab):
    lab.approved()
    lab.submitted(mold_mass="4230")
    for changes in ({"mold_mass": "4213"}, {"mold_mass": "0"}, {"mold_mass": "6150", "base_plate": True}):
        assert doubts(lab.draft(points=None, **changes)) == []


def test_the_mass_is_compared_across_units_and_not_with_the_revision_being_amended(lab):
    signed = lab.approved()
    amendment = lab.edit(signoff.amend(lab.tech, signed, "The mold's mass was miscopied"), mold_mass="4235")
    assert doubts(amendment) == []
    draft = lab.draft(points=None)
    for typed, count in (("9.30", 0), ("9.03", 1)):
        draft = save_readings(lab.tech, draft, draft.version, draft.readings | {"mold_mass": typed}, {"mass": "lb"})
        assert len(doubts(draft)) == count


def test_a_suspect_point_is_not_marked_on_the_report(lab):
    points = readings_of("d698-lean-clay")["points"]
    points[2]["mold_and_specimen"] = "6048"
    test = lab.sign_off(lab.draft(points=points), "As found")
    assert test.as_stored().answer.suspects
    assert "Check point" not in lab.report_text(test)


def maximum(test):
    return test.answer["results"]["max_dry_unit_weight"]["value"]


def test_a_mold_brings_its_last_mass_and_the_report_says_so(lab):
    assert "mold_mass" in [finding.field for finding in lab.draft(mold_mass=None).as_stored().answer.errors]
    weighed = lab.approved()
    second = lab.approved(mold_mass=None)
    third = lab.approved(mold_mass=None)
    assert (maximum(second), maximum(third)) == ("109.6", "109.6")
    assert f"Mass of M-01 As weighed for {weighed}" in lab.report_text(third)


def test_a_mass_that_was_brought_stays_whatever_is_signed_later(lab):
    lab.approved()
    draft = lab.draft(mold_mass=None)
    waiting = lab.submitted(mold_mass=None)
    signed = lab.approved(mold_mass=None)
    lab.approved(mold_mass="4212")
    amendment = signoff.amend(lab.tech, signed, "A remark")
    signoff.sign(lab.supervisor, waiting, waiting.version)
    for test in (lab.edit(draft, remarks="Wet"), waiting, amendment):
        assert test.as_stored().supplied["mold_mass"] == "4218"
    assert lab.draft(mold_mass=None).as_stored().supplied["mold_mass"] == "4212"


def test_no_mass_is_brought_from_another_way_of_weighing_or_from_before_a_repair(lab):
    lab.approved(tested_on=str(days_ago(5)))
    assert "mold_mass" not in lab.draft(mold_mass=None, base_plate=True).as_stored().supplied
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(2), "Welded")
    assert "mold_mass" not in lab.draft(mold_mass=None).as_stored().supplied


def test_the_page_offers_the_mass_in_the_sheets_own_unit(lab):
    lab.approved()
    draft = lab.draft(mold_mass=None, points=None)
    draft = save_readings(lab.tech, draft, draft.version, None, {"mass": "lb"})
    live = lab.browser(lab.tech).get(draft.get_absolute_url()).context["state"]["live"]
    # 4218 g / 453.59237
    assert (live["offered"], live["texts"]["unit:mold_mass"]) == ({"mold_mass": "9.2991"}, "lb")
    assert "mold_mass" not in live["supplied"]


def brought(lab):
    return lab.draft(mold_mass=None).as_stored().supplied.get("mold_mass")


def test_a_mass_from_a_balance_is_brought_as_a_number(lab):
    lab.approved(mold_mass="S S     4.218 kg")
    assert brought(lab) == "4218"


def test_the_mass_of_a_withdrawn_test_is_not_handed_on_by_one_that_took_it(lab):
    lab.approved(mold_mass="4212")
    weighed = lab.approved()
    lab.approved(mold_mass=None)
    signoff.withdraw(lab.supervisor, weighed, "The mold was dirty")
    assert brought(lab) == "4212"


def test_a_corrected_mass_is_not_doubted_for_a_test_that_took_the_wrong_one(lab):
    weighed = lab.approved(tested_on=str(days_ago(5)))
    lab.approved(mold_mass=None)
    amendment = lab.edit(signoff.amend(lab.tech, weighed, "The mold's mass was miscopied"), mold_mass="4235")
    assert doubts(amendment) == []
    lab.sign_off(amendment)
    assert brought(lab) == "4235"


def test_amending_an_old_test_does_not_bring_its_mass_back(lab):
    old = lab.approved(tested_on=str(days_ago(5)))
    lab.approved(mold_mass="4212")
    lab.sign_off(lab.edit(signoff.amend(lab.tech, old, "A remark"), remarks="Wet"))
    assert brought(lab) == "4212"


def test_correcting_the_mass_where_it_was_weighed_puts_those_that_took_it_under_review(lab):
    weighed = lab.approved()
    took_it = lab.approved(mold_mass=None)
    lab.approved()
    second = lab.sign_off(lab.edit(signoff.amend(lab.tech, weighed, "A remark"), remarks="Tidier"))
    assert under_review() == []
    third = lab.sign_off(lab.edit(signoff.amend(lab.tech, second, "Miscopied"), mold_mass="4210"))
    assert under_review() == [took_it.label]
    # 8 g more in 943.6 cm³, at 16.8 % of water, is 0.45 lbf/ft³ more than 109.57.
    case = open_case(took_it)
    assert Forecaster(case.review).as_json(case)["shifts"][0]["would_be"]["value"] == "110.0"
    decide(lab.supervisor, "amend", [case.pk], "The mold's mass was miscopied")
    amended = lab.sign_off(took_it.successor.record)
    assert (maximum(amended), under_review()) == ("110.0", [])
    waiting = signoff.submit(lab.tech, signoff.amend(lab.tech, amended, "A remark"))
    signoff.withdraw(lab.supervisor, third, "The wrong mold")
    assert under_review() == [amended.label]
    with pytest.raises(WrongState, match="no longer as it was submitted"):
        signoff.sign(lab.supervisor, waiting, waiting.version)
