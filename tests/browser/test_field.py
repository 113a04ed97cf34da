from playwright.sync_api import expect


def test_a_failure_and_its_retest_on_a_phone(demo):
    curve = demo.call("tests/?method=d1557-12")["results"][0]
    tech = demo.log_in("tech")
    tech.page.set_viewport_size({"width": 375, "height": 740})
    tech.page.goto(f"/projects/{curve['project']}/")
    tech.send({}, "Nuclear gauge")
    sheet, number = tech.page.url, tech.page.locator("h1").inner_text().split()[0]
    # Against 128.8 lbf/ft³: 128.0 / 1.085 is 91.6 % of it, and 135.0 / 1.085 is 96.6 %.
    failure = {"location": "Sta. 20+00", "lift": "5", "curve": curve["label"], "specification": "Embankment"}
    failure |= {"wet_density": "128.0", "water_content": "8.5"}
    tech.enter({"gauge": "NG-01", "density_count": "2610", "moisture_count": "650", "tests": [failure]})
    expect(tech.page.locator('[data-text="out:tests.0.verdict"]')).to_have_text("Fail: loose")
    expect(tech.page.locator('tr:has([name="tests.0.wet_density"]) .unit')).to_have_text("lb/ft³")
    expect(tech.box("tests.0.retest_of")).to_contain_text(f"{number}/1")
    tech.page.goto(f"/projects/{curve['project']}/")
    tech.sees(f"{number}/1")

    tech.page.goto(sheet)
    tech.box("gauge")
    tech.press("Add test")
    retest = {"location": "Sta. 20+00", "retest_of": f"{number}/1", "wet_density": "135.0", "water_content": "8.5"}
    tech.enter({"tests": [{}, retest]})
    expect(tech.page.locator('[data-text="out:tests.1.compaction"]')).to_have_text("97")
    assert tech.page.evaluate("document.documentElement.scrollWidth") <= 375
    tech.act("Submit for review")

    supervisor = demo.log_in("supervisor")
    supervisor.page.goto(sheet)
    supervisor.act("Sign", {"Your password": demo.password})
    assert "Fail: loose" in supervisor.pdf_text()
    assert f"{number}/1" not in str(demo.call(f"projects/{curve['project']}/failures/"))
