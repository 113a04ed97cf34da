"""A doubt reaches all the work that rests on it, and no other."""

import pytest

from core.models import Event
from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets import signoff
from core.worksheets.evaluation import evaluate
from equipment.services import edit_item, record_upkeep
from samples.custody import correct_receipt
from samples.services import edit_details
from tests.chain import Chain, open_case, under_review
from tests.lab import days_ago, markup
from tests.tests_app.test_lime import broken, study  # noqa: F401
from tests.worksheets import stored_readings
from tests_app.impact.forecast import Forecaster
from tests_app.impact.models import ImpactCase, ImpactReview
from tests_app.impact.services import amend_for_impact, close_as_unaffected, decide
from tests_app.lime.services import standing_tests
from tests_app.models import LabTest
from tests_app.services import start_test


@pytest.fixture
def chain(lab):
    return Chain(lab)


def labels(*records):
    return [record.label for record in records]


def forecast_for(record):
    case = open_case(record)
    return Forecaster(case.review).as_json(case)


def moves(record):
    shifts = forecast_for(record)["shifts"]
    return {each["name"]: (each["reported"]["value"], each["would_be"]["value"]) for each in shifts}


def doubts_on(draft):
    return [finding.statement for finding in evaluate(draft).answer.deviations if finding.code == "source-in-doubt"]


def offered(draft, link):
    return dict(draft.options(evaluate(draft))[link])


def test_a_failed_mold_reaches_the_field_sheet_and_shows_the_pass_that_would_fail(lab, chain):
    _, proctor, day = chain.signed()
    review = chain.fail_mold()
    assert under_review() == labels(proctor, day)
    # The maximum grows by 943.6 / 937.1 to 110.3, so 103.8 and 107.0 lbf/ft³ are 94.1 % and 97.0 % of it.
    expected = {
        "passed": ("2", "1"),
        "tests.0.compaction": ("95", "94"),
        "tests.0.verdict": ("Pass", "Fail: loose"),
        "tests.1.compaction": ("98", "97"),
        "tests.1.verdict": ("Pass", "Pass"),
    }
    assert expected.items() <= moves(day).items()
    page = markup(lab.browser(lab.supervisor).get(review.get_absolute_url()))
    assert (day.number in page, page.count("Verdict changes")) == (True, 1)
    listed = lab.api(lab.viewer).get(f"/api/v1/impact-reviews/{review.pk}/").json()["cases"]
    assert [(case["test"], case["through"]) for case in listed] == [(proctor.pk, None), (day.pk, proctor.pk)]


def test_the_field_sheet_stays_under_review_until_it_too_is_amended(lab, chain):
    _, proctor, day = chain.signed()
    review = chain.fail_mold()
    second = chain.sign(amend_for_impact(lab.supervisor, review, proctor.pk, "Dented"))
    assert (under_review(), ImpactReview.objects.count()) == (labels(day), 1)
    assert moves(day)["tests.0.verdict"] == ("Pass", "Fail: loose")
    draft = amend_for_impact(lab.supervisor, review, day.pk, "The curve was corrected")
    assert ([row["curve"] for row in draft.readings["tests"]], under_review()) == ([second.label] * 2, labels(day))
    assert chain.sign(draft).answer["results"]["failed"]["value"] == "1"
    assert (under_review(), ImpactReview.objects.get().closed_at is None) == ([], False)


def test_amendments_may_be_started_together_and_signed_in_turn(lab, chain):
    _, proctor, day = chain.signed()
    review = chain.fail_mold()
    decide(lab.supervisor, "amend", list(review.cases.values_list("pk", flat=True)), "Dented")
    second = chain.sign(proctor.successor.record)
    assert chain.sign(day.successor.record).readings["tests"][0]["curve"] == second.label
    assert under_review() == []


def test_withdrawing_the_curve_keeps_its_field_sheet_under_review(lab, chain):
    _, proctor, day = chain.signed()
    chain.fail_mold()
    signoff.withdraw(lab.supervisor, proctor, "Not to be relied on")
    assert under_review() == labels(day)
    assert forecast_for(day)["remarks"] == [f"{proctor} has been withdrawn, so it gives no value."]


