import pytest

from core import jobs
from core.models import Event, Status
from core.records.refusals import Forbidden, Refused, Stale, WrongState
from core.worksheets import guards, signoff
from core.worksheets.actions import ACTIONS
from core.worksheets.services import save_readings
from samples.services import edit_details
from tests.lab import PASSWORD, days_ago
from tests.worksheets import readings_of

FOUR_POINTS = readings_of("d698-one-wet-point")["points"]


def maximum(record):
    return record.answer["results"]["max_dry_unit_weight"]["value"]


def test_a_save_logs_who_changed_what_from_what(lab):
    test = lab.edit(lab.draft(), by=lab.colleague, mold_mass="4220.0")
    event = Event.objects.latest("id")
    assert (event.name, event.actor, event.subject_id) == ("test.saved", lab.colleague, test.pk)
    assert event.changes == [{"field": "mold_mass", "label": "Mold mass", "before": "4218", "after": "4220.0"}]


def test_a_save_that_changes_nothing_writes_nothing(lab):
    test = lab.draft()
    events = Event.objects.count()
    assert lab.edit(test, by=lab.colleague).version == test.version
    assert Event.objects.count() == events
    assert not guards.had_a_hand_in(lab.colleague, test)


def test_a_stale_save_is_refused(lab):
    test = lab.draft()
    lab.edit(test, mold_mass="4220")
    with pytest.raises(Stale):
        lab.edit(test, mold_mass="4300")


def test_a_draft_keeps_half_a_number(lab):
    test = lab.edit(lab.draft(), mold_mass="42.1.")
    test.refresh_from_db()
    assert (test.readings["mold_mass"], test.answer["results"]) == ("42.1.", {})


def test_submission_names_everything_that_is_lacking(lab):
    with pytest.raises(Refused) as refusal:
        lab.submitted(preparation=None, rammer=None, specific_gravity=None, retained_no4=None)
    assert set(refusal.value.fields) == {"preparation", "rammer", "specific_gravity", "retained_no4"}


def test_a_test_dated_tomorrow_cannot_be_submitted(lab):
    with pytest.raises(Refused, match="has not come yet"):
        lab.submitted(tested_on=str(days_ago(-1)))


def test_a_deviation_needs_a_reason_and_stays_in_sight(lab):
    draft = lab.draft(points=FOUR_POINTS)
    with pytest.raises(Refused, match="Give a reason"):
        signoff.submit(lab.tech, draft, " ")
    approved = lab.sign_off(draft, "The soil ran out")
    assert approved.answer["findings"] == draft.answer["findings"]
    for text in (lab.report_text(approved), lab.browser(lab.viewer).get(approved.get_absolute_url()).text):
        assert "3 dry and 1 wet of optimum" in text
        assert "The soil ran out" in text


def test_submission_starts_the_analysis_and_a_recall_drops_it(lab):
    test = lab.submitted()
    jobs.due().filter(key__startswith="report").update(state="done")
    jobs.run_due()
    test.refresh_from_db()
    assert len(test.analysis["variants"]) == 10
    assert "Without point 3" in lab.browser(lab.supervisor).get(test.get_absolute_url()).text
    assert signoff.recall(lab.tech, test, "Wrong tin").analysis is None


def test_author_cannot_approve_own_test(lab):
    test = signoff.submit(lab.supervisor, lab.draft())
    with pytest.raises(Forbidden, match="another supervisor"):
        signoff.approve(lab.supervisor, test, PASSWORD)


def test_nobody_who_entered_a_reading_can_approve_even_an_amendment(lab):
    test = signoff.submit(lab.tech, lab.edit(lab.draft(), by=lab.supervisor, standing_time="20"))
    with pytest.raises(Forbidden):
        signoff.approve(lab.supervisor, test, PASSWORD)
    amendment = signoff.amend(lab.tech, signoff.approve(lab.manager, test, PASSWORD), "Typo")
    with pytest.raises(Forbidden):
        lab.sign_off(amendment)


def test_a_technician_cannot_approve(lab):
    with pytest.raises(Forbidden):
        signoff.approve(lab.colleague, lab.submitted(), PASSWORD)


def test_a_wrong_password_signs_nothing(lab):
    test = lab.submitted()
    with pytest.raises(Refused, match="not your password"):
        signoff.approve(lab.supervisor, test, "guess")
    test.refresh_from_db()
    assert (test.status, test.reports.count()) == (Status.SUBMITTED, 0)


def test_a_signature_is_for_the_version_that_was_seen(lab):
    seen = lab.submitted()
    signoff.submit(lab.tech, lab.edit(signoff.recall(lab.tech, seen, "Slip"), mold_mass="4200"))
    with pytest.raises(Stale):
        signoff.approve(lab.supervisor, seen, PASSWORD, seen.version)


def test_a_signature_binds_the_content(lab):
    test = lab.approved()
    test.refresh_from_db()
    assert test.signature.content_hash == test.content_hash
    test.readings["mold_mass"] = "4219"
    assert test.signature.content_hash != test.content_hash


