from playwright.sync_api import expect

from tests.worksheets import stored_proctor


def test_an_impact_review_from_the_home_page_to_a_new_report(demo):
    supervisor = demo.log_in("supervisor")
    supervisor.page.goto("/")
    supervisor.press("Impact review")
    review = supervisor.page.url
    # The lean clay's densities were worked out on 948.1 cm³, and the mold holds 958.6.
    supervisor.sees("109.5 → 108.3 lbf/ft³")
    supervisor.press("Unaffected")
    supervisor.page.get_by_label("Why they are unaffected").wait_for()
    supervisor.send({"Why they are unaffected": "Tested before the joint opened"}, "Close as unaffected")
    supervisor.act("Amend", {"Reason": "The mold had worn"})
    supervisor.sees_result("max_dry_unit_weight", "108.3")
    amendment = supervisor.page.url

    tech = demo.log_in("tech")
    tech.page.goto(amendment)
    tech.act("Submit for review", {"Reason for the deviations": "Worked out with the volume as found"})
    supervisor.page.reload()
    supervisor.act("Sign", {"Your password": demo.password})
    assert "108.3 lbf/ft³" in supervisor.pdf_text()
    supervisor.page.goto(review)
    expect(supervisor.page.locator("h1")).to_contain_text("Closed")


def test_a_waiver_from_the_worksheet(demo):
    test = demo.start(stored_proctor("", tested_on=None))
    tech = demo.open(test)
    tech.enter({"tested_on": tech.page.locator("#sheet").get_attribute("data-today"), "tin_balance": "B-01"})
    tech.sees("it reads to 1 g, where 0.1 g is needed")
    expect(tech.page.get_by_role("link", name="Waive")).to_have_count(0)
    supervisor = demo.open(test, "supervisor")
    supervisor.act("Waive", {"Reason": "Whole specimens were dried"})
    tech.page.reload()
    tech.act("Submit for review")
    tech.sees("Waived by Demo Supervisor: Whole specimens were dried")
