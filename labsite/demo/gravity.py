"""One sample through every index test, each passing its result to the next."""

from typing import Any

from labsite.demo.compaction import CLAYEY_GRAVEL, LARGE_MOLD, proctor
from labsite.demo.lab import DemoLab

FINES = {"classification": "SC", "passing_no4": "58", "deairing": "both", "deairing_time": "1.5"}
BENCH = {"balance": "B-03", "thermometer": "TH-01", "oven": "O-01"}


def _trials(*masses: str) -> list[dict[str, str]]:
    names = ("pycnometer", "pycnometer_check_mass", "temperature", "tare", "tare_and_dry", "pycnometer_water_soil")
    flasks = (("PY-01", "163.45", "22.4", "310.55", "386.02"), ("PY-02", "158.94", "24.7", "298.13", "372.36"))
    return [dict(zip(names, (*flask, mass), strict=True)) for flask, mass in zip(flasks, masses, strict=True)]


def add_gravities(lab: DemoLab) -> None:
    sample = lab.receive(17, lab.dam, "014", "Borrow pit south", "1.50", "Brown clayey sand with gravel")

    def signed(method: str, days_ago: int, **readings: Any) -> str:
        return lab.sign_off(lab.test(sample, method, days_ago, **readings), days_ago - 1).label

    tins = [
        {"tin": "14", "tare": "212.4", "tare_and_wet": "2894.6", "tare_and_dry": "2731.0"},
        {"tin": "15", "tare": "208.9", "tare_and_wet": "2951.2", "tare_and_dry": "2779.8"},
    ]
    signed("d2216-19", 17, procedure="B", largest_particle="19mm", balance="B-02", oven="O-01", specimens=tins)
    fractions = [
        {"nominal_max_size": "19", "percent": "57", "oven_dry": "3104.5", "ssd": "3151.0", "in_water": "1968.5"},
        {"nominal_max_size": "37.5", "percent": "43", "oven_dry": "4210.0", "ssd": "4262.5", "in_water": "2671.0"},
    ]
    gravel = signed("c127-04", 15, soak_time="24", water_temperature="22.5", balance="B-02", fractions=fractions)
    signed("d854-02", 13, procedure="B", trials=_trials("709.24", "704.09"), **FINES, **BENCH)
    signed("d854-02", 11, procedure="B", trials=_trials("709.31", "704.22"), **FINES, **BENCH)
    coarse = {"oven_dry": "5012.5", "ssd": "5081.0", "in_water": "3178.5", "nominal_max_size": "37.5"}
    signed(
        "sop-75",
        13,
        pycnometer="PY-01",
        coarse_balance="B-02",
        flask_route="curve",
        temperature="24.0",
        air_dry_soil="100.12",
        hygroscopic={"tin": "7", "tare": "31.20", "tare_and_wet": "92.11", "tare_and_dry": "91.21"},
        flask_water_soil="723.61",
        coarse={**coarse, "soak_time": "24", "water_temperature": "23"},
        **FINES,
        **BENCH,
    )
    sieves = {"retained_no4": "42", "retained_3_8": "31", "retained_3_4": "18"}
    taken = {
        "specific_gravity": "",
        "specific_gravity_source": "",
        "oversize_test": gravel,
        "oversize_water_content": "1.2",
    }
    curve = [(water + 1.4, density - 0.06) for water, density in CLAYEY_GRAVEL]
    lab.sign_off(proctor(lab, sample, 8, "SC", curve, LARGE_MOLD, **sieves, **taken), 7)
