"""A table that runs down the page, with preset rows and a logarithmic chart, as a technician meets it."""

from playwright.sync_api import expect

from tests.processes import eventually


def test_sieves_are_typed_and_pasted_down_the_page(trial_lab):
    test = trial_lab.start({"dry_mass": "400"}, "trial")
    tech = trial_lab.open(test)
    tech.enter({"plastic_limit": "np"})
    tech.box("sieves.0.retained").click()
    for text in ("20", "", "100"):
        tech.page.keyboard.type(text)
        tech.page.keyboard.press("Enter")
    expect(tech.box("sieves.3.retained")).to_be_focused()
    tech.page.keyboard.press("ArrowUp")
    expect(tech.box("sieves.2.retained")).to_be_focused()

    tech.paste("sieves.3.sieve", "No. 200\t0.075\t200\nNo. 270\t0.053\t40\n")
    expect(tech.page.locator('[data-text="out:sieves.4.passing"]')).to_have_text("10.0")
    tech.sees_result("plasticity_index", "NP")
    expect(tech.page.locator("#chart .xtick text").filter(has_text="1")).to_have_count(4)
    decades = {label: tech.page.locator("#chart").get_by_text(label, exact=True) for label in ("0.01", "0.1")}
    assert decades["0.1"].bounding_box()["x"] < decades["0.01"].bounding_box()["x"]

    expect(tech.box("sieves.4.comment")).to_be_hidden()
    tech.press("Comments")
    tech.enter({"sieves": [{"comment": "Roots"}]})
    eventually(lambda: trial_lab.stored(test)["readings"]["sieves"][0].get("comment"))
    tech.page.reload()
    expect(tech.box("sieves.4.comment")).to_be_visible()
    assert [row.get("sieve") for row in trial_lab.stored(test)["readings"]["sieves"]] == [
        "No. 4",
        None,
        "No. 40",
        "No. 200",
        "No. 270",
    ]
