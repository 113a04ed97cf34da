"""Promised dates and people, what is late, Today and the board."""

from datetime import UTC, date, datetime, timedelta

import pytest

from core.models import Event, Lab, User
from core.records import clock
from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets import signoff
from samples.custody import split_sample
from samples.models import Project
from samples.services import edit_details
from tests.lab import PASSWORD, days_ago, markup
from tests_app.field.services import start_field_day
from tests_app.imports.services import answer_import, confirm_import, start_import
from tests_app.models import LabTest
from tests_app.services import start_test
from tests_app.work.board import my_work
from tests_app.work.planning import plan_test, plan_tests

WATER = "d2216-19"
FRIDAY = datetime(2026, 3, 6, 15, tzinfo=UTC)


def water(lab, sample=None, **plan):
    return start_test(lab.tech, sample or lab.sample(), WATER, **plan)


def listed(lab, query):
    return {test["id"] for test in lab.api(lab.viewer).get(f"/api/v1/tests/?{query}").json()["results"]}


def plans():
    return list(LabTest.objects.order_by("pk").values_list("promised_on", "assigned_to"))


def test_a_plan_is_no_part_of_the_sheet_or_of_what_is_signed(lab):
    draft = lab.draft()
    plan_test(lab.supervisor, draft, promised_on=days_ago(1), assigned_to=lab.supervisor)
    submitted = signoff.submit(lab.tech, lab.edit(draft, remarks="Wet"))
    api = lab.api(lab.supervisor)
    address = f"/api/v1/tests/{draft.pk}/"
    changed = api.patch(address, {"promised_on": "2031-05-06"}, format="json").json()
    assert (changed["version"], changed["content_hash"]) == (submitted.version, submitted.content_hash)
    signed = signoff.approve(lab.supervisor, submitted, PASSWORD)
    assert not signed.signature.is_own_work
    changed = api.patch(address, {"assigned_to": lab.tech.pk}, format="json").json()
    assert changed["content_hash"] == signed.signature.content_hash
    amendment = signoff.amend(lab.tech, signed, "Typo")
    assert plans() == [(date(2031, 5, 6), lab.tech.pk)] * 2
    plan_test(lab.tech, amendment, promised_on=None)
    assert plans() == [(None, lab.tech.pk)] * 2
    change = Event.objects.filter(action="planned", subject_id=draft.pk).order_by("id")[2].changes
    assert [(each["before"], each["after"]) for each in change] == [("The supervisor", "The tech")]


def test_the_api_starts_a_test_with_a_plan_and_saves_one_with_readings(lab):
    api = lab.api(lab.tech)
    body = {"sample": lab.sample().pk, "method": WATER, "promised_on": "2020-01-02", "assigned_to": lab.colleague.pk}
    test = api.post("/api/v1/tests/", body, format="json").json()
    assert (test["late"], test["stage"], test["assigned_to"]) == (True, "bench", lab.colleague.pk)
    User.objects.filter(pk=lab.colleague.pk).update(is_active=False)
    address = f"/api/v1/tests/{test['id']}/"
    bad = {"promised_on": None, "readings": {"no_such": "1"}}
    assert api.patch(address, bad, format="json", headers={"If-Match": "1"}).status_code == 400
    assert plans() == [(date(2020, 1, 2), lab.colleague.pk)]
    whole = test | {"promised_on": None, "readings": {"remarks": "Wet"}}
    assert api.patch(address, whole, format="json").status_code == 428
    saved = api.patch(address, whole, format="json", headers={"If-Match": "1"}).json()
    assert (saved["promised_on"], saved["readings"]["remarks"]) == (None, "Wet")


def test_only_an_active_person_who_records_is_assigned(lab):
    test = water(lab)
    lab.colleague.is_active = False
    for person in (lab.viewer, lab.client, lab.colleague):
        with pytest.raises(Refused):
            plan_test(lab.tech, test, assigned_to=person)
        with pytest.raises(Refused):
            water(lab, assigned_to=person)
        with pytest.raises(Refused):
            lab.sample(assigned_to=person)
    with pytest.raises(Forbidden):
        plan_test(lab.viewer, test, promised_on=days_ago(1))


def test_a_sample_whose_person_has_left_can_still_be_edited_split_and_tested(lab):
    sample = lab.sample(assigned_to=lab.colleague)
    User.objects.filter(pk=lab.colleague.pk).update(is_active=False)
    sample = edit_details(lab.tech, sample, sample.version, description="Silt")
    assert split_sample(lab.tech, sample, ["1"])[0].assigned_to is None
    assert water(lab, sample).assigned_to is None


def test_several_change_together_or_not_at_all(lab):
    first, second = water(lab), water(lab)
    cancelled = signoff.cancel(lab.tech, water(lab), "Twice")
    with pytest.raises(WrongState):
        plan_tests(lab.tech, [first.pk, cancelled.pk], assigned_to=lab.tech)
    assert plans() == [(None, None)] * 3
    body = {"tests": [first.pk, second.pk], "assigned_to": lab.tech.pk}
    api = lab.api(lab.tech)
    assert api.post("/api/v1/tests/plan/", body, format="json").json() == {"changed": [first.pk, second.pk]}
    assert api.post("/api/v1/tests/plan/", body, format="json").json() == {"changed": []}
    assert listed(lab, f"assigned_to={lab.tech.pk}") == {first.pk, second.pk}


