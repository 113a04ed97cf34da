from playwright.sync_api import expect


def test_sorting_a_list_then_filtering_it_and_taking_a_filter_off(demo):
    page = demo.log_in("tech").page
    page.goto("/tests/")
    page.get_by_role("link", name="Location", exact=True).click()
    page.get_by_text("More filters").click()
    page.get_by_label("Project", exact=True).select_option(index=1)
    page.get_by_label("Tested from").fill("2020-01-01")
    in_force = page.get_by_role("list", name="Filters in force")
    expect(in_force).to_contain_text("Project: ")
    expect(in_force).to_contain_text("Tested from 1 Jan 2020")
    in_force.get_by_role("link", name="Take off Project").click()
    expect(in_force).not_to_contain_text("Project: ")
    expect(in_force).to_contain_text("Tested from 1 Jan 2020")
    expect(page.locator("th[aria-sort=ascending]")).to_contain_text("Location")
