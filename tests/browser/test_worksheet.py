import pytest
from playwright.sync_api import expect

from tests.processes import eventually
from tests.worksheets import readings_of, stored_proctor

POINTS = readings_of("d698-lean-clay")["points"]


@pytest.fixture
def test(demo):
    return demo.start(stored_proctor("", tested_on=None, points=None))


def test_results_follow_typing_and_enter_moves_down_then_across(demo, test):
    tech = demo.open(test)
    tech.box("points.0.mold_and_specimen").click()
    without_tin_numbers = ([total, "", *tin] for total, *tin in map(dict.values, POINTS))
    for value in (value for point in without_tin_numbers for value in point):
        tech.page.keyboard.type(value.replace(".", ","))
        if value != "568.9":
            tech.page.keyboard.press("Enter")
    tech.sees_result("max_dry_unit_weight", "109.6")
    expect(tech.box("points.4.tare_and_dry")).to_be_focused()
    eventually(lambda: demo.stored(test)["readings"]["points"][-1].get("tare_and_dry") == "568,9")


@pytest.mark.parametrize("layout", ["a row for each point", "a column for each point"])
def test_a_block_is_pasted_either_way_round_and_adds_columns(demo, test, layout):
    points = readings_of("d698-repeated-point-akima")["points"]
    rows = [list(points[0]), *(list(point.values()) for point in points)]
    rows = rows if layout.startswith("a row") else zip(*rows, strict=True)
    tech = demo.open(test)
    tech.paste("points.0.mold_and_specimen", "".join("\t".join(row) + "\r\n" for row in rows))
    tech.sees_result("optimum_water_content", "17.0")
    tech.wait_until_saved()
    assert demo.stored(test)["readings"]["points"] == points


def test_a_slip_is_marked_at_its_box_and_saved_all_the_same(demo, test):
    tech = demo.open(test)
    tech.press("Add point")
    tech.enter({"points": [{}] * 5 + [{"tare": "11.5.2"}]})
    expect(tech.box("points.5.tare")).to_have_attribute("aria-invalid", "true")
    expect(tech.page.locator("[data-messages]")).to_contain_text("Point 6, tare: “11.5.2” is not a number")
    tech.page.reload()
    expect(tech.box("points.5.tare")).to_have_value("11.5.2")


def test_leaving_a_point_out_and_setting_the_peak_by_hand(demo):
    tech = demo.open(demo.start(stored_proctor("", tested_on=None)))
    tech.enter({"points": [{}] * 4 + [{"excluded": True, "exclusion_reason": "Tin spilt"}]})
    tech.sees_result("optimum_water_content", "16.9")
    tech.press("Set the peak by hand")
    tech.enter(
        {"manual_max_dry_unit_weight": "109.8", "manual_optimum_water_content": "17", "manual_peak_reason": "By eye"}
    )
    tech.sees_result("max_dry_unit_weight", "109.8")
    text = tech.pdf_text("Preview report")
    assert "Point 5: Tin spilt" in text
    assert "By eye. The fit gives 109.6 lbf/ft³ at 16.9 %" in text


def test_an_idle_tab_writes_nothing_and_a_stale_one_loses_nothing(demo, test):
    idle, busy = demo.open(test), demo.open(test, "manager")
    idle.box("mold_mass").click()
    busy.enter({"mold_mass": "4220", "standing_time": "20"})
    # Two boxes typed in quickly may be one save or two.
    eventually(lambda: demo.stored(test)["readings"].get("standing_time") == "20")
    version = demo.stored(test)["version"]
    idle.box("specific_gravity").click()
    idle.press("Submit for review")
    idle.press("Back")
    assert demo.stored(test)["version"] == version

    idle.box("mold_mass").fill("4230")
    conflict = idle.page.locator("#conflict")
    for shown in ("Demo Manager", "4220", "4230"):
        expect(conflict).to_contain_text(shown)
    idle.press("Keep the chosen values")
    idle.wait_until_saved()
    assert {"mold_mass": "4230", "standing_time": "20"}.items() <= demo.stored(test)["readings"].items()


def test_readings_outlast_a_network_drop(demo, test):
    tech = demo.open(test)
    tech.box("mold_mass").click()
    tech.page.context.set_offline(True)
    tech.box("mold_mass").fill("4231")
    tech.sees("The server cannot be reached")
    tech.page.context.set_offline(False)
    tech.wait_until_saved()
    assert demo.stored(test)["readings"]["mold_mass"] == "4231"


def test_readings_outlast_the_session(demo, test):
    tech = demo.open(test)
    tech.press("Add point")
    tech.page.context.clear_cookies()
    tech.box("points.5.tare").fill("110,2")
    tech.sees("You have been logged out")
    tech.send({}, "Log in again")
    tech.log_in("tech", demo.password)
    expect(tech.box("points.5.tare")).to_have_value("110,2")
    eventually(lambda: demo.stored(test)["readings"].get("points", [{}])[-1] == {"tare": "110,2"})


def test_a_paste_that_could_go_either_way_asks_and_a_placeholder_keeps_its_place(demo, test):
    tech = demo.open(test)
    tech.paste("points.0.mold_and_specimen", "5976\n6070\n6148\n6151\n")
    tech.sees("Nothing is pasted yet")
    tech.press("5976, 6070, 6148")
    tech.paste("points.0.tare_and_dry", "n/a\t574.1\t578.8\t564.5")
    tech.paste("points.0.tare", "Point 1\t112.4\t634.9\t\nPoint 2\t108.9\t641.2\t\nPoint 3\t115.2\t655.7\t\n")
    tech.wait_until_saved()
    stored = demo.stored(test)["readings"]["points"]
    assert stored[:3] == [POINTS[0] | {"tare_and_dry": "n/a"}, POINTS[1], POINTS[2]]


def test_two_tabs_each_keep_what_was_typed_offline_and_a_changed_sheet_asks(demo, test):
    tech = demo.open(test)
    tabs = [tech.page, tech.page.context.new_page()]
    tabs[1].goto(tech.page.url)
    tabs[1].wait_for_selector("#sheet[data-ready]")
    for tab, (name, value) in zip(tabs, (("mold_mass", "4231"), ("standing_time", "21")), strict=True):
        # A tab saves as it closes, and by then `set_offline` may have let go of it.
        tab.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('Failed to fetch')); }")
        tab.fill(f"[name={name}]", value)
        tab.close()
    demo.call(f"tests/{test}/", {"units": {"report": "si"}}, "PATCH", If_Match="1")
    tech.page = tech.page.context.new_page()
    tech.page.goto(f"/tests/{test}/")
    for _ in tabs:
        tech.page.get_by_role("button", name="Keep the chosen values").click()
    tech.sees("Brought back from this browser")
    eventually(lambda: {"mold_mass": "4231", "standing_time": "21"}.items() <= demo.stored(test)["readings"].items())
