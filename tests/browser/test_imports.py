from pathlib import Path

FILES = Path(__file__).parents[1] / "files"


def test_a_sample_list_that_leaves_a_question_open(demo, tmp_path):
    listed = tmp_path / "list.csv"
    listed.write_text("Tag;Date;Material\n0091;03/04/2026;Grey clay\n")
    tech = demo.log_in("tech")
    tech.page.goto(f"/projects/{demo.sample()['project']}/")
    tech.page.get_by_text("Import", exact=True).click()
    tech.press("Sample list")
    tech.page.set_input_files("[name=file]", listed)
    tech.send({}, "Read the file")
    tech.sees("could be 3 April 2026 or 4 March 2026")
    tech.send({"Dates have the": "Day first", "Client reference": "A: Tag"}, "Read it again")
    tech.send({}, "Register 1 sample")
    tech.press("See them")
    tech.sees("0091")
    assert demo.call("samples/?client_reference=0091")["results"][0]["sampled_on"] == "2026-04-03"


def test_a_load_record_from_a_machine(demo):
    specimen = {"diameter": "71.1", "height": "152.4", "failure_shape": "brittle"}
    tech = demo.open(demo.start({"procedure": "A", "specimens": [specimen]}, "d5102-09"))
    tech.enter({"lime_content": "4"})
    tech.press("Import a file")
    tech.page.set_input_files("dialog [name=file]", FILES / "load-frame-machine.csv")
    tech.send({}, "Read the file")
    tech.sees("Load was converted from kN to N")
    tech.send({}, "Import 9 rows")
    # 3642 N on 3970.4 mm² is 917 kPa.
    tech.sees_result("mean_strength", "133")
    tech.sees("load-frame-machine.csv")
