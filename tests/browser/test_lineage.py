"""A record's page loads its lineage, which can be followed from the keyboard."""

from playwright.sync_api import expect


def test_a_field_sheet_leads_to_the_calibration_of_its_curves_mold(demo):
    sheet = demo.call("tests/?method=d6938&status=approved")["results"][0]
    page = demo.log_in("viewer").page
    page.goto(f"/tests/{sheet['id']}/")
    lineage = page.get_by_role("list", name="Lineage of")
    expect(lineage.get_by_role("link", name="This record")).to_contain_text(sheet["number"])
    lineage.get_by_role("link", name="Mold M-01").focus()
    expect(page.locator(".lineage-line.picked")).to_have_count(1)
    page.keyboard.press("Enter")
    expect(page.get_by_role("list", name="Lineage of").get_by_role("link", name="This record")).to_contain_text("M-01")
