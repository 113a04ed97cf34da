import pytest

from standards.worksheet import calculate
from tests.worksheets import answer_to, codes, readings_of, values

MANUAL = {
    "rammer_type": "manual",
    "mass": "5.49",
    "drops": ["12.00", "12.02"],
    "face_diameters": ["2.000"],
    "vent_count": "4",
    "vent_diameter": "0.375",
    "vent_offset": "0.75",
    "sleeve": "sound",
}
MACHINE = {"rammer_type": "mechanical", "clearance": "0.1", "d2168": "passed"}
ALL, NEWER = "D698, D558-11, D558-03", "D698, D558-11"


def work_out(method, **readings):
    return calculate({"method": method, "units": {"mass": "lb", "length": "in"}, "readings": readings})


def test_a_rammers_values():
    # 5.49 × 453.59237 = 2490.2 g, and 12.01 × 25.4 = 305.05 mm
    expected = {"mass": "2490", "drop": "305.1", "face_diameter": "50.80", "mass_lb": "5.490", "drop_in": "12.010"}
    assert values(work_out("rammer-calibration", **MANUAL)) == expected


@pytest.mark.parametrize(
    ("changes", "fit_for"),
    [
        ({"mass": "5.48"}, ALL),
        ({"mass": "5.479"}, "D558-03"),
        ({"mass": "5.52"}, NEWER),  # 2503.8 g
        ({"mass": "5.521"}, ""),
        ({"drops": ["12.05"]}, ALL),
        ({"drops": ["12.051"]}, "D558-03"),
        ({"drops": ["11.937"]}, ""),
        ({"face_diameters": ["2.010"]}, NEWER),
        ({"face_diameters": ["2.011"]}, ""),
        ({"face_diameters": ["2.006"], "new": True}, ""),
        ({"vent_count": "3"}, ""),
        ({"vent_diameter": "0.37"}, ""),
        ({"vent_offset": "0.8125"}, ALL),
        ({"vent_offset": "0.813"}, ""),
        ({"sleeve": "faulty"}, ""),
        (MACHINE | {"mass": "5.7"}, ALL),
        (MACHINE | {"mass": "10"}, ""),
        (MACHINE | {"d2168": "failed"}, ""),
        (MACHINE | {"clearance": "0.13"}, ALL),
        (MACHINE | {"clearance": "0.131"}, "D558-03"),
        (MACHINE | {"rammer_type": "sector", "sector_radius": "2.92", "sector_angle": "43"}, NEWER),
        (MACHINE | {"rammer_type": "sector", "sector_radius": "2", "sector_angle": "90"}, "D558-03"),
        (MACHINE | {"rammer_type": "sector", "sector_radius": "2", "sector_angle": "80"}, ""),
    ],
)
def test_a_rammer_is_judged_for_each_edition(changes, fit_for):
    answer = work_out("rammer-calibration", **MANUAL | changes)
    assert answer.measured["fit_for"] == fit_for
    # A standard rammer is judged for three editions, and a modified one for one.
    unfit_for = [finding for finding in answer.findings if finding.code.startswith("rammer-outside")]
    assert len(unfit_for) + len(answer.checks) == (3 if int(answer.results["mass"].value) < 3500 else 1)
    assert all(finding.level == ("note" if fit_for else "deviation") for finding in unfit_for)


@pytest.mark.parametrize(
    ("indicated", "more", "passes"),
    [
        ("5002", {}, True),
        ("4997", {}, False),
        ("5005", {"tolerance_percent": "0.1"}, True),
        ("5006", {"tolerance_percent": "0.1"}, False),
    ],
)
def test_a_balance_against_the_labs_tolerance(indicated, more, passes):
    comparisons = [{"reference": "100", "indicated": "100"}, {"reference": "5000", "indicated": indicated}]
    answer = work_out(
        "balance-calibration", readability="1", capacity="8000", tolerance="2", comparisons=comparisons, **more
    )
    assert values(answer)["largest_error"] == str(abs(int(indicated) - 5000))
    assert codes(answer) == ([] if passes else ["balance-outside-tolerance"])
    assert answer.remarks[0].text.startswith("GP5")


def test_a_reference_check_takes_its_unit_from_the_sheet():
    comparisons = [{"reference": "110.0", "indicated": "104.9"}]
    answer = work_out("reference-check", unit="°C", tolerance="5", comparisons=comparisons)
    assert (str(answer.results["largest_error"]), codes(answer)) == ("5.1 °C", ["outside-tolerance"])


@pytest.mark.parametrize(
    ("masses", "raised"),
    # Deviations of ±0.02, ±0.02 and 0 give s = √(4 × 0.0004 / 4) = 0.02 exactly.
    [
        (["163.40", "163.44", "163.40", "163.44", "163.42"], False),
        (["163.40", "163.44", "163.40", "163.45", "163.42"], True),
    ],
)
def test_a_pycnometers_mass_may_scatter_by_two_hundredths(masses, raised):
    assert ("pycnometer-mass-scatter" in codes(answer_to("pycnometer-good", dry_masses=masses))) == raised


@pytest.mark.parametrize(("spread", "raised"), [(0.0548, False), (0.0550, True)])
def test_a_pycnometers_volume_scatter_is_rounded_before_it_is_judged(spread, raised):
    # s = spread / 0.99821: 0.0549 rounds to 0.05, and 0.0551 to 0.06.
    fillings = [
        {"pycnometer_and_water": f"{661.9 + sign * spread:.4f}", "temperature": "20"} for sign in (1, -1, 1, -1, 0)
    ]
    assert ("pycnometer-volume-scatter" in codes(answer_to("pycnometer-good", fillings=fillings))) == raised


def test_the_volume_for_sop_75_has_the_air_term():
    filling = {"pycnometer_and_water": "661.422", "temperature": "20"}
    answer = answer_to("pycnometer-good", fillings=[filling] * 5)
    # 498 / 0.99821 = 498.893, and 498 / (0.99821 − 0.0012) = 499.493
    assert (values(answer)["volume"], values(answer)["expansion_volume"]) == ("498.89", "499.49")


def test_too_few_fillings():
    fillings = readings_of("pycnometer-good")["fillings"]
    assert codes(answer_to("pycnometer-good", fillings=fillings[:4])) == ["too-few-measurements"]
    assert codes(answer_to("pycnometer-good", fillings=fillings[:1])) == ["missing-reading"]


@pytest.mark.parametrize(
    ("method", "readings", "fit_for"),
    [
        ("mold-certificate", {"size": "4in", "volume": "955"}, "D698, D558"),
        ("mold-certificate", {"size": "4in", "volume": "956"}, "D698"),
        ("mold-certificate", {"size": "4in", "volume": "944", "verdict": "failed"}, ""),
        ("rammer-certificate", {"rammer_type": "manual", "mass": "5.52", "drop": "12"}, NEWER),
        ("pycnometer-certificate", {"mass": "98.2", "volume": "249.8"}, "D854"),
        ("pycnometer-certificate", {"mass": "163.4", "volume": "499.4"}, "D854, SOP 75"),
        ("balance-certificate", {"readability": "0.1", "capacity": "6000"}, "use"),
        ("outside-certificate", {"unit": "kN", "largest_error": "0.02"}, "use"),
    ],
)
def test_a_certificates_values_are_judged_like_our_own(method, readings, fit_for):
    answer = work_out(method, **{"verdict": "conforming", **readings})
    assert (answer.measured["fit_for"], bool(answer.results)) == (fit_for, True)
