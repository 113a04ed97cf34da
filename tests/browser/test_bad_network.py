"""Nothing typed is lost, and nothing stale looks current, when the network is slow or gone."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_lime import as_pasted
from tests.processes import eventually
from tests.standards.test_d5102 import machine_record
from tests.worksheets import stored_proctor


def open_before_the_scripts(person, address):
    """Opens a page and holds its scripts back. What it returns lets them through."""
    held = []
    person.page.route("**/*.js", lambda route: held.append(route))
    person.page.goto(address, wait_until="commit")

    def release():
        person.page.route("**/*.js", lambda route: route.continue_())
        for route in held:
            route.continue_()

    return release


def test_what_is_typed_before_the_scripts_arrive_is_saved(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=None))
    tech = demo.log_in("tech")
    release = open_before_the_scripts(tech, f"/tests/{test}/")
    tech.page.fill('[name="points.0.mold_and_specimen"]', "6160")
    tech.page.fill("[name=mold_mass]", "4230")
    tech.page.select_option("[name=classification]", "CH")
    tech.page.check("[name=base_plate]")
    assert "Saved" not in tech.page.inner_text("#saving")
    release()
    tech.box("mold_mass")
    stored = eventually(lambda: (now := demo.stored(test)["readings"]).get("points") and now)
    assert stored["points"] == [{"mold_and_specimen": "6160"}]
    assert (stored["mold_mass"], stored["classification"], stored["base_plate"]) == ("4230", "CH", True)
    assert stored["tested_on"]
    tech.sees("Was 4218")


def test_an_old_copy_does_not_replace_what_was_typed_early(demo):
    test = demo.start(stored_proctor("", tested_on=None))
    tech = demo.open(test)
    tech.box("mold_mass")
    tech.page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('Failed to fetch')); }")
    tech.box("mold_mass").fill("4231")
    release = open_before_the_scripts(tech, f"/tests/{test}/")
    tech.page.fill("[name=mold_mass]", "4232")
    release()
    expect(tech.page.locator("#conflict")).to_contain_text("4231")
    tech.press("Keep the chosen values")
    eventually(lambda: demo.stored(test)["readings"]["mold_mass"] == "4232")


def test_opening_a_sheet_whose_text_a_box_cannot_hold_writes_nothing(demo):
    test = demo.start({"excluded_material": "Roots\nand stones", "remarks": "One\r\nTwo"}, "d2216-19")
    tech = demo.open(test)
    tech.box("remarks")
    tech.press("Submit for review")
    expect(tech.page.locator("#dialog")).to_be_visible()
    assert demo.stored(test)["version"] == 1


def test_a_pass_does_not_stay_under_a_failing_reading(demo):
    curve = demo.call("tests/?method=d1557-12")["results"][0]
    shot = {"curve": curve["label"], "specification": "Embankment", "wet_density": "135.0", "water_content": "8.5"}
    day = {"project": curve["project"], "method": "d6938", "readings": {"tested_on": "2026-01-05", "tests": [shot]}}
    tech = demo.open(demo.call("tests/", day | {"units": {"density": "lb/ft3"}})["id"])
    verdict = tech.page.locator('[data-text="out:tests.0.verdict"]')
    tech.box("tests.0.wet_density")
    expect(verdict).to_have_text("Pass")
    tech.page.context.set_offline(True)
    tech.box("tests.0.wet_density").fill("125.0")
    expect(verdict).to_have_text("–")
    expect(tech.page.locator('[data-text="out:tests.0.compaction"]')).to_have_text("–")
    tech.sees_result("passed", "–")

    # The answer on hand is right again for the reading that it was worked out from.
    tech.box("tests.0.wet_density").fill("135.0")
    expect(verdict).to_have_text("Pass")
    tech.box("tests.0.wet_density").fill("125.0")
    tech.page.context.set_offline(False)
    expect(verdict).to_have_text("Fail: loose")
    expect(tech.page.locator("#outdated")).to_be_hidden()


@pytest.mark.parametrize("server", ["hangs", "fails", "refuses"])
def test_the_result_and_its_chart_are_marked_whatever_keeps_the_answer_away(demo, server):
    tech = demo.open(demo.start(stored_proctor("", tested_on=None)))
    tech.sees_result("max_dry_unit_weight", "109.6")
    replies = {
        "hangs": lambda route: None,
        "fails": lambda route: route.fulfill(status=502, body="Bad gateway"),
        "refuses": lambda route: route.fulfill(status=409, json={"detail": "It is locked."}),
    }
    tech.page.route("**/live/", replies[server])
    tech.box("mold_mass").fill("4418")
    tech.sees_result("max_dry_unit_weight", "–")
    expect(tech.page.locator("#outdated")).to_be_visible()
    expect(tech.page.locator("#checks")).to_have_text("These readings have not been checked yet.")
    assert "Out of date" in tech.page.locator("#chart").evaluate("chart => getComputedStyle(chart, '::after').content")


def test_a_long_paste_that_is_not_stored_says_so_and_can_be_sent_again(demo):
    test = demo.start({"specimens": [{"diameter": "71.1", "height": "152.4"}]}, "d5102-09")
    tech = demo.open(test)
    tech.box("specimens.0.loading.0.time")
    tech.page.context.set_offline(True)
    tech.paste("specimens.0.loading.0.time", as_pasted(machine_record(100), "Displacement (mm)\tForce (N)\n"))
    tech.sees("The pasted rows are not stored")
    tech.page.context.set_offline(False)
    tech.press("Try again")
    tech.sees("of 100 rows")


def test_a_reading_put_back_after_a_save_whose_reply_was_lost_is_saved(demo):
    test = demo.start(stored_proctor("", tested_on=None))
    tech = demo.open(test)
    tech.box("mold_mass")
    tech.page.evaluate(
        """() => {
            const send = window.fetch;
            window.fetch = async (address, request) => {
                const reply = await send(address, request);
                if (!JSON.parse(request.body).save) return reply;
                window.fetch = send;
                const box = document.querySelector("[name=mold_mass]");
                box.value = "4218";
                box.dispatchEvent(new Event("change", { bubbles: true }));
                throw new TypeError("Failed to fetch");
            };
        }"""
    )
    tech.box("mold_mass").fill("4418")
    eventually(lambda: demo.stored(test)["version"] == 3)
    assert demo.stored(test)["readings"]["mold_mass"] == "4218"
    expect(tech.page.locator("#saving")).to_contain_text("Saved")


def test_a_chart_that_lost_its_points_while_plotly_was_on_its_way_is_not_shown(demo):
    tech = demo.log_in("tech")
    tech.page.route("**/plotly*", lambda route: None)
    tech.page.goto(f"/tests/{demo.start({}, 'd698-00a')}/", wait_until="domcontentloaded")
    tech.box("mold_mass")
    axis = {"title": "", "ticks": [], "low": 0, "high": 1, "scale": "linear"}
    is_hidden = tech.page.evaluate(
        """async (chart) => {
            const main = document.querySelector('script[src*="worksheet/main"]').src;
            const { show } = await import(new URL("show.js", main));
            const { live } = JSON.parse(document.getElementById("state").textContent);
            show({ ...live, chart });
            show({ ...live, chart: null });
            return document.getElementById("chart").hidden;
        }""",
        {"summary": "A curve", "series": [], "captions": [], "x": axis, "y": axis},
    )
    assert is_hidden
