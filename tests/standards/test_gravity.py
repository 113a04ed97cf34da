from decimal import Decimal

import pytest

from standards.answer import Value
from standards.gravity.flask_routes import cubic_through
from standards.registry import METHODS
from tests.worksheets import answer_to, codes, finding, readings_of, values


def trials(**first):
    rows = readings_of("d854-with-gravel")["trials"]
    return [rows[0] | first, rows[1]]


@pytest.mark.parametrize(
    ("changes", "code", "raised"),
    [
        ({"trials": trials(pycnometer_check_mass="163.48")}, "pycnometer-mass-drift", False),
        ({"trials": trials(pycnometer_check_mass="163.35")}, "pycnometer-mass-drift", True),
        ({"balance": "B-1", "trials": trials(calibration_balance="B-1")}, "different-balance", False),
        ({"balance": "B-2", "trials": trials(calibration_balance="B-1")}, "different-balance", True),
        # 0.2 g more raises the first trial from 2.707 to 2.727, which is 0.028 from the second.
        ({"trials": trials(pycnometer_water_soil="709.44")}, "replicates-disagree", True),
        ({"trials": trials(pycnometer_water_soil="709.44"), "classification": "CH"}, "replicates-disagree", False),
        ({"deairing": "both", "deairing_time": "1"}, "deairing-too-short", False),
        ({"deairing": "vacuum", "deairing_time": "1.9"}, "deairing-too-short", True),
        ({"classification": "CH"}, "wrong-procedure", True),
        ({"classification": "CH", "procedure": "A"}, "wrong-procedure", False),
        ({"tropical": True}, "wrong-procedure", True),
        ({"classification": "SM"}, "specimen-mass", False),
        ({"classification": "CL"}, "specimen-mass", True),
        ({"coarse_specific_gravity": None, "coarse_temperature": None}, "gravel-not-tested", True),
        ({"coarse_temperature": None}, "missing-reading", True),
        ({"trials": trials(pycnometer_water_soil="790.24")}, "implausible-result", True),
        ({"trials": trials(tare="400")}, "impossible-reading", True),
    ],
)
def test_d854_rules(changes, code, raised):
    assert (code in codes(answer_to("d854-with-gravel", **changes))) == raised


def fractions(*rows):
    return [
        {
            "nominal_max_size": size,
            "percent": 100 // len(rows),
            "oven_dry": mass,
            "ssd": mass * 1.01,
            "in_water": mass * 0.63,
        }
        for size, mass in rows
    ]


@pytest.mark.parametrize(
    ("changes", "code", "raised"),
    [
        ({"fractions": fractions((25, 4000))}, "specimen-too-small", False),
        ({"fractions": fractions((20, 3999))}, "specimen-too-small", True),
        ({"fractions": fractions((19, 3000), (37.5, 2000))}, "specimen-too-small", False),
        ({"fractions": fractions((19, 3000), (37.5, 1999))}, "specimen-too-small", True),
        ({"fractions": fractions((50, 8000)), "retained_1_1_2": "15"}, "fractions-not-separated", False),
        ({"fractions": fractions((50, 8000)), "retained_1_1_2": "16"}, "fractions-not-separated", True),
        ({"fractions": fractions((37.5, 5000), (50, 3000)), "retained_1_1_2": "50"}, "fractions-not-separated", False),
        ({"fractions": fractions((19, 3000), (37.5, 2000))[:1]}, "impossible-reading", True),
        ({"fractions": [{"oven_dry": "3000", "ssd": "2990", "in_water": "1900"}]}, "impossible-reading", True),
        ({"water_temperature": "25"}, "water-temperature", False),
        ({"water_temperature": "20.9"}, "water-temperature", True),
        ({"soak_time": "28"}, "soak-time", False),
        ({"soak_time": "19"}, "soak-time", True),
        ({"soak_time": "0", "kept_wet": True}, "soak-time", False),
    ],
)
def test_c127_rules(changes, code, raised):
    assert (code in codes(answer_to("c127-light-sample", **changes))) == raised


