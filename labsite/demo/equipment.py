"""The demo lab's equipment: most of it in order, one item due soon, one overdue, and one that has failed."""

from decimal import Decimal
from typing import Any

from core.records import clock
from equipment.containers.services import register_list
from equipment.models import Item
from equipment.services import add_item, record_upkeep, start_calibration
from labsite.demo.lab import DemoLab
from standards.water import water_at


def calibrate(lab: DemoLab, item: Item, days_ago: int, method: str, reason: str = "", **readings: Any) -> None:
    with lab.at(days_ago, 9):
        readings = {"calibrated_on": lab.day(days_ago), **readings}
        lab.sign_off(start_calibration(lab.tech, item, method, readings, {"length": "in"}), days_ago, reason)


def _mold(lab: DemoLab, mold: Item, days_ago: int, inches: float, full: str, reason: str = "") -> None:
    calibrate(
        lab,
        mold,
        days_ago,
        "mold-calibration",
        reason,
        size=f"{inches:.0f}in",
        fillings=[{"empty": "2874" if inches < 5 else "4410", "full": full, "temperature": "22"}],
        top_diameters=[f"{inches + step / 1000:.3f}" for step in (1, 0, 2, -1, 1, 0)],
        bottom_diameters=[f"{inches + step / 1000:.3f}" for step in (-1, 0, 1, -2, 0, 0)],
        heights=["4.583", "4.585", "4.584"],
    )


def certified(number: str) -> dict[str, str]:
    return {"issuer": "Demo calibration service", "certificate_number": number, "verdict": "conforming"}


def _compared(*pairs: tuple[str, str]) -> list[dict[str, str]]:
    return [{"reference": reference, "indicated": indicated} for reference, indicated in pairs]


def add_equipment(lab: DemoLab) -> None:
    def add(kind: str, name: str, place: str = "Compaction bench", **more: str) -> Item:
        with lab.at(500, 9):
            return add_item(lab.tech, kind=kind, name=name, place=place, **more)

    solid, split, old = add("mold", "4 in., solid"), add("mold", "6 in., split"), add("mold", "4 in., split")
    _mold(lab, solid, 480, 3.999, "3814.8")
    _mold(lab, solid, 120, 4, "3815.5")
    _mold(lab, split, 120, 6, "6527")
    _mold(lab, old, 300, 4.008, "3820")

    sleeve: dict[str, Any] = {"vent_count": "4", "vent_diameter": "0.377", "vent_offset": "0.75", "sleeve": "sound"}
    faces: dict[str, Any] = {"drops": ["12.01", "12.00", "12.02"], "face_diameters": ["2.001", "2.002", "2.001"]}
    rammer = add("rammer", "5.5 lbf, 12 in. drop", rammer_type="manual")
    calibrate(lab, rammer, 356, "rammer-calibration", mass="2495", **faces, **sleeve)

    masses = _compared(("1000", "1000"), ("5000", "5001"), ("10000", "10001"), ("20000", "20001"))
    coarse = {"readability": "1", "capacity": "30000", "tolerance": "2", "reference_used": "Mass set 1"}
    calibrate(lab, add("balance", "30 kg platform"), 140, "balance-calibration", comparisons=masses, **coarse)
    for name, readability, capacity in (("6 kg top pan", "0.1", "6200"), ("2 kg precision", "0.01", "2200")):
        rating = {"readability": readability, "capacity": capacity, "largest_error": readability}
        calibrate(
            lab,
            add("balance", name, "Weighing room"),
            140,
            "balance-certificate",
            **certified(f"B-{capacity}"),
            **rating,
        )

    check = {"unit": "°C", "tolerance": "5", "reference_used": "Reference thermometer"}
    shelves = _compared(("110", "109.2"), ("110", "111.4"), ("110", "110.6"))
    calibrate(lab, add("oven", "Forced draft", "Drying room"), 90, "reference-check", comparisons=shelves, **check)
    caliper = add("caliper", "Digital, 8 in.")
    calibrate(lab, caliper, 380, "outside-certificate", **certified("L-2210"), unit="in.", largest_error="0.001")
    calibrate(
        lab,
        add("thermometer", "Digital, 0.1 °C", "Weighing room"),
        140,
        "outside-certificate",
        **certified("T-31"),
        unit="°C",
        largest_error="0.1",
        readability="0.1",
    )
    for kind, name, unit, error, rating in (
        ("load-frame", "50 kN frame", "kN", "0.02", {"full_range": "50", "readability": "0.001"}),
        ("gauge", "25 mm transducer", "mm", "0.01", {"full_range": "25", "readability": "0.01"}),
        ("caliper", "Vernier, 300 mm", "mm", "0.02", {}),
    ):
        calibrate(
            lab,
            add(kind, name, "Strength room"),
            140,
            "outside-certificate",
            **certified(name[:2]),
            unit=unit,
            largest_error=error,
            **rating,
        )
    for mass, volume in ((163.42, 499.36), (158.96, 499.81)):
        fillings = [
            {
                "pycnometer_and_water": f"{mass + volume * float(water_at(Decimal(at)).density) + slip:.2f}",
                "temperature": at,
            }
            for at, slip in (("18.4", 0.01), ("21.3", -0.01), ("23.5", 0), ("26.2", 0.01), ("29.0", -0.01))
        ]
        dry = [f"{mass + slip:.2f}" for slip in (0, 0.01, -0.01, 0, 0)]
        flask = add("pycnometer", "500 mL flask", "Weighing room")
        calibrate(
            lab,
            flask,
            100,
            "pycnometer-calibration",
            balance="B-03",
            thermometer="TH-01",
            dry_masses=dry,
            fillings=fillings,
        )


def add_tins(lab: DemoLab) -> None:
    """Small tins W1 to W24 for water contents, and larger ones P1 to P12 for a Proctor's points."""
    small = [f"W{number} {20 + number * 37 % 190 / 100:.2f}" for number in range(1, 25)]
    large = [f"P{number} {110 + number * 53 % 47 / 10:.1f}" for number in range(1, 13)]
    with lab.at(200, 10):
        register_list(lab.tech, "\n".join([*small, *large]))


def wear_out_a_mold(lab: DemoLab) -> None:
    """After tests have used it, which opens an impact review."""
    mold = Item.objects.get(number="M-03")
    _mold(lab, mold, 8, 4.031, "3830.5", "Worn at the joint. It is taken out of service.")
    with lab.at(8, 16.5):
        record_upkeep(lab.supervisor, mold, "out-of-service", clock.today(), "Worn beyond tolerance.")
