from datetime import UTC, date, datetime

import pytest

from core.models import Lab
from core.records import clock
from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets import signoff
from equipment.models import Item, Use
from equipment.services import add_item, edit_item, record_upkeep
from equipment.standing import standing_of
from tests.lab import PASSWORD, days_ago
from tests.worksheets import readings_of
from tests_app.services import start_test, waive_equipment


def faults(test, field="mold"):
    return next(source["faults"] for source in test.sources if source["field"] == field)


def made_already(lab, count, day=None):
    """An earlier test that stands for many."""
    earlier = lab.submitted(tested_on=str(day or days_ago(10)))
    Use.objects.filter(worksheet=earlier, item=lab.mold).update(specimens=count)
    return earlier


def test_a_fit_test_says_so_on_its_report(lab):
    assert "All in calibration when used." in lab.report_text(lab.approved())


@pytest.mark.parametrize(("before", "expected"), [(995, []), (996, ["count"])])
def test_the_1000th_specimen_is_allowed_and_the_1001st_is_not(lab, before, expected):
    made_already(lab, before)
    assert list(faults(lab.draft())) == expected


def test_points_left_out_count_and_an_amendment_does_not_count_twice(lab):
    points = readings_of("d698-repeated-point-akima")["points"]
    points[5] |= {"excluded": True, "exclusion_reason": "Repeat"}
    first = lab.approved(points=points, tin_balance="B-02")
    amendment = signoff.amend(lab.tech, first, "Typo")
    assert standing_of(lab.mold, clock.today()).specimens == 6
    signoff.withdraw(lab.supervisor, lab.sign_off(amendment), "Wrong bag")
    assert standing_of(lab.mold, clock.today()).specimens == 6


def test_a_balance_in_two_roles_counts_once(lab):
    lab.draft(balance="B-02")
    assert standing_of(Item.objects.get(number="B-02"), clock.today()).specimens == 5


def test_a_new_calibration_starts_the_count_again(lab):
    made_already(lab, 1000)
    lab.calibrate_mold(lab.mold, days_ago(2))
    assert (list(faults(lab.draft(tested_on=str(days_ago(3))))), faults(lab.draft())) == (["count"], {})


def test_a_back_dated_test_is_not_charged_with_later_specimens(lab):
    made_already(lab, 1000)
    assert faults(lab.draft(tested_on=str(days_ago(11)))) == {}


@pytest.mark.parametrize(
    ("calibrated", "months", "due", "day_after"),
    [
        ("2023-03-20", 12, "2024-03-20", "2024-03-21"),
        ("2024-02-29", 12, "2025-02-28", "2025-03-01"),
        ("2023-08-31", 6, "2024-02-29", "2024-03-01"),
    ],
)
def test_the_due_date_is_allowed_and_the_day_after_is_not(lab, calibrated, months, due, day_after):
    edit_item(lab.tech, lab.mold, 1, interval_months=months)
    lab.calibrate_mold(lab.mold, calibrated)
    assert [list(faults(lab.draft(tested_on=day))) for day in (due, day_after)] == [[], ["overdue"]]


def test_an_interval_cannot_exceed_a_year(lab):
    with pytest.raises(Refused):
        edit_item(lab.tech, lab.mold, 1, interval_months=13)


def test_a_certificate_may_expire_sooner(lab):
    oven = add_item(lab.tech, kind="oven")
    lab.certify(oven, unit="°C", largest_error="1", expires_on=str(days_ago(1)))
    assert [list(faults(lab.draft(oven="O-01", tested_on=str(days_ago(n))), "oven")) for n in (1, 0)] == [
        [],
        ["overdue"],
    ]


@pytest.mark.parametrize(("zone", "hour"), [("America/Los_Angeles", 31), ("Pacific/Auckland", 11)])
def test_midnight_is_the_labs_midnight(lab, zone, hour):
    Lab.objects.create(pk=1, time_zone=zone)
    oven = add_item(lab.tech, kind="oven")
    lab.certify(oven, date(2023, 3, 20), unit="°C", largest_error="1")
    day, hour = divmod(hour, 24)
    for moment, expected in (((hour - 1, 59), []), ((hour, 0), ["overdue"])):
        with clock.pretend(datetime(2024, 3, 20 + day, *moment, tzinfo=UTC)):
            assert list(standing_of(oven, clock.today()).faults) == expected


def test_a_test_is_judged_on_its_own_date(lab):
    assert [list(faults(lab.draft(tested_on=str(days_ago(n))))) for n in (31, 30)] == [["uncalibrated"], []]


def test_a_repair_calls_for_a_calibration_and_does_not_block_it(lab):
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(5), "Re-bored")
    assert [list(faults(lab.draft(tested_on=str(days_ago(n))))) for n in (6, 5)] == [[], ["repaired"]]
    lab.calibrate_mold(lab.mold, days_ago(5))
    assert faults(lab.draft()) == {}
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(5), "Again, the same day")
    assert list(faults(lab.draft())) == ["repaired"]


def test_status_holds_from_its_date(lab):
    record_upkeep(lab.tech, lab.mold, "out-of-service", days_ago(5), "Lent out")
    record_upkeep(lab.tech, lab.mold, "in-service", days_ago(3), "Back")
    assert [list(faults(lab.draft(tested_on=str(days_ago(n))))) for n in (6, 4, 3)] == [[], ["status"], []]


