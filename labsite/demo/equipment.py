"""The demo lab's equipment."""

from equipment.services import add_item, start_calibration
from labsite.demo.lab import DemoLab


def mold_readings(size: str, full: str) -> dict[str, object]:
    inches = int(size[0])
    return {
        "size": size,
        "fillings": [{"empty": "2874" if inches == 4 else "4410", "full": full, "temperature": "22"}],
        "top_diameters": [f"{inches + step / 1000:.3f}" for step in (1, 0, 2, -1, 1, 0)],
        "bottom_diameters": [f"{inches + step / 1000:.3f}" for step in (-1, 0, 1, -2, 0, 0)],
        "heights": ["4.583", "4.585", "4.584"],
    }


def add_equipment(lab: DemoLab) -> None:
    with lab.at(120, 9):
        add_item(lab.tech, kind="rammer", name="5.5 lbf, 12 in. drop", rammer_type="manual")
        add_item(lab.tech, kind="balance", name="30 kg × 1 g")
        add_item(lab.tech, kind="balance", name="6 kg × 0.1 g")
        for name, size, full in (("4 in., solid", "4in", "3815.5"), ("6 in., split", "6in", "6527")):
            mold = add_item(lab.tech, kind="mold", name=name)
            readings = {"calibrated_on": lab.day(120), **mold_readings(size, full)}
            lab.sign_off(start_calibration(lab.tech, mold, "mold-calibration", readings, {"length": "in"}), 120)