def test_c127_says_when_the_sample_was_not_dried():
    assert answer_to("c127-light-sample", not_dried=True).remarks[0].label == "Not dried first"


def test_the_cubic_through_flask_c_gives_what_the_blank_sheet_prints():
    rows = readings_of("sop-75-flask-c")["flask_calibration"]
    points = [(Decimal(row["temperature"]), Decimal(row["flask_and_water"])) for row in rows]
    assert round(cubic_through(points, Decimal(0)), 2) == Decimal("643.22")


@pytest.mark.parametrize(
    "source",
    [
        # 163.42 + 499.36 × 0.99821 = 661.886 g at 20 °C, and 498.466 / 0.99701 = 499.961 mL.
        {"expansion_volume": "499.96"},
        {"flask_calibration": [{"temperature": "20", "flask_and_water": "661.886"}]},
        {},
    ],
)
def test_the_expansion_route_never_mixes_in_d854s_volume(source):
    # 163.42 + 499.961 × 1.00004 × (0.99730 − 0.0012) = 661.45. D854's volume would give 660.85.
    assert values(answer_to("sop-75-by-volume", flask_route="expansion", **source))["flask_and_water"] == "661.45"


def test_sop_75_takes_the_dry_mass_from_air_dry_soil():
    tin = {"tare": "30", "tare_and_wet": "81", "tare_and_dry": "80"}
    found = values(answer_to("sop-75-by-volume", dry_soil=None, air_dry_soil="100.61", hygroscopic=tin))
    assert (found["hygroscopic_water_content"], found["dry_soil"], found["specific_gravity"]) == (
        "2.0",
        "98.64",
        "2.70",
    )
    assert (
        finding(answer_to("sop-75-by-volume", dry_soil=None, air_dry_soil="100"), "missing-reading").field
        == "hygroscopic_water_content"
    )


@pytest.mark.parametrize(("temperature", "raised"), [("20.5", False), ("20.4", True), ("34", False), ("34.1", True)])
def test_the_curve_holds_only_between_its_calibrated_temperatures(temperature, raised):
    assert ("outside-calibration-range" in codes(answer_to("sop-75-flask-c", temperature=temperature))) == raised


@pytest.mark.parametrize(
    ("changes", "result", "raised"),
    [
        ({"largest_particle": "no4"}, "12.3", []),
        ({"largest_particle": "9.5mm"}, "12.3", ["specimen-too-small"]),
        ({"largest_particle": "9.5mm", "procedure": "A"}, "12", []),
        ({"drying_temperature": "60"}, "12.3", ["drying-temperature"]),
    ],
)
def test_d2216(changes, result, raised):
    answer = answer_to("d2216-exact-tie", **changes)
    assert (values(answer)["water_content"], codes(answer)) == (result, raised)


def peak(maximum, optimum, unit="lbf/ft³"):
    return {
        "max_dry_unit_weight": Value(value=maximum, unit=unit),
        "optimum_water_content": Value(value=optimum, unit="%"),
    }


@pytest.mark.parametrize(
    ("second", "group", "within"),
    [
        (peak("110.8", "17.7"), "CL", [(True, True), (True, True)]),
        (peak("110.9", "17.8"), "CL", [(False, True), (False, True)]),
        (peak("112.0", "18.4"), "CL", [(False, False), (False, False)]),
        (peak("112.0", "18.4"), "GC", [(False, True), (False, True)]),
        # 17.40 kN/m³ is 110.77 lbf/ft³.
        (peak("17.40", "16.8", "kN/m³"), "CL", [(True, True), (True, True)]),
    ],
)
def test_two_proctors_against_table_3(second, group, within):
    differences = METHODS["d698-00a"].precision.compare(peak("109.6", "16.8"), second, group)
    assert [(each.within_single_operator, each.within_multilaboratory) for each in differences] == within