def test_clearing_a_source_clears_what_rests_on_it_but_not_the_other_way_round(lab, chain):
    gravity, proctor, day = chain.signed()
    other = chain.sign(chain.field_day(proctor))
    chain.certify_balance(2, "failed")
    review = ImpactReview.objects.get()
    close_as_unaffected(lab.supervisor, review, [other.pk], "Well above the limit")
    assert under_review() == labels(chain.flask, gravity, proctor, day)
    # The specific gravity used the balance itself, so it needs a decision of its own.
    close_as_unaffected(lab.supervisor, review, [chain.flask.pk], "Weighed again")
    assert under_review() == labels(gravity, proctor, day)
    assert close_as_unaffected(lab.supervisor, review, [gravity.pk], "Weighed again").closed_at
    assert (under_review(), review.cases.get(test=day).closed_by) == ([], None)
    assert close_as_unaffected(lab.supervisor, review, [day.pk], "Going down the list").closed_at


def test_a_withdrawn_gravel_test_marks_the_proctor_and_a_new_field_sheet_on_it(lab, chain):
    gravel = chain.sign(start_test(lab.tech, chain.sample, "c127-04", stored_readings("c127-04", days_ago(20))))
    oversize = {"retained_no4": "18", "oversize_test": gravel.label, "oversize_water_content": "1"}
    proctor = chain.sign(lab.edit(chain.proctor(), **oversize))
    signoff.withdraw(lab.supervisor, gravel, "The wrong stone")
    day = chain.field_day(proctor)
    assert "▲ Under impact review" in offered(day, "curve")[proctor.label]
    (doubt,) = doubts_on(day)
    assert f"{gravel} was withdrawn." in doubt
    with pytest.raises(Refused, match="Give a reason"):
        signoff.submit(lab.tech, day)
    assert chain.sign(day).under_review
    assert under_review() == labels(proctor, day)


def test_a_recalibrated_balance_does_not_clear_the_flask_that_was_calibrated_on_it(lab, chain):
    failed = chain.certify_balance(5, "failed")
    chain.certify_balance(4)
    test = chain.gravity(days=1)
    assert "▲" in offered(test, "pycnometer")["PY-01"]
    assert "▲" not in offered(test, "pycnometer")["PY-02"]
    (doubt,) = doubts_on(test)
    assert f"Calibration {failed} found balance B-03 unfit." in doubt
    text = lab.report_text(chain.sign(test))
    assert ("All in calibration" in text, "found balance B-03 unfit" in text) == (False, True)
    chain.calibrate_flask(chain.flask.item, 0)
    assert doubts_on(chain.gravity(days=0)) == []


def test_a_calibration_made_with_a_balance_that_has_failed_is_under_review_at_once(chain):
    chain.certify_balance(5, "failed")
    assert chain.calibrate_flask(chain.flask.item, 3).under_review


def test_a_submitted_test_is_not_signed_once_its_calibration_has_come_into_doubt(lab, chain):
    chain.certify_balance(4)
    waiting = signoff.submit(lab.tech, chain.gravity(days=1))
    chain.certify_balance(5, "failed")
    with pytest.raises(WrongState, match="has come under an impact review"):
        signoff.sign(lab.supervisor, waiting, waiting.version)


def test_a_repair_recorded_late_reaches_the_calibrations_made_after_it(lab, chain):
    gravity, proctor, day = chain.signed()
    record_upkeep(lab.tech, chain.balance, "repair", days_ago(50), "New load cell")
    assert under_review() == labels(chain.flask, gravity, proctor, day)


def test_a_return_to_service_that_is_back_dated_first_does_not_hide_a_late_loss_of_service(lab, chain):
    _, proctor, day = chain.signed()
    record_upkeep(lab.tech, lab.mold, "in-service", days_ago(17), "Back again")
    assert under_review() == []
    record_upkeep(lab.tech, lab.mold, "out-of-service", days_ago(18), "Dropped")
    assert under_review() == labels(proctor, day)


