"""Tin numbers, second tins and another mold, by keyboard at the width of a tablet."""

from playwright.sync_api import expect

from tests.browser.test_second_day import key_in
from tests.worksheets import readings_of, stored_proctor

POINTS = [
    point | {"tin": f"Q{number}", "second_tin": f"R{number}"}
    for number, point in enumerate(readings_of("d698-two-tins-two-molds")["points"][:3], start=1)
]
FIRST_DAY = ("mold_and_specimen", "tin", "tare", "tare_and_wet", "")
FIRST_DAY_OF_SECOND_TIN = ("second_tin", "second_tare", "second_tare_and_wet", "")


def test_two_tins_for_each_point_over_two_days(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=None))
    tech = demo.open(test)
    tech.page.set_viewport_size({"width": 768, "height": 1024})
    expect(tech.box("points.0.tin")).to_be_visible()
    expect(tech.box("points.0.second_tin")).to_be_hidden()
    tech.press("Second tin")
    expect(tech.box("points.0.mold_mass")).to_be_hidden()
    typed = [point.get(name, "") for point in POINTS for name in (*FIRST_DAY, *FIRST_DAY_OF_SECOND_TIN)]
    key_in(tech, "points.0.mold_and_specimen", typed)

    tech.page.reload()
    weighed = [POINTS[index][name] for index in (0, 1, 2) for name in ("tare_and_dry", "second_tare_and_dry")]
    key_in(tech, "points.0.tare_and_dry", weighed)
    assert demo.stored(test)["readings"]["points"] == POINTS
    expect(tech.page.locator('[data-text="out:points.2.water_content"]')).to_have_text("16.7")


def test_pasted_tares_in_whole_grams_are_not_taken_for_tin_numbers(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=None))
    tech = demo.open(test)
    tech.paste("points.0.mold_and_specimen", "6012\t112\t640\t575\n6085\t110\t655\t580\n")
    tech.wait_until_saved()
    first = {"mold_and_specimen": "6012", "tare": "112", "tare_and_wet": "640", "tare_and_dry": "575"}
    assert demo.stored(test)["readings"]["points"][0] == first


def test_a_pasted_block_may_have_tin_numbers(demo):
    test = demo.start(stored_proctor("", tested_on=None, points=None))
    tech = demo.open(test)
    points = [{name: point[name] for name in FIRST_DAY if name} for point in POINTS]
    tech.paste("points.0.mold_and_specimen", "".join("\t".join(point.values()) + "\n" for point in points))
    tech.wait_until_saved()
    assert demo.stored(test)["readings"]["points"] == points
