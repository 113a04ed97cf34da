"""Each kind of page has no serious fault by axe-core, and no error in the console."""

import pytest
from axe_playwright_python.sync_playwright import Axe

FIXED = """
    / /search/?q=clay /clients/ /clients/1/ /projects/ /projects/1/ /projects/1/edit/ /projects/1/curves/ /samples/
    /samples/1/ /samples/1/move/ /samples/new/ /samples/new/several/ /samples/1/plan-study/ /tests/ /review/ /curing/
    /studies/1/ /studies/1/design/ /equipment/ /equipment/1/ /impact-reviews/1/ /reports/ /reports/1/ /verify/
    /imports/samples/ /specifications/1/ /people/ /tokens/ /webhooks/ /operations/ /settings/
""".split()  # noqa: SIM905


def faults_of(page, address):
    assert page.goto(address).ok, address
    if page.locator(".chart:visible").count():
        page.wait_for_selector(".main-svg")
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return [f"{address}: {each['id']} at {each['nodes'][0]['html'][:150]}" for each in serious]


@pytest.fixture
def page(demo):
    page, errors = demo.log_in("manager").page, []
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    yield page
    assert errors == []


@pytest.mark.parametrize("half", [0, 1])
def test_lists_records_and_forms(page, half):
    faults = [fault for address in FIXED[half::2] for fault in faults_of(page, address)]
    assert not faults, "\n".join(faults)


def test_worksheets_and_the_login_page(demo, page):
    methods = ("d698-00a", "d5102-09", "d6938")
    signed = [demo.call(f"tests/?method={method}&status=approved")["results"][0] for method in methods]
    copies = [{name: test[name] for name in ("project", "sample", "method", "units", "readings")} for test in signed]
    tests = [*signed, *(demo.call("tests/", copy) for copy in copies)]
    faults = [fault for test in tests for fault in faults_of(page, f"/tests/{test['id']}/")]
    page.context.clear_cookies()
    faults += faults_of(page, "/login/")
    assert not faults, "\n".join(faults)
