"""Forms at their limits, and what is left of them after a refusal."""

import pytest
from playwright.sync_api import expect

from tests.processes import eventually

SEVERAL = "/samples/new/several/"


def with_rows(demo, tech, count, name):
    tech.page.goto(f"{SEVERAL}?project={demo.sample()['project']}")
    rows = "".join(f"{name}-{row}\tTP-{row}\t0.5\t\tBrown clay\t20\n" for row in range(1, count + 1))
    tech.paste_into(tech.page.get_by_label("Sample 1, Client"), rows)


def test_200_samples_are_registered_at_once_and_201_are_not_pasted(demo):
    tech = demo.log_in("tech")
    with_rows(demo, tech, 201, "Over")
    tech.sees("At most 200 rows fit here. Nothing was pasted.")
    with_rows(demo, tech, 200, "Full")
    tech.send({}, "Register them")
    tech.sees("They are registered")
    assert len(demo.call("samples/?search=Full-&page_size=500")["results"]) == 200
    tech.page.goto(f"{SEVERAL}?project={demo.sample()['project']}")
    expect(tech.page.get_by_label("Sample 1, Client")).to_have_value("")


@pytest.mark.parametrize("cause", ["logged out", "no network", "server busy"])
def test_rows_come_back_after_any_refusal(demo, cause):
    tech, name = demo.log_in("tech"), cause.replace(" ", "")
    with_rows(demo, tech, 12, name)
    address = tech.page.url
    tech.page.get_by_label("Water content").check()
    if cause == "logged out":
        tech.page.context.clear_cookies(name="sessionid")
        tech.send({}, "Register them")
        tech.log_in("tech", demo.password)
    else:
        reply = {"no network": lambda route: route.abort(), "server busy": lambda route: route.fulfill(status=503)}
        tech.page.route(address, reply[cause], times=1)
        tech.press("Register them")
        expect(tech.page.get_by_role("button", name="Register them")).to_have_count(0)
        tech.page.goto(address)
    tech.sees("This is what you last sent")
    expect(tech.page.get_by_label("Sample 12, Client")).to_have_value(f"{name}-12")
    expect(tech.page.get_by_label("Water content")).to_be_checked()
    tech.send({}, "Register them")
    assert len(demo.call(f"samples/?search={name}-")["results"]) == 12


def test_a_paste_that_does_not_fit_is_refused_whole(demo):
    tech = demo.log_in("tech")
    tech.page.goto(SEVERAL)
    tech.paste_into(tech.page.get_by_label("Sample 1, Description"), "Brown clay\t20\tSealed bag")
    tech.sees("Only 2 columns fit from this box on")
    description = tech.page.get_by_label("Sample 1, Description")
    tech.paste_into(description, "x" * 301)
    assert "this takes 300 characters" in description.evaluate("box => box.validationMessage")


def test_a_day_holds_60_field_tests(demo):
    day = {"project": demo.sample()["project"], "method": "d6938"}
    test = demo.call("tests/", day)["id"]
    tech = demo.open(test)
    tech.paste("tests.0.wet_density", "\t".join(["128.0"] * 60) + "\n" + "\t".join(["8.5"] * 60))
    tech.sees("Pasted 120 cells")
    expect(tech.page.get_by_role("button", name="Add test")).to_be_disabled()
    eventually(lambda: len(demo.stored(test)["readings"].get("tests", [])) == 60)
    tech.page.reload()
    expect(tech.box("tests.59.water_content")).to_have_value("8.5")
