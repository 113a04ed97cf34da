import pytest

from core.records import clock
from core.records.refusals import Refused
from core.worksheets import signoff
from equipment.models import Use
from equipment.services import add_item, start_calibration
from reports.services import stored_pdf
from tests.lab import days_ago, grid_spacing, markup
from tests.worksheets import readings_of, stored_proctor, stored_readings
from tests_app.impact.forecast import cases_with_forecasts
from tests_app.impact.models import ImpactReview
from tests_app.services import move_test, start_test


@pytest.fixture
def sample(lab):
    assert lab.mold
    lab.certify(add_item(lab.tech, kind="balance"), readability="0.01", capacity="2000")
    lab.certify(add_item(lab.tech, kind="thermometer"), unit="°C", largest_error="0.1")
    readings = readings_of("pycnometer-good", calibrated_on=str(days_ago(9)), balance="B-03")
    lab.sign_off(start_calibration(lab.tech, add_item(lab.tech, kind="pycnometer"), "pycnometer-calibration", readings))
    lab.certify(add_item(lab.tech, kind="pycnometer"), mass="158.96", volume="499.81")
    return lab.sample()


def start(lab, sample, method, by=None, **changes):
    return start_test(by or lab.tech, sample, method, stored_readings(method, clock.today(), **changes))


def result(test, name):
    return test.answer["results"][name]["value"]


def codes(test):
    return [finding["code"] for finding in test.answer["findings"]]


def test_each_flask_gives_its_own_mass_and_volume(lab, sample):
    test = start(lab, sample, "d854-02")
    # 163.42 + 499.36 × 0.99768, and the example's second flask.
    assert [row["pycnometer_and_water"]["value"] for row in test.answer["tables"]["trials"]] == ["661.62", "657.33"]
    assert codes(test) == []


def test_another_balance_than_the_calibrations_is_a_deviation(lab, sample):
    lab.certify(add_item(lab.tech, kind="balance"), readability="0.01", capacity="2000")
    assert codes(start(lab, sample, "d854-02", balance="B-04")) == ["different-balance"]


def test_a_500_ml_flask_needs_a_1000_g_balance(lab, sample):
    lab.certify(add_item(lab.tech, kind="balance"), readability="0.01", capacity="800")
    assert "where 1000 g is needed" in start(lab, sample, "d854-02", balance="B-04").answer["findings"][0]["message"]


@pytest.mark.parametrize("route", ["volume", "expansion", "curve"])
def test_all_three_routes_come_from_one_calibration_and_agree(lab, sample, route):
    # The calibration has 661.66 g at 22.1 °C.
    test = start(lab, sample, "sop-75", flask_route=route, temperature="22.1")
    assert float(result(test, "flask_and_water")) == pytest.approx(661.66, abs=0.0151)


def test_a_failed_flask_is_forecast_with_its_new_volume(lab, sample):
    test = lab.sign_off(start(lab, sample, "d854-02", tested_on=str(days_ago(3))))
    readings = readings_of("pycnometer-scatter", calibrated_on=str(days_ago(1)), balance="B-03")
    readings["fillings"] = [
        row | {"pycnometer_and_water": f"{float(row['pycnometer_and_water']) + 0.4:.2f}"}
        for row in readings["fillings"]
    ]
    flask = Use.objects.get(item__number="PY-01").item
    lab.sign_off(start_calibration(lab.tech, flask, "pycnometer-calibration", readings), "Chipped")
    (case,) = cases_with_forecasts(ImpactReview.objects.get())
    # 75.47 / (662.03 − 633.77) × 0.99947 = 2.669, and its mean with 2.699 is 2.68.
    assert (case.test, case.forecast["shifts"][0]["would_be"]["value"]) == (test, "2.68")


@pytest.mark.parametrize(
    ("method", "before", "fit"), [("d558-03", 495, True), ("d558-03", 496, False), ("d558-11", 496, True)]
)
def test_the_2003_edition_allows_500_specimens(lab, sample, method, before, fit):
    Use.objects.filter(worksheet=lab.submitted(), item=lab.mold).update(specimens=before)
    assert ("equipment-unfit" not in codes(start(lab, sample, method))) == fit


def test_a_mold_can_serve_d698_and_not_d558(lab, sample):
    lab.calibrate_mold(lab.mold, days_ago(1), "mold-worn")
    assert ("equipment-unfit" in codes(lab.draft()), "equipment-unfit" in codes(start(lab, sample, "d558-11"))) == (
        False,
        True,
    )


def test_the_soil_cement_chart_is_drawn_to_the_suggested_scales(lab, sample):
    test = lab.sign_off(start(lab, sample, "d558-11"))
    across, up = grid_spacing(stored_pdf(lab.issued(test)), ("9", "11"), ("115.0", "120.0"))
    assert (across, up) == (pytest.approx(72, abs=3), pytest.approx(72, abs=0.1))
    assert "Scale: 1 in. = 5 lbf/ft³ and 2 %" in lab.report_text(test)


