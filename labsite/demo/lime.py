"""A lime study half-way through: its early ages are signed, one is due today, and the last are curing."""

import io
import math

from PIL import Image, ImageDraw

from core.worksheets.photos import add_photo
from labsite.demo.compaction import FAT_CLAY, proctor
from labsite.demo.lab import DemoLab
from reports.services import authorise_design
from samples.services import edit_details
from tests_app.lime.services import batch_of, plan_study, record_molding, specimens_of
from tests_app.models import LabTest

MOLDED = {"2": 33, "4": 31, "6": 28}  # days ago, by lime content
PEAK_LOADS = {("2", 7): 303.5, ("4", 7): 483.3, ("6", 7): 544.0, ("2", 28): 445.1, ("4", 28): 782.3}  # lbf
UNITS = {"length": "in", "force": "lbf"}


def add_lime_study(lab: DemoLab) -> None:
    clay = lab.receive(40, lab.road, "003", "Sta. 12+50", "0.30", "Dark brown fat clay")
    target = lab.sign_off(proctor(lab, clay, 38, "CH", FAT_CLAY, specific_gravity="2.72"), 37)
    plan = {
        "procedure": "A",
        "lime_type": "hydrated",
        "lime_source": "Lot 12",
        "classification": "CH",
        "replicates": "2",
    }
    plan |= {"soil_water_content": "9.5", "diameter": "2.8", "height": "6.0"}
    with lab.at(35, 10):
        edit_details(lab.tech, lab.road, lab.road.version, target_strength="100", target_unit="lbf/in.²")
        study = plan_study(
            lab.tech, clay, {**plan, "lime_contents": list(MOLDED), "ages": ["7", "28", "90"]}, UNITS, target
        )
    for content, days_ago in MOLDED.items():
        tests = batch_of(study, content)
        common = {
            "molded_on": lab.day(days_ago),
            "mellowing_time": "24",
            "curing_temperature": "23",
            "caliper": "CA-02",
        }
        common |= {"molding_balance": "B-02", "molding_tin_balance": "B-03", "preparation": "Tamped in five layers"}
        weighed = {each["row"]["id"]: _molded(int(each["row"]["id"])) for each in specimens_of(tests)}
        with lab.at(days_ago, 13):
            common["curing_conditions"] = "Wrapped in film, in a sealed plastic box"
            record_molding(lab.tech, study, {test.pk: test.version for test in tests}, common, weighed)
        for test in batch_of(study, content):
            age = int(test.readings["planned_age"])
            if load := PEAK_LOADS.get((content, age)):
                _break(lab, test, days_ago - age, load)
    with lab.at(2, 11):
        authorise_design(lab.supervisor, study)


def _molded(number: int) -> dict[str, str]:
    tin = {"tare": "31.20", "tare_and_wet": f"{154.3 + number % 3 * 0.1:.2f}", "tare_and_dry": "131.20"}
    return {
        "mass": f"{1158.4 + number % 5 * 1.1:.1f}",
        "diameter": "2.799",
        "height": f"{5.992 + number % 3 * 0.008:.3f}",
        **tin,
    }


def _break(lab: DemoLab, test: LabTest, days_ago: int, load: float) -> None:
    rows = []
    for place, row in enumerate(test.readings["specimens"]):
        peak, at = load * (0.96 + 0.08 * place), 2.3 - 0.25 * place
        loading = [
            {
                "time": str(step * 12),
                "deformation": f"{step * 0.012:.3f}",
                "load": f"{peak * _hump(step * 0.3 / at):.1f}",
            }
            for step in range(11)
        ]
        tin = {"final_tare": "212.4", "final_tare_and_wet": f"{1368.1 + place:.1f}", "final_tare_and_dry": "1156.0"}
        cured = f"{float(row['mass']) - 2.6:.1f}"
        rows.append({**row, **tin, "cured_mass": cured, "failure_shape": "brittle", "loading": loading})
    bench = {"load_frame": "LF-01", "gauge": "G-01", "balance": "B-02", "tin_balance": "B-02", "strain_rate": "1.0"}
    test = lab.enter(test, days_ago, 10, tested_on=lab.day(days_ago), specimens=rows, **bench)
    with lab.at(days_ago, 10.2):
        for place in range(len(rows)):
            test = add_photo(lab.tech, test, f"specimens.{place}.photo", _sketch(place))
    lab.sign_off(test, days_ago - 1)


def _hump(share: float) -> float:
    return math.sin(share * math.pi / 2) if share <= 1 else 1 - 1.6 * (share - 1) ** 2


def _sketch(lean: int) -> bytes:
    """A drawn cylinder with a crack, in place of a photograph."""
    picture, saved = Image.new("RGB", (360, 480), "#e9ecea"), io.BytesIO()
    pen = ImageDraw.Draw(picture)
    pen.ellipse((90, 400, 270, 450), "#8b7355")
    pen.rectangle((90, 60, 270, 425), "#8b7355")
    pen.ellipse((90, 35, 270, 85), "#a68c6b")
    crack = [(110, 90), (150, 160), (158, 230), (205, 300), (222, 370), (258, 425)]
    pen.line([(360 - x if lean else x, y) for x, y in crack], "#3a2f22", 4)
    picture.save(saved, "PNG")
    return saved.getvalue()
