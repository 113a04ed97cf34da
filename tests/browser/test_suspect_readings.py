from playwright.sync_api import expect

from tests.browser.test_accessibility import faults_here


def test_one_slip_is_corrected_and_one_is_confirmed_for_the_signer(trial_lab):
    readings = {"balance": "B-02", "dry_mass": "400", "plastic_limit": "20"}
    tech = trial_lab.open(trial_lab.start(readings, "trial"))
    page = tech.page
    tech.enter({"liquid_limit": "340", "sieves": [{"retained": "20"}, {"retained": "550"}]})
    marked = page.locator("#sheet [data-suspect]:visible")
    expect(marked).to_have_count(4)
    names = ["liquid_limit", "sieves.1.sieve", "sieves.1.opening", "sieves.1.retained"]
    assert marked.evaluate_all("boxes => boxes.map(box => box.name)") == names
    expect(tech.box("liquid_limit")).to_have_css("border-top-style", "double")
    expect(tech.box("liquid_limit")).to_have_accessible_description(
        "Suspect reading. Few soils have a liquid limit so high."
    )
    page.locator("#checks .suspect", has_text="Few soils").get_by_role("link", name="Go to the reading").click()
    expect(tech.box("liquid_limit")).to_be_focused()

    tech.press("Submit for review")
    asked = page.locator("#dialog .suspect")
    expect(asked).to_have_count(2)
    expect(asked.first).to_contain_text("550 g")
    assert faults_here(page) == []
    asked.first.get_by_role("link", name="Correct it instead").click()
    expect(tech.box("sieves.1.sieve")).to_be_focused()
    tech.enter({"sieves": [{}, {"retained": "55"}]})
    expect(marked).to_have_count(1)

    tech.press("Submit for review")
    expect(asked).to_have_count(1)
    tech.press("Submit for review")
    expect(asked.get_by_role("checkbox")).to_be_focused()
    tech.send({"Liquid limit agrees with what was recorded at the bench": True}, "Submit for review")

    supervisor = trial_lab.log_in("supervisor")
    supervisor.page.goto(page.url)
    supervisor.press("Sign")
    shown = supervisor.page.locator("#dialog .suspect")
    expect(shown).to_contain_text("340 %")
    expect(shown).to_contain_text("Confirmed against the bench by")
    supervisor.send({"Your password": trial_lab.password}, "Sign")
    assert "Few soils" not in supervisor.pdf_text()
