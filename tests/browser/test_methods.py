import pytest

from tests.worksheets import stored_readings

# The examples' own results, and what each standard's report section asks for.
PRINTED = {
    "d558-11": ("119.0 lbf/ft³", "12.0 %", "Method A", "C150 Type I", "7 %", "Water content, %"),
    "d558-03": ("119.0 lbf/ft³", "12.0 %", "ASTM D558-03"),
    "d2216-19": ("12.3 %", "B: to 0.1 %"),
    "d854-02": ("2.70", "2.74", "B: oven-dried", "SC, clayey sand", "Passing No. 4 68 %", "709.24 704.09", "22.4 24.7"),
    "c127-04": ("2.67", "2.70", "2.75", "1.1 %", "Density, oven-dry 166.5 lb/ft³", "168.5", "171.5"),
    "sop-75": ("2.70", "2.56", "2.62", "661.43 g", "3012.5 g", "24.0 °C", "Passing No. 4 41 %"),
}


def in_the_demos_mold(readings):
    """The same specimens in M-01, which weighs 4218 g. Any other mass for it would be a suspect reading."""
    lighter = int(readings["mold_mass"]) - 4218
    points = [
        each | {"mold_and_specimen": str(int(each["mold_and_specimen"]) - lighter)} for each in readings["points"]
    ]
    return readings | {"mold_mass": "4218", "points": points}


@pytest.mark.parametrize("method", PRINTED)
def test_from_entry_to_pdf(demo, method):
    test = demo.start({}, method)
    tech = demo.open(test)
    readings = stored_readings(method, tech.page.locator("#sheet").get_attribute("data-today"))
    tech.enter(in_the_demos_mold(readings) if "mold_mass" in readings else readings)
    tech.act("Submit for review")
    supervisor = demo.open(test, "supervisor")
    supervisor.act("Sign", {"Your password": demo.password})
    text = supervisor.pdf_text()
    assert [item for item in (*PRINTED[method], "Brown clay", "Page 1 of 1") if item not in text] == []


def test_the_batch_planner_follows_typing(demo):
    tech = demo.open(demo.start({}, "d558-11"))
    tech.enter(
        {
            "procedure": "B",
            "cement_content": "5",
            "retained_no4": "37",
            "retained_3_4": "20",
            "first_water_content": "5",
        }
    )
    tech.sees("3150")
    tech.enter({"oversize_treatment": "scalp"})
    tech.sees("3938")