def test_what_is_late(lab):
    draft, submitted, signed, cancelled = water(lab), lab.submitted(), lab.approved(), water(lab)
    plan_tests(lab.tech, [draft.pk, submitted.pk, signed.pk, cancelled.pk], promised_on=days_ago(1))
    signoff.cancel(lab.tech, cancelled, "Twice")
    amendment = signoff.amend(lab.tech, signed, "Typo")
    today, undated = water(lab, promised_on=days_ago(0)), water(lab)
    assert listed(lab, "late=true") == {draft.pk, submitted.pk}
    assert listed(lab, "late=false") == {signed.pk, amendment.pk, cancelled.pk, today.pk, undated.pk}
    assert listed(lab, f"promised_since={days_ago(0)}&promised_until={days_ago(0)}") == {today.pk}
    assert "2 tests late" in markup(lab.browser(lab.viewer).get("/"))
    assert signed.sample.progress.model_dump() == {"tests": 1, "signed": 1, "in_review": 0, "late": 0}
    sample = lab.api(lab.viewer).get(f"/api/v1/samples/{submitted.sample_id}/").json()
    assert sample["progress"] == {"tests": 1, "signed": 0, "in_review": 1, "late": 1}
    assert cancelled.sample.progress.tests == 0


def test_a_day_ends_in_the_labs_time_zone(lab):
    Lab.objects.update_or_create(pk=1, defaults={"time_zone": "America/Chicago"})
    water(lab, promised_on=date(2026, 3, 6))
    with clock.pretend(datetime(2026, 3, 7, 5, 59, tzinfo=UTC)):
        assert my_work(lab.tech, 5).late_in_lab == 0
    with clock.pretend(datetime(2026, 3, 7, 6, 0, tzinfo=UTC)):
        assert my_work(lab.tech, 5).late_in_lab == 1


def test_the_usual_turnaround_counts_working_days(lab):
    Project.objects.filter(pk=lab.project.pk).update(turnaround_days=6)
    lab.project.refresh_from_db()
    sample = lab.sample(received_at=FRIDAY)
    assert water(lab, sample).promised_on == date(2026, 3, 16)
    assert water(lab, sample, promised_on=None).promised_on is None
    assert water(lab, lab.sample(promised_on=date(2026, 3, 9))).promised_on == date(2026, 3, 9)
    with clock.pretend(FRIDAY):
        assert start_field_day(lab.tech, lab.project, "d6938").promised_on == date(2026, 3, 16)
        for test in lab.study().tests.all():
            assert test.promised_on == date(2026, 3, 16) + timedelta(days=int(test.readings["planned_age"]))


def test_further_work_on_a_reported_sample_is_not_late_from_the_start(lab):
    sample = lab.approved().sample
    Project.objects.filter(pk=lab.project.pk).update(turnaround_days=5)
    assert water(lab, sample).promised_on > clock.today()


def test_intake_gives_each_test_its_samples_plan_and_an_edit_follows(lab):
    sample = {"project": lab.project.pk, "description": "Clay"}
    body = {"samples": [sample, sample | {"promised_on": "2031-01-02"}], "tests": [WATER]}
    body |= {"promised_on": "2031-01-09", "assigned_to": lab.tech.pk}
    api = lab.api(lab.tech)
    first, _ = api.post("/api/v1/intake/", body, format="json").json()
    assert first["progress"]["tests"] == 1
    assert plans() == [(date(2031, 1, 9), lab.tech.pk), (date(2031, 1, 2), lab.tech.pk)]
    change = {"assigned_to": lab.colleague.pk}
    api.patch(f"/api/v1/samples/{first['id']}/", change, format="json", headers={"If-Match": "1"})
    assert plans() == [(date(2031, 1, 9), lab.colleague.pk), (date(2031, 1, 2), lab.tech.pk)]


def imported(lab, *rows):
    content = "\n".join(("Description,Due date,Assigned to", *rows)).encode()
    return start_import(lab.tech, "samples", "list.csv", content, lab.project)


def test_a_lists_dates_and_people_reach_later_tests_and_open_ones(lab):
    confirm_import(lab.tech, imported(lab, "Clay,2031-01-09,the Colleague", "Silt,,TECH", "Sand,,"))
    for sample in lab.project.samples.order_by("pk"):
        water(lab, sample)
    assert plans() == [(date(2031, 1, 9), lab.colleague.pk), (None, lab.tech.pk), (None, None)]
    confirm_import(lab.tech, imported(lab, "Clay,2031-02-03,"))
    assert plans()[0] == (date(2031, 2, 3), lab.colleague.pk)


def promises_in(draft):
    assert draft.outcome.problems == []
    return [row["promised_on"] for row in draft.outcome.records]


