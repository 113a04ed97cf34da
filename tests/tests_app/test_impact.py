import pytest

from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets import signoff
from equipment.models import Item
from equipment.services import record_upkeep
from tests.lab import PASSWORD, days_ago
from tests_app.impact.forecast import cases_with_forecasts
from tests_app.impact.models import ImpactReview
from tests_app.impact.services import amend_for_impact, close_as_unaffected


def made(lab, days):
    return lab.approved(tested_on=str(days_ago(days)))


def fail(lab, days=2):
    """The mold is found to hold 937.1 cm³, where 943.6 was used."""
    lab.calibrate_mold(lab.mold, days_ago(days), "mold-deformed")
    return ImpactReview.objects.get()


def listed(review):
    return [case.test for case in cases_with_forecasts(review)]


def test_a_good_calibration_opens_no_review(lab):
    made(lab, 5)
    lab.calibrate_mold(lab.mold, days_ago(1))
    assert not ImpactReview.objects.exists()


def test_a_failure_lists_the_tests_since_the_last_good_calibration(lab):
    made(lab, 21)
    lab.calibrate_mold(lab.mold, days_ago(20))
    on_the_day, later = made(lab, 20), made(lab, 5)
    signoff.withdraw(lab.supervisor, made(lab, 6), "Wrong bag")
    review = fail(lab)
    assert listed(review) == [on_the_day, later]
    case = lab.api(lab.viewer).get(f"/api/v1/impact-reviews/{review.pk}/").json()["cases"][1]
    assert case["reports"] == [later.reports.get().pk]
    # Every density scales by 943.6 / 937.1, so 1.755 × 62.43 becomes 110.3, and the optimum stays.
    shifts = [(shift["reported"]["value"], shift["would_be"]["value"]) for shift in case["forecast"]["shifts"]]
    assert shifts == [("109.6", "110.3"), ("16.8", "16.8")]
    assert "under <a" in lab.browser(lab.viewer).get(later.get_absolute_url()).text


def test_losing_one_standard_is_a_failure_too(lab):
    test = made(lab, 5)
    lab.calibrate_mold(lab.mold, days_ago(1), "mold-worn")
    (case,) = cases_with_forecasts(ImpactReview.objects.get())
    assert (case.test, case.forecast["unfit_because"]) == (test, [])


def test_an_item_with_no_value_still_lists_its_tests(lab):
    test = made(lab, 5)
    lab.certify(Item.objects.get(number="R-01"), days_ago(1), mass="2400", drop="304.8")
    (case,) = cases_with_forecasts(ImpactReview.objects.get())
    assert (case.test, case.forecast["shifts"]) == (test, [])
    assert "the mass is 5.291 lb" in case.forecast["unfit_because"][0]


def test_a_withdrawal_is_forecast_with_the_calibration_that_is_left(lab):
    worn = lab.calibrate_mold(lab.mold, days_ago(10), fillings=[{"empty": "2874", "full": "3818", "temperature": "22"}])
    made(lab, 5)
    signoff.withdraw(lab.supervisor, worn, "It was another mold")
    (case,) = cases_with_forecasts(ImpactReview.objects.get(cause="withdrawn"))
    assert case.forecast["shifts"][0]["would_be"]["value"] == "109.6"


def test_an_amended_calibration_opens_a_review_only_if_its_values_changed(lab):
    test = made(lab, 5)
    second = lab.sign_off(lab.edit(signoff.amend(lab.tech, lab.mold.calibrations.get(), "Remark"), remarks="Tidy"))
    assert not ImpactReview.objects.exists()
    fillings = [{"empty": "2874", "full": "3817", "temperature": "22"}]
    lab.sign_off(lab.edit(signoff.amend(lab.tech, second, "Misread"), fillings=fillings))
    assert listed(ImpactReview.objects.get(cause="corrected")) == [test]


def test_a_supervisor_closes_each_with_a_reason(lab):
    first, second = made(lab, 9), made(lab, 5)
    review = fail(lab)
    with pytest.raises(Forbidden):
        close_as_unaffected(lab.tech, review, [first.pk], "Small")
    with pytest.raises(Refused, match="Give a reason"):
        close_as_unaffected(lab.supervisor, review, [first.pk], "")
    assert close_as_unaffected(lab.supervisor, review, [first.pk], "Before the drop").closed_at is None
    body = {"tests": [first.pk, second.pk], "reason": "Small"}
    api, url = lab.api(lab.supervisor), f"/api/v1/impact-reviews/{review.pk}/unaffected/"
    assert api.post(url, body).status_code == 400
    assert api.post(url, body | {"tests": [second.pk]}).json()["closed_at"]


def test_amending_applies_the_new_value_and_the_report_says_so(lab):
    test = made(lab, 5)
    review = fail(lab)
    text = lab.report_text(lab.sign_off(amend_for_impact(lab.supervisor, review, test.pk, "The mold was dented")))
    for printed in ("110.3 lbf/ft³", "937.1 cm³", "The mold was dented", "found it after the test", review.number):
        assert printed in text
    review.refresh_from_db()
    assert (review.cases.get().outcome, bool(review.closed_at)) == ("amended", True)


def test_dropping_the_amendment_opens_the_case_again(lab):
    test = made(lab, 5)
    review = fail(lab)
    response = lab.api(lab.supervisor).post(
        f"/api/v1/impact-reviews/{review.pk}/amend/", {"test": test.pk, "reason": "Dent"}
    )
    lab.api(lab.tech).post(f"/api/v1/tests/{response.json()['id']}/cancel/", {"reason": "Later"})
    review.refresh_from_db()
    assert (review.cases.get().outcome, review.closed_at) == ("open", None)


def test_a_test_entered_late_joins_the_review(lab):
    assert lab.mold
    review = fail(lab)
    assert review.closed_at
    late = lab.submitted(tested_on=str(days_ago(5)))
    review.refresh_from_db()
    assert (listed(review), review.closed_at) == ([late], None)


def test_an_unsigned_test_cannot_be_signed_until_it_is_decided_and_can_take_the_new_value(lab):
    test = lab.submitted(tested_on=str(days_ago(5)))
    review = fail(lab)
    with pytest.raises(WrongState, match="Decide its case"):
        signoff.approve(lab.supervisor, test, PASSWORD)
    draft = amend_for_impact(lab.supervisor, review, test.pk, "Dented")
    assert (draft.pk, ImpactReview.objects.get().closed_at) == (test.pk, None)
    assert lab.sign_off(draft).answer["results"]["max_dry_unit_weight"]["value"] == "110.3"
    assert ImpactReview.objects.get().closed_at


def test_cancelling_and_reopening_is_no_way_out(lab):
    test = lab.draft(tested_on=str(days_ago(5)), balance="M-01")
    review = fail(lab)
    test = signoff.reopen(lab.tech, signoff.cancel(lab.tech, test, "Later"), "Now")
    assert review.cases.get().outcome == "dropped"
    with pytest.raises(WrongState, match="Decide its case"):
        lab.sign_off(lab.edit(test, balance="B-01"))


def test_a_repair_recorded_late_puts_the_signed_tests_after_it_in_doubt(lab):
    made(lab, 9)
    after = made(lab, 5)
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(7), "Re-bored")
    review = ImpactReview.objects.get()
    assert listed(review) == [after]
    assert "recorded late" in lab.browser(lab.viewer).get(review.get_absolute_url()).text
