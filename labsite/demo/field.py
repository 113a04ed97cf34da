"""Today's editions, and fill on the ring road judged against a modified Proctor."""

from equipment.services import add_item
from labsite.demo.compaction import SILTY_SAND, proctor
from labsite.demo.equipment import calibrate, certified
from labsite.demo.lab import DemoLab
from samples.services import edit_details
from tests_app.field.services import add_specification, start_field_day
from tests_app.models import LabTest

MODIFIED = [(4.9, 1.944), (6.8, 2.022), (8.7, 2.063), (10.6, 2.010), (12.4, 1.940)]


def add_field_work(lab: DemoLab) -> None:
    with lab.at(40, 9):
        lab.road.refresh_from_db()
        edit_details(lab.tech, lab.road, lab.road.version, editions=["d698-12", "d1557-12"])
        add_specification(
            lab.supervisor,
            project=lab.road,
            name="Embankment",
            least_compaction="95",
            effort="modified",
            driest="-2",
            wettest="2",
        )
        add_specification(lab.supervisor, project=lab.road, name="Subbase", least_compaction="97", step="0.1")
        rammer = add_item(lab.tech, kind="rammer", rammer_type="manual", name="10 lbf, 18 in. drop")
        gauge = add_item(lab.tech, kind="nuclear-gauge", name="Moisture-density gauge", place="Locked store")
        cone = add_item(lab.tech, kind="sand-cone", name="6.5 in. cone and plate", place="Field van")
    calibrate(lab, rammer, 39, "rammer-certificate", mass="4536", drop="18.01", **certified("2207"))
    calibrate(lab, gauge, 39, "outside-certificate", unit="kg/m³", largest_error="6", **certified("2208"))
    trials = [
        {"before": "7590", "after": after, "container_sand": sand}
        for after, sand in (("5921", "3329"), ("5917", "3335"), ("5924", "3331"))
    ]
    calibrate(lab, cone, 6, "sand-cone-calibration", sand="Silica sand, lot 4", container_volume="2122", trials=trials)

    fill = lab.receive(12, lab.road, "031", "Cut at 14+00", "1.00", "Brown silty sand")
    curve = lab.sign_off(proctor(lab, fill, 10, "SM", MODIFIED, method="d1557-12", rammer=rammer.number), 8).label
    lab.sign_off(proctor(lab, fill, 10, "SM", SILTY_SAND, method="t99"), 8)

    def day(method: str, days_ago: int, tests: list[dict[str, str]], **readings: str) -> LabTest:
        with lab.at(days_ago, 8):
            sheet = start_field_day(lab.tech, lab.road, method)
        rows = [{"curve": curve, "specification": "Embankment", "lift": "3", **row} for row in tests]
        return lab.sign_off(lab.enter(sheet, days_ago, 13, tests=rows, weather="Dry, mild", **readings), days_ago)

    shots = (
        ("12+00, 3 m left", "134.6", "8.1"),
        ("12+50, centre", "129.4", "8.9"),
        ("13+00, 3 m right", "136.2", "9.4"),
        ("13+50, centre", "135.9", "11.3"),
    )
    rows = [
        {"location": f"Sta. {where}", "wet_density": wet, "water_content": water, "probe_depth": "6"}
        for where, wet, water in shots
    ]
    first = day(
        "d6938",
        5,
        rows,
        gauge=gauge.number,
        density_count="2614",
        moisture_count="655",
        expected_density_count="2620",
        expected_moisture_count="651",
    )
    hole = {
        "wet_soil": "3046",
        "sand_before": "7590",
        "sand_after": "3702",
        "tare": "112.4",
        "tare_and_wet": "655.1",
        "tare_and_dry": "612.4",
    }
    day(
        "d1556",
        3,
        [{"location": "Sta. 12+50, centre", "retest_of": f"{first.number}/2", **hole}],
        cone=cone.number,
        balance="B-01",
    )
