import pytest

from core.models import Event
from core.records.refusals import Refused, Stale, WrongState
from core.worksheets import signoff
from equipment.services import add_item
from samples.custody import split_sample
from tests.lab import PASSWORD, days_ago
from tests_app.impact.services import close_as_unaffected
from tests_app.intake.services import register_samples
from tests_app.services import move_test


def first_point(test):
    return test.answer["tables"]["points"][0]["dry_unit_weight"]["value"]


def test_changing_the_mold_changes_every_point(lab):
    test = lab.draft(mold_volume="1000")
    assert first_point(test) == "103.5"
    lab.calibrate_mold(add_item(lab.tech, kind="mold"), days_ago(2), "mold-worn")
    test = lab.edit(test, mold="M-02")
    # 1758 / 956.6 / 1.12390 × 62.43 = 102.08
    assert first_point(test) == "102.1"
    assert "956.6 cm³" in lab.report_text(lab.sign_off(test))


def test_the_volume_is_the_one_that_stood_on_the_day_of_the_test(lab):
    lab.calibrate_mold(lab.mold, days_ago(5), "mold-worn")
    assert [first_point(lab.draft(tested_on=str(days_ago(days)))) for days in (6, 5)] == ["103.5", "102.1"]


def test_a_typed_volume_cannot_stand_in_for_a_calibration(lab):
    with pytest.raises(Refused) as refusal:
        lab.submitted(mold=None, mold_volume="943.6")
    assert list(refusal.value.fields) == ["mold"]


def test_a_draft_follows_a_new_calibration(lab):
    test = lab.draft()
    lab.calibrate_mold(lab.mold, days_ago(0), "mold-worn")
    test.refresh_from_db()
    assert first_point(test) == "102.1"


def test_dependants_keep_their_revision_and_are_flagged(lab):
    signed, waiting = lab.approved(), lab.submitted()
    calibration = signoff.withdraw(lab.supervisor, lab.mold.calibrations.get(), "Wrong mold")
    shown = lab.api(lab.viewer).get(f"/api/v1/tests/{signed.pk}/").json()
    assert (shown["outdated_sources"], shown["results"]["max_dry_unit_weight"]["value"]) == ([calibration.pk], "109.6")
    browser = lab.browser(lab.viewer)
    assert "since been withdrawn" in browser.get(signed.get_absolute_url()).text
    assert "Source changed" in browser.get("/tests/").text
    assert signed.number in browser.get(calibration.get_absolute_url()).text
    close_as_unaffected(lab.supervisor, lab.mold.impact_reviews.get(), [waiting.pk], "Checked")
    with pytest.raises(WrongState, match="no longer as it was submitted"):
        signoff.approve(lab.supervisor, waiting, PASSWORD)


def test_moving_a_draft_needs_a_reason_and_shows_in_both_histories(lab):
    test, right = lab.draft(), lab.sample()
    with pytest.raises(Refused, match="Give a reason"):
        move_test(lab.tech, test, right, "")
    assert move_test(lab.tech, test, right, "Bags swapped").sample == right
    told = Event.objects.filter(subject_type="sample", reason="Bags swapped")
    assert {event.subject_id for event in told} == {test.sample_id, right.pk}


def test_a_corrected_calibration_never_changes_a_draft_or_an_amendment_in_silence(lab):
    draft, signed = lab.draft(), lab.approved()
    correction = signoff.amend(lab.tech, lab.mold.calibrations.get(), "Misread")
    lab.sign_off(lab.edit(correction, fillings=[{"empty": "2874", "full": "3817", "temperature": "22"}]))
    change = Event.objects.get(action="recalculated", subject_id=draft.pk).changes[0]
    # 943 / 0.99777
    assert (change["before"], change["after"]) == ("943.6", "945.1")
    with pytest.raises(Stale):
        signoff.submit(lab.tech, draft, version=draft.version)
    (note,) = signoff.amend(lab.tech, signed, "Typo").answer["findings"]
    assert "is now 945.1" in note["message"]


def test_the_report_names_who_entered_the_readings(lab):
    test = signoff.approve(lab.supervisor, signoff.submit(lab.manager, lab.draft()), PASSWORD)
    assert "Tested by The tech Approved" in lab.report_text(test)


def test_someone_who_only_corrects_a_test_is_not_said_to_have_made_it(lab):
    second = lab.sign_off(lab.edit(signoff.amend(lab.tech, lab.approved(), "Typo"), standing_time="19"))
    assert "Tested by The tech Approved" in lab.report_text(second)
    third = lab.sign_off(lab.edit(signoff.amend(lab.tech, second, "Typo"), lab.manager, standing_time="20"))
    assert "Tested by The tech; amended by The manager Approved" in lab.report_text(third)


def test_the_home_page_lists_the_samples_that_have_no_test(lab):
    def untested():
        return set(lab.browser(lab.tech).get("/").context["untested"])

    first, second = lab.sample(mass="50"), lab.sample()
    assert untested() == {first, second}
    test = lab.draft(first)
    assert untested() == {second}
    test = move_test(lab.tech, test, second, "Wrong bag")
    assert untested() == {first}
    move_test(lab.tech, test, first, "It was right")
    parts = split_sample(lab.tech, first, ["1"])
    lab.study()
    register_samples(lab.tech, {0: {"project": lab.project, "description": "Clay"}}, ["d2216-19"])
    assert untested() == {second, *parts}
