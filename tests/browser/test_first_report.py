import re

from playwright.sync_api import expect

from tests.lab import CERTIFICATE, PASSWORD, pdf_pages
from tests.processes import Server
from tests.worksheets import readings_of, stored_proctor


def set_up_lab(visit, server):
    manager = visit(server)
    manager.page.goto(re.search(r"http\S+/setup/\S+", server.printed)[0])
    names = {"Lab's name": "Quarry Lane Lab", "Your full name": "The manager", "User name": "manager"}
    manager.send({**names, "Password": PASSWORD, "Password again": PASSWORD}, "Create the lab")
    manager.sees("Steps to your first report")
    for role in ("Technician", "Supervisor"):
        manager.page.goto("/people/new/")
        manager.send({"Full name": f"The {role}", "User name": role, "Role": role, "First password": PASSWORD}, "Add")
    return visit(server).log_in("technician", PASSWORD), visit(server).log_in("supervisor", PASSWORD)


def register_sample(tech):
    tech.page.goto("/clients/new/")
    tech.send({"Name": "County roads"}, "Add client")
    tech.press("New project")
    tech.send({"Name": "Ring road widening"}, "Add project")
    tech.press("Register a sample")
    details = {"Client's reference": "007", "Location": "TP-1", "Depth": "0,50", "Date sampled": "2020-03-17"}
    tech.send({"Description": "Brown lean clay", **details, "Condition on receipt": "Sealed"}, "Register sample")
    tech.sees("its custody has begun")
    return tech.page.url


def sign(supervisor, name):
    supervisor.page.goto("/review/")
    supervisor.press(name)
    supervisor.act("Sign", {"Your password": PASSWORD})
    supervisor.sees("is signed")


def equip(tech, supervisor):
    certified = (
        ({"Kind": "Rammer", "Rammer type": "Manual"}, {"mass": "2495", "drop": "12.00"}),
        ({"Kind": "Balance"}, {"readability": "0.1", "capacity": "10000"}),
    )
    for fields, values in certified:
        tech.page.goto("/equipment/new/")
        tech.send(fields, "Add")
        tech.press("Outside certificate")
        tech.enter({"calibrated_on": tech.page.locator("#sheet").get_attribute("data-today"), **CERTIFICATE, **values})
        tech.act("Submit for review")
        sign(supervisor, "C-")
    tech.page.goto("/equipment/new/")
    tech.send({"Kind": "Mold"}, "Add")
    tech.press("Mold calibration")
    tech.enter(readings_of("mold-good"))
    tech.sees_result("volume", "943.6")
    tech.act("Submit for review")
    sign(supervisor, "C-")


def test_from_an_empty_lab_to_an_amended_and_withdrawn_report(visit, tmp_path, new_database):
    with Server("serve", tmp_path / "lab", new_database()) as server:
        tech, supervisor = set_up_lab(visit, server)
        sample = register_sample(tech)
        equip(tech, supervisor)

        tech.page.goto(sample)
        tech.press("Standard Proctor")
        tech.enter(stored_proctor("", tested_on=None, tin_balance="B-01"))
        tech.sees_result("max_dry_unit_weight", "109.6")
        tech.sees_result("optimum_water_content", "16.8")
        expect(tech.page.locator("#chart")).to_contain_text("100 % saturation")
        assert "DRAFT · NOT ISSUED" in tech.pdf_text("Preview report")

        tech.act("Submit for review")
        tech.act("Recall", {"Reason": "To check a tare"})
        tech.act("Submit for review")
        supervisor.page.goto("/review/")
        supervisor.press("T-")
        for part in ("Without point 3", "100 × (634.9 − 577.3) / (577.3 − 112.4)", "To check a tare"):
            supervisor.sees(part)
        supervisor.act("Return", {"Comment": "Add the water content as received"})
        tech.page.reload()
        tech.sees("Add the water content as received")
        tech.enter({"as_received_water_content": "14,1"})
        tech.act("Submit for review")
        sign(supervisor, "T-")

        first, first_page = supervisor.pdf(), supervisor.page.url
        (text,) = pdf_pages(first)
        for printed in (
            "109.6 lbf/ft³",
            "16.8 %",
            "103.5 107.1 109.5 108.0 104.4",
            "943.6 cm³",
            "14.1 %",
            "007",
            "0.50 ft",
        ):
            assert printed in text

        tech.page.reload()
        tech.act("Amend", {"Reason": "The client asks for a quadratic"})
        tech.enter({"fit": "quadratic"})
        tech.act("Submit for review")
        sign(supervisor, "rev 2")
        for printed in ("revision 2", "109.1 lbf/ft³", "16.6 %", "The client asks for a quadratic", "below point 3"):
            assert printed in supervisor.pdf_text()
        supervisor.act("Withdraw", {"Reason": "Wrong bag"})
        supervisor.sees("Withdrawn, and its results must not be used: Wrong bag")
        supervisor.page.goto(first_page)
        supervisor.sees("This revision is superseded")
        assert supervisor.pdf() == first
        assert "Traceback" not in server.printed
