"""Each kind of page has no serious fault by axe-core, no error in the console, and fits a tablet and a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError, expect

FIXED = """
    / /search/?q=clay /clients/ /clients/1/ /projects/ /projects/1/ /projects/1/edit/ /projects/1/curves/ /samples/
    /samples/1/ /samples/1/move/ /samples/new/ /samples/new/several/ /samples/1/plan-study/ /tests/ /review/ /curing/
    /studies/1/ /studies/1/design/ /equipment/ /equipment/1/ /equipment/new/ /calibrations/1/
    /containers/ /containers/new/ /containers/1/ /impact-reviews/
    /impact-reviews/1/ /impact-reviews/1/decide/?decision=amend&all
    /reports/ /reports/1/ /verify/ /imports/samples/ /specifications/1/ /people/ /people/1/ /tokens/
    /projects/2/summary/ /projects/2/summary/issue/
    /projects/1/sending/ /projects/1/recipients/new/
    /trays/ /trays/1/ /oven/ /board/ /board/?by=project /projects/2/schedule/
    /projects/1/samples/ /projects/1/tests/ /projects/1/field/ /projects/1/reports/ /projects/1/history/
    /tally/ /tally/tests/ /tally/months/ /prices/ /projects/1/tally/?from=&to= /projects/1/prices/
    /people/new/several/ /equipment/new/several/ /first-steps/lab/ /first-steps/project/
    /webhooks/ /operations/ /settings/ /settings/seal/built-in/ /calibrations/1/lineage/ /equipment/1/endorse/
""".split()  # noqa: SIM905


def faults_here(page):
    if page.locator(".chart:visible").count():
        page.wait_for_selector(".main-svg")
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    faults = [
        f"{page.url}: {each['id']} at {each['nodes'][0]['html'][:150]}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]
    for width in (768, 390):
        page.set_viewport_size({"width": width, "height": 1024})
        try:
            page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth", timeout=5000)
        except TimeoutError:
            faults.append(f"{page.url} is wider than {width} px")
    page.set_viewport_size({"width": 1366, "height": 880})
    return faults


def faults_of(page, address):
    assert page.goto(address).ok, address
    return faults_here(page)


@pytest.fixture
def watched(demo):
    errors = []

    def log_in(username):
        person = demo.log_in(username)
        person.page.on("console", lambda line: line.type == "error" and errors.append(line.text))
        return person

    yield log_in
    assert errors == []


@pytest.fixture
def page(watched):
    return watched("manager").page


@pytest.mark.parametrize("half", [0, 1])
def test_lists_records_and_forms(page, half):
    faults = [fault for address in FIXED[half::2] for fault in faults_of(page, address)]
    assert not faults, "\n".join(faults)


def test_worksheets_and_the_login_page(demo, page):
    methods = ("d698-00a", "d854-02", "d5102-09", "d6938")
    signed = [demo.call(f"tests/?method={method}&status=approved")["results"][0] for method in methods]
    copies = [{name: test[name] for name in ("project", "sample", "method", "units", "readings")} for test in signed]
    tests = [*signed, *(demo.call("tests/", copy) for copy in copies)]
    faults = [fault for test in tests for fault in faults_of(page, f"/tests/{test['id']}/")]
    page.context.clear_cookies()
    faults += faults_of(page, "/login/")
    assert not faults, "\n".join(faults)


def test_dialogs_and_pages_that_follow_a_step(demo, watched):
    manager = watched("manager")
    page, faults = manager.page, []
    page.goto(f"/tests/{demo.start({})}/")
    manager.press("Submit for review")
    expect(page.locator("#dialog")).to_contain_text("not ready")
    faults += faults_here(page)

    faults += faults_of(page, f"/tests/{demo.call('tests/?status=submitted')['results'][-1]['id']}/")
    manager.press("Return")
    expect(page.get_by_label("Comment")).to_be_focused()
    faults += faults_here(page)

    calibration = demo.call("calibrations/", {"equipment": 1, "method": "mold-calibration"})
    faults += faults_of(page, f"/calibrations/{calibration['id']}/")
    page.goto("/studies/1/")
    faults += faults_of(page, page.get_by_role("link", name="Record molding").first.get_attribute("href"))

    page.goto("/imports/samples/?project=1")
    doubtful = {"name": "list.csv", "mimeType": "text/csv", "buffer": b"Description,Date\nClay,03/04/2025\n"}
    page.get_by_label("File").set_input_files(doubtful)
    manager.send({}, "Read the file")
    manager.sees("To put right")
    faults += faults_here(page)

    page.goto("/webhooks/")
    manager.send({"What it is for": "Portal", "Address": "not an address"}, "Add")
    faults += faults_here(page)
    # It is turned off before any event can be sent to it.
    manager.send(
        {"Address": "https://receiver.invalid/", "A report is issued": False, "A report is withdrawn": True}, "Add"
    )
    manager.send({"In use": False}, "Save")
    faults += faults_here(page)
    assert not faults, "\n".join(faults)


def test_what_clients_and_the_public_see(demo, watched):
    client = watched("client")
    faults = faults_of(client.page, "/reports/")
    client.send({}, "R-")
    faults += faults_here(client.page)
    check = client.page.locator('a[href^="/verify/"]').get_attribute("href")
    client.page.context.clear_cookies()
    faults += [fault for address in (check, "/account/forgotten/") for fault in faults_of(client.page, address)]
    assert not faults, "\n".join(faults)


def test_the_warning_before_a_printed_detail_is_edited(demo, watched):
    tech = watched("tech")
    signed = demo.call("tests/?method=d698-00a&status=approved")["results"][0]
    tech.page.goto(f"/samples/{signed['sample']}/edit/")
    tech.send({"Location": "BH-99"}, "Save")
    tech.sees("Not saved yet")
    expect(tech.page.get_by_label("Location")).to_have_value("BH-99")
    assert faults_here(tech.page) == []