def test_a_due_date_that_could_be_either_way_round_waits_for_the_order_and_stops_no_list(lab):
    draft = imported(lab, "Clay,03/04/2031,", "Silt,2031-01-09,", "Sand,#N/A,", "Peat,1031-01-09,")
    assert promises_in(draft) == [None, "2031-01-09", None, None]
    assert any("until you say whether the day or the month" in note for note in draft.outcome.notes)
    assert promises_in(answer_import(lab.tech, draft, {"date_order": "mdy"}))[0] == "2031-03-04"
    assert confirm_import(lab.tech, imported(lab, "Clay,03/04/2031,")).new == 1


@pytest.mark.parametrize(
    ("sampled", "due", "promised"),
    [
        ("13/03/2020", "03/04/2031", "2031-04-03"),
        ("2020-03-13", "04/23/2031", "2031-04-23"),
        ("03/03/2020", "03/04/2031", None),
        ("13/03/2020", "04/23/2031", None),
    ],
)
def test_the_date_sampled_may_settle_the_order_of_a_due_date_and_is_never_upset_by_it(lab, sampled, due, promised):
    content = f"Description,Sampled on,Due date\nClay,{sampled},{due}".encode()
    draft = start_import(lab.tech, "samples", "list.csv", content, lab.project)
    assert promises_in(draft) == [promised]
    assert draft.outcome.records[0]["sampled_on"].startswith("2020-03-")


def test_a_date_filled_down_past_the_samples_or_a_heading_given_twice_stops_no_list(lab):
    assert promises_in(imported(lab, "Clay,2031-01-09,tech", ",2031-01-09,tech")) == ["2031-01-09"]
    twice = start_import(lab.tech, "samples", "list.csv", b"Description,Due,Due\nClay,2031-01-09,", lab.project)
    assert twice.outcome.problems == []
    assert promises_in(answer_import(lab.tech, twice, {"promised_on_column": "B"})) == ["2031-01-09"]


def test_a_slip_in_a_list_is_named_and_a_column_that_means_something_else_is_passed_over(lab):
    slipped = imported(lab, "Clay,2031-01-09,tech", "Silt,2031-02-30,viewer")
    assert slipped.outcome.problems == []
    assert "In row 3, column B (Due date), “2031-02-30” is not a date, so it is not used." in slipped.outcome.notes
    assert "Nobody who records tests is called “viewer”, so those rows are not assigned." in slipped.outcome.notes
    other = imported(lab, "Clay,ASAP,Drill crew")
    assert other.outcome.problems == []
    assert sum("is not used" in note for note in other.outcome.notes) == 2


def test_today_begins_with_my_work_soonest_first(lab):
    undated = water(lab, assigned_to=lab.colleague)
    later = water(lab, assigned_to=lab.colleague, promised_on=days_ago(-3))
    late = water(lab, assigned_to=lab.colleague, promised_on=days_ago(2))
    water(lab, assigned_to=lab.tech, promised_on=days_ago(9))
    assert my_work(lab.colleague, 9) == ([late, later, undated], 3, 2)
    assert my_work(lab.colleague, 1) == ([late], 3, 2)
    page = markup(lab.browser(lab.colleague).get("/"))
    assert page.index("My work") < page.index(late.number) < page.index("2 days late") < page.index(later.number)


def test_the_board_counts_each_test_at_one_stage(lab):
    water(lab, assigned_to=lab.tech, promised_on=days_ago(1))
    water(lab, assigned_to=lab.tech, promised_on=days_ago(-7))
    in_oven = water(lab, assigned_to=lab.tech, promised_on=days_ago(-6))
    lab.edit(in_oven, specimens=[{"tin": "A1", "tare": "20", "tare_and_wet": "80"}])
    lab.submitted()
    study = lab.study()
    lab.edit(study.tests.first(), molded_on=str(days_ago(1)))
    mine, unassigned = lab.api(lab.viewer).get("/api/v1/board/").json()["groups"]
    counts = {"late": 1, "due": 1, "bench": 2, "oven": 1, "curing": 0, "review": 0, "open": 3}
    assert mine == {"id": lab.tech.pk, "name": "The tech", **counts}
    assert (unassigned["curing"], unassigned["review"], unassigned["bench"]) == (1, 1, study.tests.count() - 1)
    page = lab.browser(lab.viewer).get(f"/board/?by=project&show=oven&of={lab.project.pk}")
    assert page.context["rows"] == [in_oven]


def test_the_board_changes_the_ticked_tests_and_keeps_them_after_a_slip(lab):
    first, _ = water(lab, promised_on=date(2031, 1, 9)), water(lab)
    browser = lab.browser(lab.supervisor)
    refused = browser.post("/board/", {"test": [first.pk], "promised_on": "0031-01-09"})
    assert "Nothing was changed. Check the year." in markup(refused)
    assert refused.context["ticked"] == [first.pk]
    assert browser.post("/board/", {"test": [first.pk], "assigned_to": lab.tech.pk}).status_code == 302
    assert plans() == [(date(2031, 1, 9), lab.tech.pk), (None, None)]
    browser.post("/board/", {"test": [first.pk], "assigned_to": "nobody", "clear_date": "on"})
    assert plans() == [(None, None)] * 2