def test_withdrawing_a_studys_proctor_marks_its_tests(lab, study):  # noqa: F811
    proctor = lab.approved()
    first, second, *_ = standing_tests(lab.study(proctor, replicates="1"))
    first = lab.sign_off(broken(lab, first), "Off target")
    assert doubts_on(second) == []
    signoff.withdraw(lab.supervisor, proctor, "The wrong bag")
    second = LabTest.objects.get(pk=second.pk)
    assert doubts_on(second) == [f"The molding target came from {proctor}, which has been withdrawn."]
    second = lab.sign_off(broken(lab, second), "Molded already")
    assert (under_review(), ImpactReview.objects.count()) == (labels(first, second), 1)
    decide(lab.supervisor, "unaffected", [open_case(first).pk, open_case(second).pk], "The target was right")
    lab.sign_off(lab.edit(signoff.amend(lab.tech, second, "A remark"), remarks="Few nodules"), "Molded already")
    assert under_review() == []


def test_a_passing_calibration_signed_late_reaches_the_tests_dated_after_it(lab, chain):
    before = chain.sign(chain.proctor(days=25))
    _, proctor, day = chain.signed()
    fillings = [{"empty": "2874", "full": "3818", "temperature": "22"}]
    lab.calibrate_mold(lab.mold, days_ago(20), fillings=fillings)
    assert under_review() == labels(proctor, day)
    # 944 g at 0.99777 g/cm³ is 946.1 cm³, and 109.57 × 943.6 / 946.1 is 109.3.
    assert moves(proctor)["max_dry_unit_weight"] == ("109.6", "109.3")
    review = ImpactReview.objects.get(cause="late")
    second = chain.sign(amend_for_impact(lab.supervisor, review, proctor.pk, "The later volume"))
    assert (second.answer["results"]["max_dry_unit_weight"]["value"], before.label in under_review()) == (
        "109.3",
        False,
    )


def test_ordinary_calibrations_open_no_review(lab, chain):
    chain.signed()
    other_volume = [{"empty": "2874", "full": "3818", "temperature": "22"}]
    lab.calibrate_mold(lab.mold, days_ago(20))
    lab.calibrate_mold(lab.mold, days_ago(15), fillings=other_volume)
    lab.calibrate_mold(lab.mold, days_ago(1), fillings=other_volume)
    chain.certify_balance(100)
    assert not ImpactReview.objects.exists()


def test_an_amendment_that_changes_no_value_is_quiet_and_does_not_break_the_chain(lab, chain):
    _, proctor, day = chain.signed()
    second = chain.amended(proctor, remarks="Tidier")
    assert not ImpactReview.objects.exists()
    signoff.withdraw(lab.supervisor, second, "The wrong bag")
    assert under_review() == labels(day)
    chain.amended(second, remarks="It was the right bag")
    assert under_review() == []


def test_a_decision_is_not_asked_for_twice(lab, chain):
    _, proctor, day = chain.signed()
    second = chain.amended(proctor, mold_mass="4210")
    assert under_review() == labels(day)
    decide(lab.supervisor, "unaffected", [open_case(day).pk], "Both still pass")
    third = chain.amended(second, remarks="Tidier")
    assert under_review() == []
    chain.amended(third, mold_mass="4200")
    assert under_review() == labels(day)


def test_work_on_a_revision_that_dropped_the_doubted_source_is_left_alone(lab, chain):
    gravity = chain.sign(chain.gravity())
    chain.sign(chain.field_day(chain.amended(chain.sign(chain.proctor(gravity)), specific_gravity_test="")))
    signoff.withdraw(lab.supervisor, gravity, "The wrong bag")
    chain.certify_balance(2, "failed")
    assert under_review() == labels(chain.flask)


def edit(lab, record, **values):
    record.refresh_from_db()
    return edit_details(lab.tech, record, record.version, **values)


def test_editing_a_samples_location_opens_a_case_for_each_test_that_printed_it(lab, chain):
    gravity, proctor, _ = chain.signed()
    reply = lab.api(lab.tech).patch(
        f"/api/v1/samples/{chain.sample.pk}/", {"location": "BH-99"}, headers={"If-Match": "1"}
    )
    assert (reply.status_code, under_review()) == (200, labels(gravity, proctor))
    detail = {"label": "Location, depth", "printed": "TP-1, 1.5 m", "now": "BH-99, 1.5 m"}
    assert lab.api(lab.viewer).get(f"/api/v1/cases/{open_case(proctor).pk}/").json()["forecast"]["details"] == [detail]
    # Its curve is as good as it was.
    assert doubts_on(chain.field_day(proctor)) == []
    assert "BH-99" in lab.report_text(chain.amended(proctor))
    assert under_review() == labels(gravity)
    assert lab.api(lab.viewer).get("/api/v1/impact-reviews/").json()["results"] == []


