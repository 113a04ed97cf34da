"""Setting a lab up, and what that costs its people."""

import re

from playwright.sync_api import expect

from tests.browser.effort import Effort
from tests.lab import PASSWORD
from tests.processes import Server
from tests.worksheets import stored_proctor

STAFF = ("First Technician", "Second Technician", "Third Technician", "Bench Supervisor", "Office Viewer")
ITEMS = (
    {"kind": "mold", "certificate.size": "4in", "certificate.volume": "943.6"},
    {"kind": "rammer", "rammer_type": "manual", "certificate.mass": "2495", "certificate.drop": "304.8"},
    {"kind": "balance", "certificate.readability": "1", "certificate.capacity": "30000"},
    {"kind": "balance", "certificate.readability": "0.1", "certificate.capacity": "6000"},
    {"kind": "oven", "certificate.unit": "°C", "certificate.largest_error": "2"},
    {"kind": "caliper", "certificate.unit": "mm", "certificate.largest_error": "0.01"},
)


def type_item(person, place, values):
    for path, value in values.items():
        box = person.page.locator(f'form [name="items.{place}.{path}"]')
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(value)
        else:
            box.fill(value)


def create_lab(manager, server):
    manager.page.goto(re.search(r"http\S+/setup/\S+", server.printed)[0])
    names = {"Lab's name": "Quarry Lane Lab", "Your full name": "The manager", "User name": "manager"}
    manager.send({**names, "Password": PASSWORD, "Password again": PASSWORD}, "Create the lab")
    manager.press("Choose the lab's editions and units")
    manager.send({"Units": "SI (kN/m³)", "Standard Proctor": "Standard Proctor: ASTM D698-12"}, "Save")


def add_people(manager):
    """Give each new person's password by their user name."""
    names = {f"Person {row}, Full name": name for row, name in enumerate(STAFF, 1)}
    manager.send({**names, "Person 4, Role": "Supervisor", "Person 5, Role": "Viewer"}, "Add them")
    manager.sees("shown only this once")
    shown = manager.page.locator("#added code").all_text_contents()
    manager.press("Go on to the next step")
    return dict(zip(shown[::2], shown[1::2], strict=True))


def add_equipment(manager):
    manager.sees("Add equipment with its certificates")
    last_month = manager.page.evaluate("new Date(Date.now() - 30 * 864e5).toISOString().slice(0, 10)")
    type_item(manager, 0, {"certificate.calibrated_on": last_month, "certificate.issuer": "Calibration house"})
    for place, values in enumerate(ITEMS):
        type_item(manager, place, {**values, "certificate.certificate_number": f"26-10{place}"})
    manager.send({}, "Add them")
    manager.sees("6 certificates wait for a supervisor to sign")


def test_an_empty_lab_gets_its_first_signed_proctor_with_little_effort(visit, tmp_path, new_database):
    effort = Effort()
    with Server("serve", tmp_path / "lab", new_database()) as server:
        manager, supervisor, tech = (effort.watch(visit(server)) for _ in range(3))
        create_lab(manager, server)
        passwords = add_people(manager)
        add_equipment(manager)
        manager.send({"Client": "County roads", "Project": "Ring road widening"}, "Add them")
        manager.send({"Standard Proctor": True, "Sample 1, Description": "Brown lean clay"}, "Register them")

        supervisor.log_in("bsupervisor", passwords["bsupervisor"])
        supervisor.press("Review")
        supervisor.send({"Select all": True}, "Sign those that are ticked")
        supervisor.send({"Your password": passwords["bsupervisor"]}, "Sign them all")
        supervisor.sees("Nothing is waiting")

        tech.log_in("ftechnician", passwords["ftechnician"])
        tech.press(re.compile("^T-"))
        tech.enter(stored_proctor("", tested_on=None))
        tech.act("Submit for review")

        supervisor.press("Review")
        supervisor.press(re.compile("^T-"))
        supervisor.act("Sign", {"Your password": passwords["bsupervisor"]})
        supervisor.sees("is signed")
        effort.assert_within(screens=25, fields=100, clicks=35)

        # The lean clay peaks at 109.6 lbf/ft³, which is 17.2 kN/m³.
        report = supervisor.pdf_text()
        assert re.search(r"17\.2\d? kN/m³", report)
        for printed in ("ASTM D698-12", "16.8 %", "County roads", "First Technician", "Bench Supervisor"):
            assert printed in report
        assert "Traceback" not in server.printed
        stored = b"".join(path.read_bytes() for path in server.folder.rglob("*") if path.is_file())
        for password in passwords.values():
            assert password not in server.printed
            assert password.encode() not in stored


def test_people_are_pasted_and_a_slip_loses_nothing(demo):
    manager = demo.log_in("manager")
    page = manager.page
    page.goto("/people/new/several/")
    rows = f"Pasted One\tsupervisor\t\t\t{PASSWORD}\nPasted Two\tForeman\nPasted Three\tTechnician"
    manager.paste_into(page.get_by_label("Person 1, Full name"), rows)
    manager.send({}, "Add them")
    expect(page.get_by_label("Person 2, Role")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("Person 1, Role")).to_have_value("supervisor")
    expect(page.get_by_label("Person 1, First password")).to_have_value(PASSWORD)

    page.route("**/several/", lambda route: route.abort(), times=1)
    manager.press("Add them")
    page.wait_for_url("chrome-error://**")
    page.goto("/people/new/several/")
    expect(page.get_by_label("Person 3, Full name")).to_have_value("Pasted Three")
    assert PASSWORD not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")


def test_equipment_is_typed_by_keyboard_and_outlasts_slips(demo):
    tech = demo.log_in("tech")
    page = tech.page
    page.goto("/equipment/new/several/")
    first = page.get_by_role("group", name="Item 1")
    first.get_by_label("Kind").focus()
    page.keyboard.type("Bal\n\n\n")
    expect(first.get_by_label("Date")).to_be_focused()
    first.get_by_label("Date").fill("2020-03-17")
    page.keyboard.type("\nScale house\nK-1\n0.1\n6000")
    type_item(tech, 0, {"kind": "mold"})
    expect(first.get_by_label("Capacity")).to_have_count(0)
    type_item(tech, 0, {"kind": "balance"})
    expect(first.get_by_label("Capacity")).to_have_value("6000")

    tech.paste_into(first.get_by_label("Description"), "Kind\tCertificate\tCapacity (kg)\nScale\tK-2\t30")
    tech.sees("1 row read")
    second = page.get_by_role("group", name="Item 2")
    expect(second).to_contain_text("As above: Scale house")
    tech.send({}, "Add them")
    expect(second.get_by_label("Readability")).to_be_focused()

    page.route("**/several/", lambda route: route.abort(), times=1)
    tech.press("Add them")
    page.wait_for_url("chrome-error://**")
    page.goto("/equipment/new/several/")
    expect(first.get_by_label("Capacity")).to_have_value("6000")
    expect(second.get_by_label("Capacity")).to_have_value("30000")
