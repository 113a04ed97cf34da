from datetime import date, timedelta

from playwright.sync_api import expect

from tests.lab import picture
from tests.standards.test_d5102 import BRITTLE, machine_record

# Another test imports BRITTLE's loads into the same lab, and one record on two specimens is a suspect reading.
OWN_RECORD = [*BRITTLE["loading"][:-1], {"deformation": "2.40", "load": "2675"}]


def as_pasted(rows, heading=""):
    return heading + "".join("\t".join(row.values()) + "\n" for row in rows)


def test_from_plan_to_design_report(demo):
    sample, tech = demo.sample(), demo.log_in("tech")
    tech.page.goto(f"/projects/{sample['project']}/edit/")
    tech.page.select_option("[name=target_unit]", "kPa")
    tech.send({"target strength": "900", "At an age": "28"}, "Save")
    tech.page.goto(f"/samples/{sample['id']}/")
    tech.press("Lime study")
    mixture = {"Procedure": "A: tall specimens", "Soil group": "CH, fat clay", "Lime contents": "5", "Ages": "28, 90"}
    tech.page.select_option("[name=lime_type]", "hydrated")
    expect(tech.page.get_by_text("Specimen's diameter, in.")).to_be_visible()
    tech.page.select_option("[name=length]", "mm")
    target = {
        "Water in the soil": "10",
        "Target dry": "100",
        "Target water": "20",
        "'s diameter": "71.1",
        "'s height": "152.4",
    }
    tech.send({**mixture, "maker and lot": "Lot 12", **target}, "Plan the study")
    study = tech.page.url
    assert "Specimens, in the order of molding" in tech.pdf_text("Batch sheet")

    tech.press("Record molding")
    today = date.fromisoformat(tech.page.get_by_label("Date molded").input_value())
    weighed = {
        "mass": "1160",
        "diameter": "71.1",
        "height": "152.4",
        "tare": "112.4",
        "tare_and_wet": "712.4",
        "tare_and_dry": "612.4",
    }
    for number in range(1, 5):
        for name, value in weighed.items():
            tech.page.fill(f'[name="{number}-{name}"]', value)
    for name, item in (("molding_balance", "B-02"), ("molding_tin_balance", "B-02"), ("caliper", "CA-02")):
        tech.page.select_option(f"[name={name}]", item)
    curing = {"Mellowed for": "24", "Cured at": "23", "How compacted": "Five layers", "Curing conditions": "Sealed"}
    tech.send({"Date molded": str(today - timedelta(days=28)), **curing}, "Save")
    tech.sees("Today")

    tech.press("T-")
    test = tech.page.url
    after = {
        "cured_mass": "1158",
        "failure_shape": "brittle",
        "final_tare": "200",
        "final_tare_and_wet": "1358",
        "final_tare_and_dry": "1168",
    }
    bench = {"load_frame": "LF-01", "gauge": "G-01", "balance": "B-02", "tin_balance": "B-02", "strain_rate": "1"}
    tech.box("units.force").select_option("N")
    tech.enter({**bench, "specimens": [after, after]})
    tech.paste("specimens.0.loading.0.deformation", as_pasted(OWN_RECORD))
    with tech.page.expect_navigation():
        tech.paste("specimens.1.loading.0.time", as_pasted(machine_record(20_000), "Displacement (mm)\tForce (N)\n"))
    tech.sees("of 20000 rows, with the peak")
    # 3642 N and 3700 N over 3970.4 mm² are 133.0 and 135.2 lbf/in.²
    tech.sees_result("mean_strength", "134")
    tech.page.locator('[data-log="specimens.1.loading"] [data-edit-rows]').click()
    tech.page.keyboard.type("15008")
    tech.page.fill('[name="specimens.1.rows_left_out_reason"]', "Cable knocked")
    tech.sees_result("mean_strength", "133")
    for number in (1, 2):
        tech.press(f"Specimen {number}, photo")
        tech.page.set_input_files(
            "dialog [type=file]", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": picture()}
        )
        tech.send({}, "Add the photo")
    tech.act("Submit for review")

    supervisor = demo.log_in("supervisor")
    supervisor.page.goto(test)
    supervisor.act("Sign", {"Your password": demo.password})
    report = supervisor.pdf_text()
    assert ("28 days" in report, "row 15008 of its loading: Cable knocked" in report) == (True, True)
    supervisor.page.goto(study)
    supervisor.press("Mix design")
    supervisor.sees("5 % is the lowest lime content tested")
    supervisor.act("Issue the report", {"Your password": demo.password})
    assert "28 5 133 133 to 133 2 Met" in supervisor.pdf_text()
