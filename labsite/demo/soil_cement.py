"""One soil at three cement contents."""

from labsite.demo.compaction import BENCH, SILTY_SAND, SMALL_MOLD, weighings
from labsite.demo.lab import DemoLab


def add_cement_series(lab: DemoLab) -> None:
    sand = lab.receive(18, lab.road, "017", "Subbase stockpile", "", "Brown silty sand")
    for days_ago, cement, method in ((16, 4, "d558-03"), (13, 6, "d558-11"), (10, 8, "d558-11")):
        curve = [(water + 0.6 - cement * 0.15, density - 0.03 + cement * 0.008) for water, density in SILTY_SAND]
        mixture = {"cement_type": "I/II", "cement_content": str(cement), "retained_no4": "0", "classification": "SM"}
        lab.sign_off(
            lab.test(sand, method, days_ago, **mixture, **BENCH, **SMALL_MOLD, points=weighings(curve)), days_ago - 1
        )

    gravel = lab.receive(3, lab.road, "026", "Base stockpile", "", "Grey silty gravel")
    sieves = {"retained_3_4": "20", "retained_1_2": "24", "retained_3_8": "32", "retained_no4": "37"}
    plan = {"first_water_content": "4", "soil_water_content": "1.2", "gravel_absorption": "1.5"}
    lab.test(gravel, "d558-11", 1, procedure="B", cement_type="IL", cement_content="5", **sieves, **plan)
