"""The main menu, pickers and lists on a tablet and on a phone."""

import pytest
from playwright.sync_api import expect

from tests.worksheets import stored_proctor


@pytest.mark.parametrize("width", [820, 390])
def test_the_menu_is_one_row_and_reaches_every_page(demo, width):
    page = demo.log_in("supervisor").page
    page.set_viewport_size({"width": width, "height": 880})
    page.goto("/")
    menu = page.get_by_role("navigation", name="Main")
    menu.get_by_text("Menu").click()
    assert page.locator("header.top").bounding_box()["height"] < 60
    menu.get_by_role("link", name="Reports").click()
    expect(page.locator("h1")).to_have_text("Reports")
    expect(menu.get_by_role("link", name="Reports")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("link", name="PDF of").first).to_be_in_viewport(ratio=1)


def test_a_picker_grows_to_show_a_long_choice_whole(demo):
    tech = demo.open(demo.start(stored_proctor("", tested_on=None, points=None)))
    tech.page.set_viewport_size({"width": 820, "height": 880})
    picker = tech.box("mold")
    picker.evaluate("box => box.selectedOptions[0].text = 'M-01'")
    one_line = picker.bounding_box()["height"]
    picker.evaluate("box => box.selectedOptions[0].text = 'M-01 · 943.6 cm³ · Out of service since its calibration'")
    assert picker.bounding_box()["height"] > one_line