@pytest.mark.parametrize(
    ("readability", "capacity", "fault"),
    [
        ("0.1", "662", ""),
        ("0.2", "662", "reads to 0.2 g, where 0.1 g is needed"),
        ("0.1", "661.9", "662.0 g is needed"),
    ],
)
def test_a_balance_needs_the_readability_and_the_capacity(lab, readability, capacity, fault):
    assert lab.mold
    lab.certify(add_item(lab.tech, kind="balance"), readability=readability, capacity=capacity)
    found = faults(lab.draft(tin_balance="B-03"), "tin_balance")
    assert fault in found["unsuitable"] if fault else not found


def test_unfit_equipment_takes_readings_but_stops_submission_by_page_and_api(lab):
    lab.calibrate_mold(lab.mold, days_ago(1), "mold-deformed")
    test = lab.draft()
    assert test.answer["results"]
    page = lab.browser(lab.tech).post(f"/tests/{test.pk}/submit/", {"version": test.version, "reason": "Hurry"})
    api = lab.api(lab.tech).post(f"/api/v1/tests/{test.pk}/submit/", {"reason": "Hurry"})
    assert ("M-01 was unfit" in page.text, api.status_code, list(api.json()["fields"])) == (True, 400, ["mold"])
    test.refresh_from_db()
    assert test.status == "draft"


def test_a_supervisors_waiver_lets_it_through_and_is_printed(lab):
    made_already(lab, 1000)
    test = lab.draft()
    with pytest.raises(Forbidden):
        waive_equipment(lab.tech, test, "Please")
    assert (
        lab.api(lab.supervisor).post(f"/api/v1/tests/{test.pk}/waive/", {"reason": "Checked by eye"}).status_code == 200
    )
    text = lab.report_text(lab.sign_off(test))
    assert "1,005 specimens" in text
    assert "Waived by The supervisor: Checked by eye" in text
    assert "All in calibration" not in text


def test_a_waiver_covers_only_what_the_supervisor_saw(lab):
    made_already(lab, 1000)
    test = waive_equipment(lab.supervisor, lab.draft(), "Checked")
    with pytest.raises(Refused, match="was unfit"):
        signoff.submit(lab.tech, test := lab.edit(test, tested_on=str(days_ago(1))))
    test = lab.edit(test, tested_on=str(days_ago(0)))
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(2), "Dropped")
    with pytest.raises(Refused, match="repaired"):
        signoff.submit(lab.tech, test)


def test_an_item_that_is_not_in_the_register_cannot_be_waived(lab):
    with pytest.raises(WrongState):
        waive_equipment(lab.supervisor, lab.draft(rammer="B-01"), "Fine")


def test_the_gate_is_judged_again_at_signing(lab):
    test = lab.submitted()
    record_upkeep(lab.tech, lab.mold, "repair", days_ago(2), "Recorded late")
    with pytest.raises(WrongState, match="repaired"):
        signoff.approve(lab.supervisor, test, PASSWORD)


def test_pickers_show_state_and_default_to_what_this_person_last_used(lab):
    lab.draft()
    add_item(lab.tech, kind="mold", name="New")
    record_upkeep(lab.tech, add_item(lab.tech, kind="mold"), "retired", days_ago(1), "Scrapped")
    mine, theirs = (start_test(person, lab.sample(), "d698-00a") for person in (lab.tech, lab.colleague))
    assert (mine.readings, theirs.readings) == (
        {"mold": "M-01", "rammer": "R-01", "balance": "B-01", "tin_balance": "B-02"},
        {},
    )
    page = lab.browser(lab.tech).get(mine.get_absolute_url()).text
    assert ("M-01 · 943.6 cm³<" in page, "M-02 · New · ✕ Not calibrated" in page, "M-03" in page) == (True, True, False)


def test_standing_on_any_day_over_the_api(lab):
    api, url = lab.api(lab.viewer), f"/api/v1/equipment/{lab.mold.pk}/standing/"
    assert api.get(url).json()["fit_for"] == ["D698", "D558"]
    assert api.get(url, {"on": days_ago(31)}).json()["faults"] == {"uncalibrated": "not calibrated"}
    assert api.get(url, {"on": "soon"}).status_code == 400


def test_a_back_dated_test_cannot_take_a_signed_one_past_the_count(lab):
    made_already(lab, 995, days_ago(20))
    lab.approved()
    assert list(faults(lab.draft(tested_on=str(days_ago(3))))) == ["count"]


def test_a_waiver_of_readability_is_none_of_capacity(lab):
    assert lab.mold
    lab.certify(add_item(lab.tech, kind="balance"), readability="0.2", capacity="700")
    test = waive_equipment(lab.supervisor, lab.draft(tin_balance="B-03"), "Fine enough")
    points = readings_of("d698-lean-clay")["points"]
    points[0] |= {"tare": "212.4", "tare_and_wet": "734.9", "tare_and_dry": "677.3"}
    with pytest.raises(Refused, match="capacity"):
        signoff.submit(lab.tech, lab.edit(test, points=points))


@pytest.mark.parametrize(("soil", "codes"), [("2600", []), ("520", ["balance-too-coarse"])])
def test_a_later_edition_judges_its_tin_balance_by_the_soil_weighed(lab, soil, codes):
    assert lab.mold
    point = {"tare": "0", "tare_and_wet": soil}
    test = start_test(lab.tech, lab.sample(), "d698-12", {"tin_balance": "B-01", "points": [point]})
    assert [each.code for each in test.as_stored().answer.findings if each.field == "tin_balance"] == codes
