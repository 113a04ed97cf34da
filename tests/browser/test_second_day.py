"""Enter follows the work over two days, and yesterday's readings are safe from it."""

import pytest
from playwright.sync_api import expect

from tests.processes import eventually
from tests.worksheets import LIME_PLAN, readings_of, stored_proctor

POINTS = readings_of("d698-lean-clay")["points"]
WET_POINTS = [{name: value for name, value in point.items() if name != "tare_and_dry"} for point in POINTS]
TIN = {"tare": "20.0", "tare_and_wet": "140.0"}
MOLDED = {"mass": "1160", "diameter": "71.1", "height": "152.4", **TIN}
SHOT = {"location": "Sta. 1", "lift": "2", "wet_soil": "3007", "sand_before": "7590", "sand_after": "4780", **TIN}
FLASK = {"pycnometer_check_mass": "170.1", "pycnometer_water_soil": "700.2", "temperature": "21", "tare": "200"}


def key_in(person, first, texts):
    person.box(first).click()
    for text in texts:
        person.page.keyboard.type(text)
        person.page.keyboard.press("Enter")
    person.wait_until_saved()


def test_dry_masses_go_into_the_dry_boxes(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=WET_POINTS))
    tech = demo.open(test)
    # One reading too many must not spoil the last.
    key_in(tech, "points.0.tare_and_dry", [*(point["tare_and_dry"] for point in POINTS), "999"])
    tech.sees_result("max_dry_unit_weight", "109.6")
    assert demo.stored(test)["readings"]["points"] == POINTS


def test_tins_that_were_passed_by_come_round_again(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=WET_POINTS))
    key_in(demo.open(test), "points.3.tare_and_dry", [POINTS[index]["tare_and_dry"] for index in (3, 4, 0, 1, 2)])
    assert demo.stored(test)["readings"]["points"] == POINTS


def test_the_first_day_passes_over_tares_that_were_weighed_beforehand(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=[{"tare": point["tare"]} for point in POINTS]))
    typed = [text for point in POINTS for text in (point["mold_and_specimen"], point["tare_and_wet"], "")]
    key_in(demo.open(test), "points.0.mold_and_specimen", typed)
    assert demo.stored(test)["readings"]["points"] == WET_POINTS


@pytest.mark.parametrize(
    ("method", "table", "rows", "reading"),
    [
        ("d2216-19", "specimens", [TIN | {"tin": "A1"}, TIN, TIN], "tare_and_dry"),
        ("d5102-09", "specimens", [MOLDED, MOLDED, MOLDED], "tare_and_dry"),
        ("d854-02", "trials", [FLASK, FLASK, FLASK], "tare_and_dry"),
        ("c127-04", "fractions", [{"nominal_max_size": "19", "ssd": "3100", "in_water": "1900"}] * 3, "oven_dry"),
        ("d1556", "tests", [SHOT, SHOT | {"oversize": "8"}, SHOT], "tare_and_dry"),
    ],
)
def test_every_sheet_takes_its_second_day_in_one_run(demo, method, table, rows, reading):
    subject = {"project": demo.sample()["project"]} if method == "d1556" else {"sample": demo.sample()["id"]}
    test = demo.call("tests/", {**subject, "method": method, "readings": {table: rows}})["id"]
    weighed = ["121", "122", "123"]
    key_in(demo.open(test), f"{table}.0.{reading}", weighed)
    expected = [row | {reading: mass} for row, mass in zip(rows, weighed, strict=True)]
    assert demo.stored(test)["readings"][table] == expected


def test_the_molding_page_takes_its_second_day_too(demo):
    plan = LIME_PLAN | {"lime_contents": ["5"], "ages": ["7"]}
    study = demo.call("studies/", {"sample": demo.sample()["id"], "plan": plan, "units": {"report": "si"}})
    tech, address = demo.log_in("tech"), f"/studies/{study['id']}/mold/?lime=5"
    tech.page.goto(address)
    for number in (1, 2):
        for name, value in MOLDED.items():
            tech.page.fill(f'[name="{number}-{name}"]', value)
    tech.send({}, "Save")

    tech.page.goto(address)
    tech.page.fill('[name="1-tare_and_dry"]', "121")
    tech.page.keyboard.press("Enter")
    expect(tech.page.locator('[name="2-tare_and_dry"]')).to_be_focused()
    tech.page.fill('[name="2-mass"]', "122")
    tech.sees("Was 1160")
    tech.press("Undo")
    expect(tech.page.locator('[name="2-mass"]')).to_have_value("1160")


def test_a_changed_reading_shows_what_it_was_and_can_be_undone(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=WET_POINTS))
    tech, was = demo.open(test), WET_POINTS[1]["mold_and_specimen"]
    tech.enter({"points": [{"tare_and_dry": "570"}]})
    tech.enter({"points": [{"tare_and_dry": "571"}]})
    expect(tech.page.locator(".was")).to_have_count(0)

    tech.enter({"points": [{}, {"mold_and_specimen": "574.1"}]})
    expect(tech.page.locator('td:has([name="points.1.mold_and_specimen"])')).to_contain_text(f"Was {was}")
    tech.press("Undo")
    eventually(lambda: demo.stored(test)["readings"]["points"][1] == WET_POINTS[1])
    expect(tech.page.locator(".was")).to_have_count(0)

    tech.box("points.4.tare").fill("")
    tech.press("Add point")
    expect(tech.page.locator(".was")).to_have_count(1)
    tech.box("points.4.tare").press("Escape")
    expect(tech.box("points.4.tare")).to_have_value(WET_POINTS[4]["tare"])


def test_a_page_left_open_overnight_is_a_new_visit(demo):
    tech = demo.log_in("tech")
    tech.page.clock.install()
    tech.page.goto(f"/tests/{demo.start(stored_proctor('', tested_on=None, points=None))}/")
    tech.enter({"points": [{"mold_and_specimen": "5976"}]})
    tech.page.clock.fast_forward("16:00:00")
    tech.box("points.0.mold_and_specimen").fill("574.1")
    tech.sees("Was 5976")
