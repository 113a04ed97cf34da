"""Less usual histories, in which a doubt could be lost, kept for ever, or raised for nothing."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from core.models import Worksheet
from core.worksheets import signoff
from equipment.models import Item
from equipment.services import add_item, record_upkeep
from samples.services import edit_details
from tests.chain import REASON, Chain, open_case, under_review
from tests.lab import days_ago, markup
from tests.tests_app.test_lime import broken, study  # noqa: F401
from tests_app.impact import cases
from tests_app.impact.case_api import CaseViewSet
from tests_app.impact.forecast import Forecaster
from tests_app.impact.models import ImpactCase, ImpactReview
from tests_app.impact.services import amend_for_impact, decide
from tests_app.lime.services import standing_tests
from tests_app.lime.study_proctor import proctor_doubt
from tests_app.services import move_test, waive_equipment


@pytest.fixture
def chain(lab):
    return Chain(lab)


def open_cases():
    return list(ImpactCase.objects.filter(outcome="open").values_list("pk", flat=True))


def moved_by_amendment(lab, test):
    draft = signoff.amend(lab.tech, test, "It was the other bag")
    return lab.sign_off(move_test(lab.tech, draft, lab.sample(), "It was the other bag"), REASON)


def test_a_source_that_turns_out_to_be_of_another_sample_puts_its_dependants_in_doubt(lab, chain):
    gravity, proctor, day = chain.signed()
    second = moved_by_amendment(lab, gravity)
    assert under_review() == [proctor.label, day.label]
    case = open_case(day)
    remarks = Forecaster(case.review).as_json(case)["remarks"]
    assert remarks == [f"{second} is of another sample, so it gives no value."]


def test_a_studys_proctor_that_turns_out_to_be_of_another_sample_puts_its_tests_in_doubt(lab, study):  # noqa: F811
    proctor = lab.approved()
    planned = lab.study(proctor, replicates="1")
    first = lab.sign_off(broken(lab, standing_tests(planned)[0]), "Off target")
    moved_by_amendment(lab, proctor)
    planned.refresh_from_db()
    assert (under_review(), "another sample" in proctor_doubt(planned)) == ([first.label], True)


def test_amending_a_remark_does_not_free_a_calibration_from_a_late_repair(lab, chain):
    gravity, proctor, day = chain.signed()
    record_upkeep(lab.tech, chain.balance, "repair", days_ago(50), "New load cell")
    second = chain.amended(chain.flask, remarks="Tidier")
    assert under_review() == [gravity.label, proctor.label, day.label, second.label]
    decide(lab.supervisor, "amend", [open_case(second).pk], "Checked")
    assert not chain.sign(second.successor.record).under_review


def test_work_on_a_flask_stays_in_doubt_when_only_the_flasks_remark_is_amended(lab, chain):
    chain.certify_balance(30)
    gravity, *_ = chain.signed()
    record_upkeep(lab.tech, chain.balance, "repair", days_ago(50), "New load cell")
    chain.amended(chain.flask, remarks="Tidier")
    assert gravity.label in under_review()


@pytest.mark.parametrize("undone_by", ["amendment", "withdrawal"])
def test_a_failure_that_was_entered_by_mistake_takes_in_no_more_work(lab, chain, undone_by):
    mistake = chain.certify_balance(2, "failed")
    if undone_by == "amendment":
        chain.amended(mistake, verdict="conforming")
    else:
        signoff.withdraw(lab.supervisor, mistake, "Another balance's certificate")
    decide(lab.supervisor, "unaffected", open_cases(), "It never failed")
    chain.calibrate_flask(chain.flask.item, 30)
    chain.sign(chain.gravity())
    assert (under_review(), open_cases()) == ([], [])


def test_a_failure_whose_remark_was_amended_still_takes_in_late_work(lab, chain):
    chain.amended(chain.certify_balance(2, "failed"), remarks="Tidier")
    assert chain.calibrate_flask(chain.flask.item, 30).under_review
    assert open_case(signoff.submit(lab.tech, chain.gravity(), REASON)).used_the_item


def test_a_test_keeps_the_calibration_that_a_review_gave_it_when_both_get_a_new_remark(lab, chain):
    proctor = chain.sign(chain.proctor())
    review = chain.fail_mold()
    second = chain.sign(amend_for_impact(lab.supervisor, review, proctor.pk, "Dented"))
    chain.amended(review.calibration, remarks="Tidier")
    third = chain.amended(second, remarks="Tidier")
    assert third.answer["results"]["max_dry_unit_weight"]["value"] == "110.3"


def test_a_rename_names_the_client_as_it_was_printed(lab, chain):
    chain.sign(chain.proctor())
    edit_details(lab.tech, lab.project.client, 1, name="State roads")
    review = ImpactReview.objects.get()
    assert review.statement == "The details of client County roads were edited, and it is now named State roads."
    assert review.statement in markup(lab.browser(lab.viewer).get(review.get_absolute_url()))


def test_dropping_the_end_of_a_clients_name_opens_a_case(lab, chain):
    client = edit_details(lab.tech, lab.project.client, 1, name="County roads, North")
    lab.project.refresh_from_db()
    proctor = chain.sign(chain.proctor())
    shortened = {"name": "County roads", "version": client.version}
    assert proctor.number in markup(lab.browser(lab.tech).post(reverse("client-edit", args=[client.pk]), shortened))
    client = edit_details(lab.tech, client, client.version, name="County roads")
    assert under_review() == [proctor.label]
    edit_details(lab.tech, client, client.version, name="County roads, North", address="New offices")
    assert under_review() == []


@pytest.mark.parametrize("decision", ["unaffected", "amend", "withdraw"])
def test_two_reviews_of_the_same_records_are_decided_in_one_call(lab, chain, decision):
    records = chain.signed()
    chain.fail_mold()
    edit_details(lab.tech, lab.project, 1, name="Bypass")
    reply = lab.api(lab.supervisor).post(f"/api/v1/cases/{decision}/", {"cases": open_cases(), "reason": "Both"})
    assert len(reply.json()["cases"]) == 5
    if decision == "amend":
        for record in records:
            chain.sign(record.successor.record)
    assert (under_review(), ImpactReview.objects.filter(closed_at=None).count()) == ([], 0)


def test_an_amendment_that_is_cancelled_and_reopened_still_ends_its_case(lab, chain):
    proctor = chain.sign(chain.proctor())
    review = chain.fail_mold()
    draft = signoff.cancel(lab.tech, amend_for_impact(lab.supervisor, review, proctor.pk, "Dented"), "A slip")
    signoff.reopen(lab.tech, draft, "Wanted after all")
    assert (open_case(proctor).review, under_review()) == (review, [proctor.label])
    chain.sign(amend_for_impact(lab.supervisor, review, proctor.pk, "Dented"))
    assert (under_review(), review.cases.get().outcome) == ([], "amended")


def test_a_drafts_case_follows_it_through_a_move_a_cancellation_and_a_reopening(lab, chain):
    draft = chain.proctor()
    review = chain.fail_mold()
    draft = signoff.cancel(lab.tech, move_test(lab.tech, draft, lab.sample(), "The other bag"), "A slip")
    assert review.cases.get().outcome == "dropped"
    signoff.submit(lab.tech, signoff.reopen(lab.tech, draft, "Wanted after all"), REASON)
    assert review.cases.get().outcome == "open"
    assert draft.number in markup(lab.browser(lab.supervisor).get(review.get_absolute_url()))


def test_a_failure_is_listed_again_while_the_retest_that_cleared_it_is_in_doubt(lab, chain):
    proctor = chain.sign(chain.proctor())
    first = chain.field_day(proctor)
    loose, dense = first.readings["tests"]
    first = chain.sign(lab.edit(first, tests=[loose | {"wet_density": "115.0"}]))
    retest = dense | {"location": loose["location"], "retest_of": f"{first.number}/1"}
    second = chain.sign(lab.edit(chain.field_day(proctor, days=9), tests=[retest]))

    def listed(query=""):
        failures = lab.api(lab.viewer).get(f"/api/v1/projects/{lab.project.pk}/failures/{query}").json()
        return [(each["point"]["label"], [point["under_review"] for point in each["retests"]]) for each in failures]

    edit_details(lab.tech, lab.project, 1, name="Bypass")
    assert listed("?doubted_retests=true") == []
    review = chain.fail_mold()
    assert (listed(), listed("?doubted_retests=true")) == ([], [(f"{first.number}/1", [True])])
    page = markup(lab.browser(lab.viewer).get(lab.project.get_absolute_url()))
    assert "Pass, but that retest is under review" in page
    decide(lab.supervisor, "unaffected", [review.cases.get(test=second).pk], "Well above the limit")
    assert listed("?doubted_retests=true") == []


def test_each_further_case_costs_two_queries_to_close_once_no_forecast_is_kept(lab, chain, monkeypatch):
    monkeypatch.setattr(cases, "MOST_FORECASTS_KEPT", 1)
    proctor = chain.sign(chain.proctor())
    days = [chain.sign(chain.field_day(proctor)) for _ in range(6)]
    chain.fail_mold()
    counts = []
    for batch in (days[:2], days[2:]):
        ids = [open_case(day).pk for day in batch]
        with CaptureQueriesContext(connection) as queries:
            closed = decide(lab.supervisor, "unaffected", ids, "Small")
        counts.append(len(queries))
    # One writes the case, and one the record's copy of it.
    assert counts[1] - counts[0] == 2 * 2
    assert ([bool(case.forecast) for case in closed], under_review()) == ([True, False, False, False], [proctor.label])


def test_the_reply_to_a_decision_can_hold_over_a_thousand_cases(lab):
    review = ImpactReview.objects.create(number="IR-1", cause="edited")
    records = Worksheet.objects.bulk_create(Worksheet(number=f"T-{n}", author=lab.tech) for n in range(1001))
    ImpactCase.objects.bulk_create(ImpactCase(review=review, worksheet=record) for record in records)
    assert len(CaseViewSet.queryset.all()) == 1001


def test_a_first_calibration_that_is_entered_after_waived_tests_opens_no_review(lab, chain):
    balance = add_item(lab.tech, kind="balance")
    draft = lab.edit(chain.proctor(), balance=balance.number)
    chain.sign(waive_equipment(lab.supervisor, draft, "Its certificate is in the post"))
    lab.certify(balance, days_ago(20), readability="1", capacity="30000")
    assert not ImpactReview.objects.exists()


def test_recalibrating_between_molding_and_breaking_opens_no_review(lab, study):  # noqa: F811
    test = lab.sign_off(broken(lab, standing_tests(study)[0]))
    lab.certify(
        Item.objects.get(uses__worksheet=test.pk, kind="load-frame"), days_ago(3), unit="kN", largest_error="0.02"
    )
    lab.calibrate_mold(lab.mold, days_ago(3), fillings=[{"empty": "2874", "full": "3818", "temperature": "22"}])
    assert not ImpactReview.objects.exists()
