"""The demo lab's Proctors. The readings are made up."""

from typing import Any

from core.worksheets import signoff
from labsite.demo.lab import DemoLab
from samples.models import Sample
from tests_app.models import LabTest
from tests_app.services import start_test

Curve = list[tuple[float, float]]  # water content in %, dry density in Mg/m³

LEAN_CLAY: Curve = [(12.4, 1.657), (14.4, 1.715), (16.6, 1.754), (18.5, 1.729), (20.5, 1.671)]
SILTY_SAND: Curve = [(8.1, 1.812), (10.0, 1.871), (12.1, 1.902), (14.0, 1.858), (15.8, 1.795)]
CLAYEY_GRAVEL: Curve = [(4.1, 1.965), (6.0, 2.041), (7.9, 2.090), (9.8, 2.044), (11.6, 1.971)]
FAT_CLAY: Curve = [(18.2, 1.478), (20.6, 1.529), (22.9, 1.557), (25.1, 1.526), (27.4, 1.474)]
SANDY_SILT: Curve = [(12.9, 1.631), (14.8, 1.679), (17.0, 1.704), (19.1, 1.668), (21.0, 1.609)]

BENCH = {"rammer": "R-01", "balance": "B-01", "tin_balance": "B-02", "oven": "O-01"}
SMALL_MOLD = {"procedure": "A", "mold": "M-01", "mold_mass": "4218"}
LARGE_MOLD = {"procedure": "C", "mold": "M-02", "mold_mass": "5733"}
WORN_MOLD = {"procedure": "A", "mold": "M-03", "mold_mass": "4302"}
VOLUMES = {"M-01": 943.6, "M-02": 2122, "M-03": 948.1}


def weighings(curve: Curve, mold: dict[str, str] = SMALL_MOLD) -> list[dict[str, Any]]:
    """The masses that would give these points."""
    points = []
    for index, (water, density) in enumerate(curve):
        tare, dry = 108.9 + index * 17 % 7 * 0.9, 452.3 + index * 31 % 11 * 2.3
        moist = density * (1 + water / 100) * VOLUMES[mold["mold"]]
        points.append(
            {
                "mold_and_specimen": f"{int(mold['mold_mass']) + moist:.0f}",
                "tare": f"{tare:.1f}",
                "tare_and_wet": f"{tare + dry * (1 + water / 100):.1f}",
                "tare_and_dry": f"{tare + dry:.1f}",
            }
        )
    return points


def proctor(
    lab: DemoLab,
    sample: Sample,
    days_ago: int,
    group: str,
    curve: Curve,
    mold: dict[str, str] = SMALL_MOLD,
    **more: Any,
) -> LabTest:
    """Moist masses on one day, and dry masses the next morning."""
    points = more.pop("points", None) or weighings(curve, mold)
    readings = {
        "preparation": "moist",
        "classification": group,
        "retained_no4": "2",
        "standing_time": "18",
        "specific_gravity": "2.70",
        "specific_gravity_source": "estimated",
        **BENCH,
        "points": [{**point, "tare_and_dry": ""} for point in points],
    }
    test = lab.test(sample, more.pop("method", "d698-00a"), days_ago, **{**readings, **mold, **more})
    return lab.enter(test, days_ago - 1, 8.6, points=points) if days_ago > 1 else test


def add_proctors(lab: DemoLab) -> None:
    _signed(lab)
    _corrected(lab)
    _in_hand(lab)


def _signed(lab: DemoLab) -> None:
    clay = lab.receive(30, lab.road, "007", "TP-1", "0.50", "Brown lean clay with sand")
    lab.sign_off(proctor(lab, clay, 28, "CL", LEAN_CLAY, as_received_water_content="14.1"), 27)
    gravel = lab.receive(26, lab.dam, "012", "Borrow pit north", "2.00", "Reddish clayey gravel")
    sieves = {"retained_no4": "52", "retained_3_8": "34", "retained_3_4": "18"}
    oversize = {"oversize_specific_gravity": "2.62", "oversize_water_content": "1.8", "specific_gravity": "2.68"}
    lab.sign_off(proctor(lab, gravel, 24, "GC", CLAYEY_GRAVEL, LARGE_MOLD, **sieves, **oversize), 23)
    for days_ago, reference, soil, group, curve in (
        (25, "009", "Grey silt", "ML", SANDY_SILT),
        (23, "010", "Red clay", "CL", LEAN_CLAY),
    ):
        sample = lab.receive(days_ago, lab.road, reference, "TP-2", f"{days_ago / 20:.2f}", soil)
        lab.sign_off(proctor(lab, sample, days_ago - 2, group, curve, WORN_MOLD), days_ago - 3)


def _corrected(lab: DemoLab) -> None:
    sand = lab.receive(21, lab.road, "008", "TP-1", "1.25", "Grey silty sand")
    first = lab.sign_off(proctor(lab, sand, 19, "SM", SILTY_SAND, specific_gravity="2.67", mold_mass="4213"), 18)
    with lab.at(15, 10):
        second = signoff.amend(
            lab.tech, first, "The mold's mass was copied from the bench sheet as 4213 g, for 4218 g."
        )
    lab.sign_off(lab.enter(second, 15, 10.2, mold_mass="4218"), 15)

    silt = lab.receive(14, lab.dam, "013", "Borrow pit north", "3.40", "Tan sandy silt")
    mistaken = lab.sign_off(proctor(lab, silt, 12, "ML", SANDY_SILT), 11)
    with lab.at(9, 11):
        signoff.withdraw(lab.supervisor, mistaken, "The client says that the bags were mislabelled on site.")
        signoff.cancel(lab.tech, start_test(lab.tech, silt, "d698-00a"), "Started twice.")


def _in_hand(lab: DemoLab) -> None:
    fat = lab.receive(7, lab.dam, "015", "Core trench", "1.80", "Dark grey fat clay")
    short = proctor(lab, fat, 5, "CH", FAT_CLAY[:4], specific_gravity="2.72")
    lab.submit(short, 4, "There was not enough soil for a fifth point. More has been asked for.")
    clay = lab.receive(6, lab.road, "021", "TP-4", "0.80", "Brown sandy lean clay")
    lab.submit(proctor(lab, clay, 4, "CL", [(water - 1.3, density + 0.041) for water, density in LEAN_CLAY]), 3)

    silt = lab.receive(5, lab.road, "022", "TP-5", "0.60", "Light brown silt")
    returned = lab.submit(proctor(lab, silt, 3, "ML", [*SANDY_SILT[:1], (14.8, 1.641), *SANDY_SILT[2:]]), 2)
    with lab.at(2, 16):
        signoff.send_back(lab.supervisor, returned, "Point 2 sits low. Check its mass against the bench sheet.")

    proctor(lab, lab.receive(4, lab.road, "023", "TP-6", "0.50", "Brown lean clay"), 2, "CL", LEAN_CLAY)
    # Its tins are still in the oven, and take their tares from the register.
    in_oven = [point | {"tin": f"P{place}", "tare": ""} for place, point in enumerate(weighings(FAT_CLAY), 1)]
    grey = lab.receive(3, lab.dam, "016", "Core trench", "2.60", "Grey fat clay")
    proctor(lab, grey, 1, "CH", FAT_CLAY, points=in_oven)
    lab.receive(1, lab.road, "024", "TP-7", "1.10", "Yellow clayey sand")
    lab.receive(1, lab.road, "025", "TP-8", "0.40", "Brown silty sand with gravel")
