"""Units as a person meets them: beside the box, in a pasted list, and on every page of the demo."""

import html
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

LONG = re.compile(r"lbf?/(ft|in\.)(³|²|\\u00b[23])")
# What goes back to the server keeps the stored symbol.
SENT_BACK = re.compile(r' (value|data-units|data-otherwise)="[^"]*"|"supplied": \{[^}]*\}')
NOT_A_PAGE = re.compile(r"^/(api|static|attachments)/|pdf|labels|export=|\.(zip|ags|csv)|preview|custody-form")
OF_EACH_KIND = 3


@pytest.fixture
def metric_project(demo):
    """Other tests share this lab, so the project is put back as it was."""
    project = demo.call("projects/")["results"][-1]

    def set_units(units, version):
        return demo.call(f"projects/{project['id']}/", {"report_units": units}, "PATCH", If_Match=f'"{version}"')

    changed = set_units("si", project["version"])
    yield changed
    set_units(project["report_units"], changed["version"])


def test_the_unit_of_depth_follows_the_project_until_it_is_chosen(demo, metric_project):
    metric, usual = str(metric_project["id"]), str(demo.sample()["project"])
    page = demo.log_in("manager").page
    page.goto("/samples/new/")
    expect(page.locator("label[for=id_depth]")).to_contain_text("Depth, ft")
    page.select_option("#id_project", metric)
    expect(page.locator("label[for=id_depth]")).to_contain_text("Depth, m")
    page.select_option("#id_depth_unit", "ft")
    page.select_option("#id_project", usual)
    page.select_option("#id_project", metric)
    expect(page.locator("label[for=id_depth]")).to_contain_text("Depth, ft")


def test_a_list_pasted_with_its_headings_brings_its_receipts_and_its_unit(demo):
    person = demo.log_in("supervisor")
    person.page.goto(f"/samples/new/several/?project={demo.sample()['project']}")
    first = person.page.get_by_label("Sample 1, Client")
    person.paste_into(first, "Description\tSample ID\tWeight (lb)\nBrown clay\tHeaded-1\t40\n")
    person.sees("There is no column here for “Weight (lb)”")
    person.paste_into(first, "Date Rec'd\tDescription\tDepth (m)\tSample ID\n3/17/2026\tBrown clay\t3\tHeaded-1\n")
    person.send({}, "Register them")
    person.sees("They are registered")
    (sample,) = demo.call("samples/?search=Headed-1")["results"]
    assert (sample["depth"], sample["depth_unit"], sample["received_at"][:10]) == ("3", "m", "2026-03-17")


@pytest.fixture
def manager_of_a_pcf_lab(demo):
    manager = demo.log_in("manager")

    def prefer(is_on):
        manager.page.goto("/settings/")
        manager.page.get_by_label("Write pcf and psi").set_checked(is_on)
        manager.send({}, "Save")
        manager.sees("Saved.")

    prefer(True)
    yield manager
    prefer(False)


def test_no_page_of_the_demo_has_the_long_symbols_once_the_lab_prefers_pcf(manager_of_a_pcf_lab):
    """Every test is read, since methods differ, and a few pages of each other kind."""
    waiting, met, kinds = ["/"], {"/"}, Counter()
    long, short = {}, Counter()
    while waiting:
        address = waiting.pop()
        answer = manager_of_a_pcf_lab.page.request.get(address)
        if "text/html" not in answer.headers["content-type"]:
            continue
        page = answer.text()
        short.update(re.findall(r"\b(?:pcf|psi)\b", page))
        if found := LONG.search(shown := SENT_BACK.sub("", page)):
            long[address] = shown[found.start() - 60 : found.end()]
        for link in map(html.unescape, re.findall(r'href="(/[^"#]*)', page)):
            kind = re.sub(r"[0-9]+|\?.*", "", link)
            if link not in met and not NOT_A_PAGE.search(link) and (kinds[kind] < OF_EACH_KIND or kind == "/tests//"):
                kinds[kind] += 1
                met.add(link)
                waiting.append(link)
    assert long == {}
    assert short["pcf"] > 100
    assert short["psi"] > 10
