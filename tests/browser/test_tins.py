"""Tins at the bench, by keyboard or scanner."""

from playwright.sync_api import expect


def test_a_scanned_tin_brings_its_tare_before_the_server_answers_and_is_found_the_next_day(demo):
    demo.call("containers/import/", {"text": "K-1 20.00\nK-2 21.34"})
    test = demo.start({"procedure": "B"}, "d2216-19")
    tech = demo.open(test)
    tech.box("specimens.0.tin").focus()
    tech.page.context.set_offline(True)
    tech.page.keyboard.type("k-1\n145.0\n")
    expect(tech.box("specimens.0.tare")).to_have_attribute("placeholder", "20.00")
    expect(tech.box("specimens.0.tare_and_wet")).to_have_value("145.0")
    tech.page.context.set_offline(False)
    tech.wait_until_saved()

    tech.page.get_by_role("searchbox").fill("K-1")
    with tech.page.expect_navigation():
        tech.page.keyboard.press("Enter")
    expect(tech.box("specimens.0.tare_and_dry")).to_be_focused()
    tech.page.keyboard.type("120.0")
    # 100 × (145.0 − 120.0) / (120.0 − 20.00)
    tech.sees_result("water_content", "25.0")

    tech.enter({"specimens": [{"tare": "22.0"}]})
    tech.sees_result("water_content", "25.5")
    tech.sees("Tin k-1 has 20.00 g in the register")
    tech.box("specimens.0.tare").fill("")
    tech.sees_result("water_content", "25.0")
