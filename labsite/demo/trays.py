"""A tray of water contents that went into the oven yesterday. One of its tins has been weighed dry."""

from labsite.demo.lab import DemoLab
from tests_app.trays.lines import tests_on
from tests_app.trays.services import save_line, start_tray

SETUP = {"largest_particle": "no10", "balance": "B-03", "oven": "O-01"}
# The depth in m, the soil, the tin, and its mass with the wet soil in g.
SPECIMENS = (
    ("1.00", "Brown lean clay", "W21", "86.42"),
    ("2.00", "Brown lean clay", "W22", "91.07"),
    ("3.00", "Gray fat clay", "W23", "83.75"),
    ("4.00", "Gray fat clay", "W24", "88.30"),
)


def add_tray(lab: DemoLab) -> None:
    samples = [
        lab.receive(1, lab.road, f"B7-{place}", "BH-7", depth, soil)
        for place, (depth, soil, _, _) in enumerate(SPECIMENS, 1)
    ]
    with lab.at(1, 9):
        tray = start_tray(lab.tech, SETUP, samples)
        tests = list(tests_on(tray))
        for test, (_, _, tin, wet) in zip(tests, SPECIMENS, strict=True):
            save_line(lab.tech, tray, test.pk, {"tin": tin, "tare_and_wet": wet}, {})
    with lab.at(1, 22):
        save_line(lab.tech, tray, tests[0].pk, {"tare_and_dry": "76.18"}, {})
