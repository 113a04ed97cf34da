"""A manager's three questions, each within three clicks of the home page, and a report on its way."""

from playwright.sync_api import expect

from tests.browser.effort import Effort
from tests.lab import pdf_pages
from tests.processes import eventually
from tests.smtp import MailServer

PROJECT = "Ring road widening"


def at_home(demo):
    effort = Effort()
    manager = effort.watch(demo.log_in("manager"))
    manager.page.goto("/")
    return manager, effort


def open_tab(manager, name):
    manager.page.get_by_role("navigation", name="Main").get_by_role("link", name="Projects").click()
    manager.page.get_by_role("link", name=PROJECT).first.click()
    manager.page.get_by_role("navigation", name="Project", exact=True).get_by_role("link", name=name).click()


def test_what_is_late(demo):
    late = [test["number"] for test in demo.call("tests/?late=true")["results"]]
    manager, effort = at_home(demo)
    manager.page.get_by_role("link", name=f"{len(late)} tests late").click()
    expect(manager.page.locator("#rows tbody tr")).to_have_count(len(late))
    for number in late:
        manager.sees(number)
    effort.assert_within(screens=4, fields=0, clicks=3)


def test_what_did_we_do_for_this_project_last_month(demo):
    manager, effort = at_home(demo)
    open_tab(manager, "Tally")
    # The demo's first Proctors are over a month old, so which months hold them depends on today's date.
    expect(manager.page.get_by_role("heading", name="last month")).to_be_visible()
    manager.sees("Standard Proctor")
    effort.assert_within(screens=4, fields=0, clicks=3)


def test_show_me_all_its_results(demo):
    manager, effort = at_home(demo)
    open_tab(manager, "Summary")
    expect(manager.page.get_by_role("row").filter(has_text="S-").filter(has_text="-0001").first).to_contain_text(
        "109.5"
    )
    effort.assert_within(screens=4, fields=0, clicks=3)


def test_a_report_is_sent_to_the_projects_recipients(copy_of_demo):
    with MailServer() as mail, copy_of_demo({"EMAIL_URL": mail.url}) as lab:
        tech = lab.log_in("tech")
        tech.page.goto("/")
        open_tab(tech, "Sending")
        box = tech.page.locator('input[name="report"]').first
        number = box.get_attribute("aria-label").removeprefix("Select ")
        box.check()
        with tech.page.expect_navigation():
            tech.page.get_by_role("button", name="Send", exact=True).click()
        with tech.page.expect_navigation():
            tech.page.get_by_role("button", name="Send", exact=True).click()
        eventually(lambda: len(mail.messages) == 2)
        recipients = {message.recipient for message in mail.messages}
        assert recipients == {"materials.engineer@example.org", "site.inspector@example.org"}
        (attached,) = mail.messages[0].iter_attachments()
        assert number.split()[0] in pdf_pages(attached.get_content())[0]
        expect(tech.page.locator("#sent")).to_contain_text("Site inspector")