def test_details_edited_during_review_stop_the_signature(lab):
    test = lab.submitted()
    edit_details(lab.tech, test.sample, test.sample.version, description="Grey silt")
    with pytest.raises(WrongState, match="have been edited"):
        signoff.approve(lab.supervisor, test, PASSWORD)


def test_a_signed_test_is_frozen(lab):
    test = lab.approved()
    edit_details(lab.tech, test.sample, test.sample.version, description="Grey silt")
    lab.calibrate_mold(lab.mold, days_ago(1), "mold-worn")
    with pytest.raises(WrongState, match="amend it"):
        lab.edit(test, mold_mass="1")
    text = lab.report_text(test)
    assert ("Brown lean clay" in text, "109.6" in text, "Grey silt" in text) == (True, True, False)


def test_only_those_who_filled_it_in_can_recall(lab):
    with pytest.raises(Forbidden):
        signoff.recall(lab.colleague, lab.submitted(), "Not mine")


def test_a_returned_test_shows_the_comment(lab):
    test = signoff.send_back(lab.supervisor, lab.submitted(), "Check point 2")
    assert test.status == Status.DRAFT
    assert "Returned by The supervisor: Check point 2" in lab.browser(lab.tech).get(test.get_absolute_url()).text


@pytest.mark.parametrize(
    ("action", "state"),
    [
        ("recall", "submitted"),
        ("return", "submitted"),
        ("amend", "approved"),
        ("withdraw", "approved"),
        ("cancel", "draft"),
    ],
)
def test_each_way_back_needs_a_reason(lab, action, state):
    person = lab.supervisor if action in ("return", "withdraw") else lab.tech
    with pytest.raises(Refused, match="Give a"):
        ACTIONS[action].service(person, getattr(lab, state)(), "  ")


def test_the_old_revision_stands_until_its_amendment_is_signed(lab):
    first = lab.approved(as_received_water_content="14.1")
    second = signoff.amend(lab.tech, first, "Wrong fit")
    with pytest.raises(WrongState, match="already has an amendment"):
        signoff.amend(lab.tech, first, "Again")
    second = lab.edit(second, fit="quadratic", as_received_water_content="")
    first.refresh_from_db()
    assert first.status == Status.APPROVED
    second = lab.sign_off(second)
    first.refresh_from_db()
    assert (first.status, maximum(first)) == (Status.SUPERSEDED, "109.6")
    assert (second.number, second.revision, maximum(second)) == (first.number, 2, "109.1")
    assert "Water as received" not in lab.report_text(second)


def test_every_state_has_a_way_on(lab):
    withdrawn = signoff.withdraw(lab.supervisor, lab.approved(), "Wrong bag")
    abandoned = signoff.cancel(lab.tech, signoff.amend(lab.tech, withdrawn, "Right bag"), "Not now")
    again = signoff.amend(lab.tech, withdrawn, "Right bag after all")
    with pytest.raises(WrongState):
        signoff.reopen(lab.tech, abandoned, "Twice")
    signoff.cancel(lab.tech, again, "The first was better")
    assert lab.sign_off(signoff.reopen(lab.tech, abandoned, "Go on")).revision == 2
    withdrawn.refresh_from_db()
    assert withdrawn.status == Status.WITHDRAWN


def test_a_viewer_changes_nothing(lab):
    test = lab.draft()
    with pytest.raises(Forbidden):
        save_readings(lab.viewer, test, test.version, {})


def test_the_reviewer_of_an_amendment_sees_what_changed(lab):
    second = signoff.submit(
        lab.tech, lab.edit(signoff.amend(lab.tech, lab.approved(), "Fit"), fit="quadratic", standing_time="20")
    )
    shown = lab.api(lab.supervisor).get(f"/api/v1/tests/{second.pk}/").json()
    changes = {change["label"]: (change["before"], change["after"]) for change in shown["changes"]}
    assert (changes["Standing time"], changes["Result: Maximum dry unit weight"]) == (
        ("18", "20"),
        ("109.6 lbf/ft³", "109.1 lbf/ft³"),
    )
    assert "<del>18</del>" in lab.browser(lab.supervisor).get(second.get_absolute_url()).text
    assert signoff.approve(lab.supervisor, second, PASSWORD).signature.content_hash == shown["content_hash"]


def test_several_are_signed_in_one_go_or_none(lab):
    first, second = lab.submitted(), lab.submitted()
    api, seen = lab.api(lab.supervisor), [{"id": test.pk, "version": test.version} for test in (first, second)]
    stale = [seen[0], seen[1] | {"version": 1}]
    assert api.post("/api/v1/review/approve/", {"records": stale, "password": PASSWORD}).status_code == 412
    assert not first.reports.exists()
    assert api.post("/api/v1/review/approve/", {"records": seen, "password": PASSWORD}).status_code == 204
    assert (first.reports.count(), second.reports.count()) == (1, 1)
