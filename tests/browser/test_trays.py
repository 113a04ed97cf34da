"""Water contents on a tray and dry masses from the oven, as a technician works them."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.effort import Effort
from tests.browser.test_first_report import set_up_lab
from tests.browser.test_keyboard import follow, tab_to
from tests.lab import CERTIFICATE, PASSWORD
from tests.processes import Server, eventually
from tests.worksheets import stored_proctor

TABLET = {"width": 768, "height": 1024}
SETUP = {"largest_particle": "no10", "balance": "B-03", "oven": "O-01"}


def type_in(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Enter")


def ready(person):
    person.page.wait_for_selector("#bench[data-ready]")
    return person


def box(person, place, name):
    return person.page.locator("#lines tbody").nth(place).locator(f'[name="{name}"]')


def results(person):
    return person.page.locator('#lines tbody:visible [data-text="result"]')


class Tray:
    """A tray in the demo lab, with lines of its own."""

    def __init__(self, demo, count=2):
        self.demo = demo
        made = demo.call("trays/", {"setup": SETUP, "samples": [demo.sample()["id"] for _ in range(count)]})
        self.id = made["id"]
        self.tests = [line["test"] for line in made["lines"]]

    def open(self, username="tech"):
        person = self.demo.log_in(username)
        person.page.goto(f"/trays/{self.id}/")
        return ready(person)

    def enter(self, place, **values):
        self.demo.call(f"trays/{self.id}/enter/", {"test": self.tests[place], "values": values})

    def stored(self, place, name):
        return self.demo.call(f"trays/{self.id}/")["lines"][place]["values"][name]


def test_eight_water_contents_over_two_days_to_signed(visit, tmp_path):
    with Server("serve", tmp_path / "lab") as server:
        tech, supervisor = set_up_lab(visit, server)
        stock_the_lab(server)
        effort = Effort()
        page = effort.watch(tech).page
        effort.watch(supervisor)

        page.goto("/")
        tech.send({}, "New tray")
        ready(tech).page.locator("#setup").get_by_label("Largest particle").select_option("no10")
        page.get_by_label("Select all").check()
        tech.press("Add the ticked samples")
        expect(box(tech, 0, "tin")).to_be_focused()
        # Each tin weighs 20.00 g and holds 50.00 g of dry soil, so each gram of water is 2 %.
        for place in range(8):
            type_in(page, f"A{place}", f"{76 + place}.00")
        tech.wait_until_saved()

        page.goto("/")
        tech.send({}, "Tray TR-")
        expect(box(ready(tech), 0, "tare_and_dry")).to_be_focused()
        type_in(page, *["70.00"] * 8)
        expect(results(tech)).to_have_text([f"{12 + 2 * place}.0" for place in range(8)])
        tech.press("Submit 8 lines for review")
        tech.sees("Submitted 8 lines")

        supervisor.page.goto("/")
        supervisor.page.get_by_role("navigation", name="Main").get_by_role("link", name="Review").click()
        supervisor.page.get_by_label("Select all").check()
        supervisor.send({}, "Sign those that are ticked")
        supervisor.send({"Your password": PASSWORD}, "Sign them all")
        supervisor.sees("They are signed")

        signed = server.call(server.token("technician"), "tests/?status=approved&ordering=id")["results"]
        assert [test["results"]["water_content"]["value"] for test in signed] == [f"{12 + 2 * n}.0" for n in range(8)]
        effort.assert_within(screens=8, fields=28, clicks=12)


def stock_the_lab(server):
    """Eight samples, eight tins and a certified balance."""
    token = server.token("technician")
    client = server.call(token, "clients/", {"name": "County roads"})
    project = server.call(token, "projects/", {"name": "Ring road", "client": client["id"]})
    server.call(token, "intake/", {"samples": [{"project": project["id"], "description": "Brown clay"}] * 8})
    for place in range(8):
        server.call(token, "containers/", {"number": f"A{place}", "mass": "20.00"})
    balance = server.call(token, "equipment/", {"kind": "balance"})
    readings = {"calibrated_on": str(datetime.now(UTC).date() - timedelta(days=30))}
    readings |= {**CERTIFICATE, "readability": "0.01", "capacity": "2000"}
    started = {"equipment": balance["id"], "method": "balance-certificate", "readings": readings}
    calibration = server.call(token, "calibrations/", started)["id"]
    server.call(token, f"calibrations/{calibration}/submit/", {"reason": "As found"})
    server.call(server.token("supervisor"), f"calibrations/{calibration}/approve/", {"password": PASSWORD})


def test_a_tray_by_keyboard_alone_on_a_tablet(demo):
    samples = [demo.sample()["number"] for _ in range(4)]
    demo.call("containers/", {"number": "K1", "mass": "20.00"})
    demo.call("containers/", {"number": "K2", "mass": "25.00"})
    tech = Tray(demo, 0).open()
    page = tech.page
    page.set_viewport_size(TABLET)
    type_in(page, samples[0], "S-00-0000", f"{demo.server.url}/scan/{samples[1]}/", *samples[1:])
    tech.sees("S-00-0000 was not added")
    expect(results(tech)).to_have_count(4)

    # A registered tin, one that needs its tare, and a balance's line that is at first still moving.
    type_in(page, "", "k1", "80.00", "Cup", "20.00", "32.00", "K2", "S D      79.00 g", "S S      80.00 g")
    expect(box(tech, 0, "tare")).to_have_attribute("placeholder", "20.00")
    tech.wait_until_saved()
    page.reload()
    expect(box(ready(tech), 3, "tin")).to_be_focused()
    page.keyboard.press("ArrowUp")
    tab_to(page, "tare")
    type_in(page, "30.00")
    tech.wait_until_saved()
    box(tech, 0, "tare_and_dry").focus()
    type_in(page, "70.00", "30.00", "70.00")
    expect(results(tech)).to_have_text(["20.0", "20.0", "25.0", ""])

    tech.sees("3 lines of 4 can go now")
    tab_to(page, "Submit 3 lines")
    page.keyboard.press("Enter")
    expect(page.get_by_label("agrees with what was recorded")).to_be_focused()
    page.keyboard.press("Space")
    tab_to(page, "reason")
    page.keyboard.type("All there was")
    tab_to(page, "Submit 3 lines")
    page.keyboard.press("Enter")
    tech.sees("Submitted 3 lines")
    expect(box(tech, 0, "tare_and_dry")).not_to_be_editable()

    page.get_by_role("button", name=f"More, {samples[3]}").press("Enter")
    tab_to(page, "Take off")
    page.keyboard.press("Enter")
    tech.sees(f"{samples[3]} is off the tray")


def test_a_proctor_s_dry_masses_in_any_order_by_keyboard_alone(demo):
    readings = stored_proctor("", tested_on=None)
    points = [point | {"tin": f"OV{place}"} for place, point in enumerate(readings["points"])]
    test = demo.start(readings | {"points": [point | {"tare_and_dry": ""} for point in points]})
    tech = demo.log_in("tech")
    page = tech.page
    page.set_viewport_size(TABLET)
    page.goto("/")
    follow(page, "In the oven")
    type_in(ready(tech).page, "OV99")
    tech.sees("No draft has soil in a tin with the number OV99")
    for point in reversed(points):
        type_in(page, point["tin"].lower(), point["tare_and_dry"])
    first = page.locator(f'[data-key="{test}:points.0.tin"]')
    tare, wet, dry = (float(points[0][name]) for name in ("tare", "tare_and_wet", "tare_and_dry"))
    expect(first.locator('[data-text="result"]')).to_have_text(f"{100 * (wet - dry) / (dry - tare):.1f}")
    tech.wait_until_saved()
    assert demo.stored(test)["readings"]["points"] == points

    page.reload()
    type_in(ready(tech).page, "OV0")
    tech.sees("has its dry mass already")
    tab_to(page, "Weigh again")
    type_in(page, "", points[0]["tare_and_dry"])
    expect(first).to_contain_text("The mass is constant")
    eventually(lambda: demo.stored(test)["readings"]["points"][0].get("earlier_tare_and_dry"))


def test_nothing_is_lost_when_the_network_drops_or_the_page_is_reloaded(demo):
    tray = Tray(demo)
    tray.enter(0, tare="20.00", tare_and_wet="80.00", tare_and_dry="70.00")
    tech = tray.open()
    tech.page.context.set_offline(True)
    type_in(tech.page, "Cup", "21.00")
    box(tech, 0, "tare_and_dry").fill("60.00")
    tech.sees("The server cannot be reached")
    expect(results(tech).first).to_have_text("–")
    tech.page.context.set_offline(False)
    expect(results(tech).first).to_have_text("50.0")
    tech.wait_until_saved()
    assert tray.stored(1, "tare") == "21.00"

    # The first save arrives and its answer is lost. The second is never sent.
    tech.page.route("**/line/", lambda route: (route.fetch(), route.abort()))
    box(tech, 1, "tare_and_wet").fill("81.00")
    eventually(lambda: tech.page.wait_for_timeout(100) or tray.stored(1, "tare_and_wet") == "81.00")
    tech.page.unroute_all(behavior="wait")
    tech.page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('Failed to fetch')); }")
    box(tech, 1, "tare_and_wet").fill("82.00")
    tech.page.reload()
    tech.sees("Brought back from this browser")
    tech.wait_until_saved()
    assert tray.stored(1, "tare_and_wet") == "82.00"


def test_nothing_is_lost_when_the_session_ends(demo):
    tray = Tray(demo, 1)
    tech = tray.open()
    tech.page.context.clear_cookies(name="sessionid")
    type_in(tech.page, "Cup", "21.00")
    tech.send({}, "Log in again")
    tech.log_in("tech", demo.password)
    expect(box(tech, 0, "tare")).to_have_value("21.00")
    eventually(lambda: tray.stored(0, "tare") == "21.00")


def test_two_people_on_one_tray_and_on_a_line_s_own_sheet(demo):
    tray = Tray(demo)
    tech, other = tray.open(), tray.open("manager")
    box(other, 0, "tin").fill("Cup")
    box(other, 1, "tare").fill("21.00")
    other.wait_until_saved()
    other.page.goto(f"/tests/{tray.tests[0]}/")
    other.enter({"specimens": [{"tare_and_wet": "80.10"}]})

    box(tech, 0, "tare").fill("20.00")
    box(tech, 1, "tare").focus()
    expect(box(tech, 0, "tare_and_wet")).to_have_value("80.10")
    expect(box(tech, 0, "tin")).to_have_value("Cup")
    type_in(tech.page, "22.00")
    conflict = tech.page.locator("#conflict")
    expect(conflict).to_contain_text("Demo Manager saved another value")
    expect(conflict.get_by_label("22.00")).to_be_checked()
    conflict.get_by_label("21.00").check()
    tech.press("Keep the chosen values")
    expect(box(tech, 1, "tare")).to_have_value("21.00")
    tech.wait_until_saved()
    assert [tray.stored(place, "tare") for place in (0, 1)] == ["20.00", "21.00"]

    demo.call(f"tests/{tray.tests[0]}/cancel/", {"reason": "Spilled"})
    box(tech, 0, "tare_and_dry").fill("70.00")
    tech.page.reload()
    expect(tech.page.locator("#unsaved")).to_contain_text("Tare and dry soil 70.00")
    tech.press("Discard")
    tech.wait_until_saved()


def test_an_unsaved_dry_mass_is_put_beside_the_one_that_someone_else_saved(demo):
    tray = Tray(demo, 1)
    tray.enter(0, tin="Z9", tare="20.00", tare_and_wet="80.00")
    tech = demo.log_in("tech")
    tech.page.goto("/oven/")
    ready(tech).page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('Failed to fetch')); }")
    type_in(tech.page, "Z9", "70.00")
    tray.enter(0, tare_and_dry="71.00")
    tech.page.reload()
    expect(tech.page.locator("#conflict")).to_contain_text("71.00")
    tech.press("Keep the chosen values")
    eventually(lambda: tray.stored(0, "tare_and_dry") == "70.00")