def test_results_flow_from_c127_through_d854_to_a_proctor(lab, sample):
    gravel = lab.sign_off(start(lab, sample, "c127-04"))
    fines = start_test(lab.tech, sample, "d854-02")
    typed = stored_readings("d854-02", clock.today(), coarse_specific_gravity=None, coarse_temperature=None)
    fines = lab.sign_off(lab.edit(fines, **typed))
    # 1 / (0.32 / (2.75 × 0.99933) + 0.68 / 2.7035)
    assert result(fines, "average_specific_gravity") == "2.72"

    proctor = start_test(lab.tech, sample, "d698-00a")
    typed = stored_proctor(clock.today(), specific_gravity=None, specific_gravity_source=None, retained_no4="18")
    proctor = lab.edit(proctor, **typed, oversize_test=gravel.label, oversize_water_content="1")
    taken = {"specific_gravity": "2.70", "specific_gravity_source": "d854", "oversize_specific_gravity": "2.67"}
    assert taken.items() <= proctor.as_stored().supplied.items()
    assert lab.edit(proctor, procedure="B").as_stored().supplied["specific_gravity"] == "2.72"


def test_a_pin_keeps_its_revision(lab, sample):
    first = lab.sign_off(start(lab, sample, "d854-02"))
    signed = lab.approved(sample=sample, specific_gravity_test=first.label)
    draft = lab.draft(sample, specific_gravity_test=first.label)
    second = lab.sign_off(signoff.amend(lab.tech, first, "Remark"))
    assert f"Taken from {first.label}" in lab.report_text(signed)
    assert [source.pk for source in signed.outdated_sources] == [first.pk]
    with pytest.raises(Refused, match="has been superseded"):
        signoff.submit(lab.tech, draft)
    offers = lab.api(lab.tech).get(f"/api/v1/tests/{draft.pk}/offers/").json()["offers"]
    assert list(offers["specific_gravity_test"]) == [second.label]


def test_only_the_same_samples_approved_results_can_be_taken(lab, sample):
    waiting, signed = start(lab, sample, "d854-02"), lab.sign_off(start(lab, sample, "d854-02"))
    assert codes(lab.draft(sample, specific_gravity_test=waiting.label)) == ["unknown-source"]
    moved = move_test(lab.tech, lab.draft(sample, specific_gravity_test=signed.label), lab.sample(), "Wrong bag")
    assert codes(moved) == ["unknown-source"]


def test_two_tests_of_a_sample_are_compared(lab, sample):
    first = lab.approved(sample=sample)
    lab.approved(sample=sample, mold_mass="4190")  # 28 g more soil is 1.6 lbf/ft³
    (pair,) = lab.api(lab.viewer).get(f"/api/v1/tests/{first.pk}/precision/").json()["comparisons"]
    weight = pair["differences"][0]
    assert (pair["same_operator"], pair["acceptable"], weight["single_operator"], weight["within_multilaboratory"]) == (
        True,
        False,
        "1.2",
        True,
    )
    page = markup(lab.browser(lab.viewer).get(sample.get_absolute_url()))
    assert "outside the single-operator range (D698 Table 3, for CL)" in page


def test_curves_are_overlaid_in_the_first_tests_units(lab, sample):
    first = lab.approved()
    second = lab.sign_off(
        start_test(lab.tech, sample, "d558-11", stored_readings("d558-11", clock.today()), {"report": "si"})
    )
    api, url = lab.api(lab.viewer), f"/api/v1/projects/{lab.project.pk}/curves/"
    peaks = {
        s["name"]: s["y"][0]
        for s in api.get(url, {"test": [first.pk, second.pk]}).json()["series"]
        if s["style"] == "peak"
    }
    assert peaks == {
        first.label: pytest.approx(109.6, abs=0.05),
        f"{second}, 7 % cement": pytest.approx(118.9, abs=0.15),
    }
    assert api.get(url, {"test": lab.draft().pk}).status_code == 400


def test_nothing_typed_stands_in_for_what_a_certificate_lacks(lab, sample):
    routed = {"pycnometer": "PY-02", "flask_route": "expansion", "flask_water_soil": "719.5"}
    typed = start(lab, sample, "sop-75", **routed, expansion_volume="502")
    assert typed.answer["results"] == start(lab, sample, "sop-75", **routed).answer["results"] != {}
    curve = readings_of("sop-75-flask-c")["flask_calibration"]
    assert (
        start(lab, sample, "sop-75", pycnometer="PY-02", flask_route="curve", flask_calibration=curve).answer["results"]
        == {}
    )


@pytest.mark.parametrize(
    ("balance", "wet", "dry", "found"),
    [
        ("B-02", "51.0", "48.0", [("balance-too-coarse", "deviation")]),
        ("B-03", "51.00", "48.00", []),
        ("B-01", "11030", "10400", []),
        ("B-02", "11030.0", "10400.0", [("equipment-unfit", "error")]),
    ],
)
def test_a_balance_for_tins_is_judged_by_the_mass_weighed(lab, sample, balance, wet, dry, found):
    tins = [{"tare": "30", "tare_and_wet": wet, "tare_and_dry": dry}]
    test = start(lab, sample, "d2216-19", largest_particle="no10", balance=balance, specimens=tins)
    assert [(finding["code"], finding["level"]) for finding in test.answer["findings"]] == found