def test_putting_a_slip_right_closes_its_case(lab, chain):
    chain.signed()
    edit(lab, chain.sample, depth="15")
    edit(lab, chain.sample, depth="1.6")
    assert (len(under_review()), ImpactReview.objects.count()) == (2, 1)
    edit(lab, chain.sample, depth="1.5")
    assert (under_review(), ImpactReview.objects.get().closed_at is None) == ([], False)


def test_other_printed_details_open_cases_and_unprinted_ones_do_not(lab, chain):
    gravity, proctor, day = chain.signed()
    edit(lab, chain.sample, sample_type="Bulk", retain_until=days_ago(-90))
    edit(lab, lab.project.client, address="New offices", email="lab@example.org")
    edit_item(lab.tech, chain.flask.item, 1, place="Shelf 2")
    assert under_review() == []
    edit_item(lab.tech, chain.flask.item, 2, serial_number="77")
    correct_receipt(lab.tech, chain.sample, "Misread", condition="Torn bag")
    assert under_review() == labels(chain.flask, gravity, proctor)
    assert doubts_on(chain.gravity()) == []
    edit(lab, lab.project, name="Bypass")
    assert under_review() == labels(chain.flask, gravity, proctor, day)


def test_cases_are_decided_in_bulk_through_the_api_or_not_at_all(lab, chain):
    _, proctor, day = chain.signed()
    draft = chain.proctor()
    chain.fail_mold()
    api = lab.api(lab.supervisor)
    cases = {case["record"]: case["id"] for case in api.get("/api/v1/cases/?is_open=true").json()["results"]}
    assert cases.keys() == {proctor.pk, day.pk, draft.pk}
    with pytest.raises(Forbidden):
        decide(lab.tech, "withdraw", [cases[day.pk]], "Mine")
    refused = api.post("/api/v1/cases/withdraw/", {"cases": list(cases.values()), "reason": "Dented"})
    assert (refused.status_code, under_review()) == (409, labels(proctor, day))
    reply = api.post("/api/v1/cases/withdraw/", {"cases": [cases[proctor.pk], cases[day.pk]], "reason": "Dented"})
    assert [case["outcome"] for case in reply.json()["cases"]] == ["dropped", "dropped"]
    assert (under_review(), ImpactReview.objects.count()) == ([], 1)
    assert api.post("/api/v1/cases/amend/", {"cases": [cases[day.pk]], "reason": "Again"}).status_code == 400


def test_closing_all_does_not_close_a_case_that_joined_after_the_page_was_opened(lab, chain):
    _, proctor, _ = chain.signed()
    review = chain.fail_mold()
    browser = lab.browser(lab.supervisor)
    assert "2 cases wait for a supervisor" in markup(browser.get("/"))
    address = f"{review.get_absolute_url()}decide/?decision=unaffected&all"
    seen = browser.get(address).context["form"]["version"].value()
    chain.sign(chain.field_day(proctor))
    assert "was changed after you opened it" in browser.post(address, {"reason": "Small", "version": seen}).text
    assert browser.post(address, {"reason": "Small", "version": seen + 1}).status_code == 302
    assert (under_review(), ImpactCase.objects.filter(closed_by=lab.supervisor).count()) == ([], 3)


def test_the_history_says_when_a_test_came_under_review_and_when_it_was_cleared(lab, chain):
    _, proctor, day = chain.signed()
    close_as_unaffected(lab.supervisor, chain.fail_mold(), [proctor.pk], "Dented afterwards")
    actions = (
        Event.objects.filter(subject_type="test", subject_id=day.pk).order_by("pk").values_list("action", flat=True)
    )
    assert list(actions)[-3:] == ["under-review", "impact-reviewed", "cleared"]
