"""What the gate, a waiver and an impact review make of a calibration that fails."""

import pytest

from core.records.refusals import WrongState
from equipment.models import Calibration
from equipment.services import add_item, start_calibration
from equipment.standing import standing_of
from tests.lab import days_ago
from tests.worksheets import readings_of, stored_proctor
from tests_app.field.services import start_field_day
from tests_app.impact.forecast import cases_with_forecasts
from tests_app.impact.models import ImpactReview
from tests_app.impact.services import amend_for_impact
from tests_app.services import start_test, waive_equipment

DISAGREEING = [{"empty": "2874", "full": full, "temperature": "22"} for full in ("3795.5", "3835.5")]


def found(record, level):
    return [finding["code"] for finding in record.answer["findings"] if finding["level"] == level]


def as_released(calibration, **measured):
    """Give it the values that version 0.1.0 would have kept."""
    Calibration.objects.filter(pk=calibration.pk).update(measured=measured)


@pytest.mark.parametrize("is_old", [False, True])
def test_a_sand_whose_trials_disagree_supplies_nothing_and_cannot_be_waived(lab, is_old):
    cone = add_item(lab.tech, kind="sand-cone")
    readings = readings_of("sand-cone-good", calibrated_on=str(days_ago(1)), sand="Lot 1")
    readings["trials"][2]["container_sand"] = "4940"
    calibration = lab.sign_off(start_calibration(lab.tech, cone, "sand-cone-calibration", readings), "As found")
    if is_old:
        as_released(calibration, day=str(days_ago(1)), fit_for="use")
    hole = {"sand_before": "7590", "sand_after": "4780", "wet_soil": "3007", "water_content": "10.2"}
    readings = {"tested_on": str(days_ago(0)), "cone": cone.number, "tests": [hole]}
    day = start_field_day(lab.tech, lab.project, "d1556", readings)
    assert "equipment-unfit" in found(day, "error")
    assert "dry_density" not in day.answer["tables"]["tests"][0]
    with pytest.raises(WrongState, match="failed its own check"):
        waive_equipment(lab.supervisor, day, "Needed today")


def test_an_old_mold_whose_fillings_disagree_is_unfit(lab):
    calibration = lab.calibrate_mold(lab.mold, days_ago(1), fillings=DISAGREEING)
    as_released(calibration, size="4in", volume="943.6", fit_for="D698, D558")
    assert "its fillings disagree" in standing_of(lab.mold, days_ago(0)).faults["failed"]


def test_an_old_calibration_that_fails_today_is_shown_as_fit_for_nothing(lab):
    calibration = lab.calibrate_mold(lab.mold, days_ago(1), fillings=DISAGREEING)
    as_released(calibration, size="4in", volume="943.6", fit_for="D698, D558")
    api = lab.api(lab.tech)
    assert api.get(f"/api/v1/calibrations/{calibration.pk}/").json()["fit_for"] == []
    assert api.get(f"/api/v1/equipment/{lab.mold.pk}/").json()["standing"]["fit_for"] == []
    assert "Fails today's limits" in lab.browser(lab.tech).get(lab.mold.get_absolute_url()).text


def test_an_old_oven_is_held_to_five_degrees(lab):
    oven = add_item(lab.tech, kind="oven")
    as_released(lab.certify(oven, unit="°C", largest_error="8"), fit_for="use")
    assert "110 ± 5 °C" in standing_of(oven, days_ago(0)).faults["failed"]


def test_an_amendment_waits_for_a_sound_calibration(lab):
    test = lab.approved(tested_on=str(days_ago(5)))
    lab.calibrate_mold(lab.mold, days_ago(2), fillings=DISAGREEING)
    review = ImpactReview.objects.get()
    assert cases_with_forecasts(review)[0].forecast["shifts"] == []
    with pytest.raises(WrongState, match="Calibrate M-01 again"):
        amend_for_impact(lab.supervisor, review, test.pk, "In doubt")
    lab.calibrate_mold(lab.mold, days_ago(1), "mold-worn")
    draft = amend_for_impact(lab.supervisor, review, test.pk, "Worn")
    assert next(each for each in draft.sources if each["field"] == "mold")["supplied"]["mold_volume"] == "956.6"


@pytest.mark.parametrize("is_old", [False, True])
def test_a_second_hand_limit_is_a_deviation_on_the_test(lab, is_old):
    assert lab.mold
    rammer = add_item(lab.tech, kind="rammer", rammer_type="manual")
    calibration = lab.certify(rammer, mass="4536", drop="460")
    if is_old:
        as_released(calibration, **calibration.measured | {"fit_for": ""})
    test = start_test(lab.tech, lab.sample(), "d1557-12", stored_proctor(days_ago(0), rammer=rammer.number))
    assert found(test, "error") == []
    assert "rammer-outside-d1557" in found(test, "deviation")


def test_a_certificate_that_fails_a_modified_rammer_still_rules_it_out(lab):
    rammer = add_item(lab.tech, kind="rammer", rammer_type="manual")
    lab.certify(rammer, mass="4536", drop="457.2", verdict="failed")
    assert list(standing_of(rammer, days_ago(0)).faults) == ["failed"]


@pytest.mark.parametrize(
    ("kind", "rating", "method", "readings", "fault"),
    [
        ("thermometer", {"unit": "°C", "readability": "0.5"}, "d854-02", {}, "it reads to 0.5 °C"),
        ("gauge", {"unit": "mm", "full_range": "10"}, "d5102-09", {"specimens": [{"height": "200"}]}, "takes 12"),
    ],
)
def test_what_one_method_asks_of_an_instrument(lab, kind, rating, method, readings, fault):
    item = add_item(lab.tech, kind=kind)
    lab.certify(item, largest_error="0.01", **rating)
    test = start_test(lab.tech, lab.sample(), method, {kind: item.number, **readings}, {"length": "mm"})
    assert fault in next(each for each in test.sources if each["field"] == kind)["faults"]["unsuitable"]


def test_the_record_prints_the_limit(lab):
    text = lab.report_text(lab.certify(add_item(lab.tech, kind="oven"), unit="°C", largest_error="1"))
    assert "Within the limit of 110 ± 5 °C" in text


def test_a_calibration_that_names_no_instruments_has_a_note(lab):
    assert "no-reference-named" in found(lab.mold.calibrations.get(), "note")
