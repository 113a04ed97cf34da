"""The hole, the gauge's set-up, tests with no curve, and likely slips."""

import random
from decimal import Decimal

import pytest

from standards.field.basis import basis_of
from standards.registry import METHODS
from standards.worksheet import calculate
from tests.worksheets import codes

CURVE = {"curve_maximum": "128.8", "curve_optimum": "8.5", "least_compaction": "95"}
# 96.7, 97.2 and 96.3 % of the curve.
GOOD_SHOTS = [("134.6", "8.1"), ("136.2", "8.8"), ("135.1", "8.9")]
TIN = {"tare": "112.4", "tare_and_wet": "655.1", "tare_and_dry": "612.4"}
# Holes of about 1,500 cm³, near 96 % of the curve at 8.5 % of water.
GOOD_HOLES = [("3228", "7590", "3566"), ("3301", "7590", "3521"), ("3170", "7590", "3604")]


def gauge(*rows, units=None, **sheet):
    readings = {"tests": list(rows), **sheet}
    return calculate({"method": "d6938", "units": units or {"density": "lb/ft3", "length": "in"}, "readings": readings})


def shot(wet="134.6", water="8.1", **more):
    return {"wet_density": wet, "water_content": water, **CURVE, **more}


def cone(*rows, **sheet):
    readings = {"cone_sand": "1669", "sand_density": "1.570", "tests": list(rows), **sheet}
    return calculate({"method": "d1556", "readings": readings})


def hole(soil="3250", before="7590", after="3550", **more):
    return {"wet_soil": soil, "sand_before": before, "sand_after": after, **TIN, **CURVE, **more}


def doubted(answer):
    return [finding.field for finding in answer.suspects]


@pytest.mark.parametrize(
    ("particle", "least"),
    [("", 710), ("no4", 1415), ("12.5mm", 1415), ("19mm", 2125), ("25mm", 2125), ("37.5mm", 2830)],
)
def test_the_least_hole_is_judged_as_soon_as_the_sand_is_weighed(particle, least):
    for volume, is_small in ((least, False), (least - 1, True)):
        after = 7590 - 1669 - Decimal("1.570") * volume
        answer = cone({"sand_before": "7590", "sand_after": str(after), "largest_particle": particle})
        assert ("hole-too-small" in codes(answer)) == is_small


@pytest.mark.parametrize(("particle", "least"), [("", 20), ("9.5mm", 50), ("19mm", 250), ("37.5mm", 1000)])
def test_the_least_specimen_is_judged_before_it_is_dry(particle, least):
    for mass, is_small in ((least, False), (least - 1, True)):
        answer = cone({"tare": "15", "tare_and_wet": str(15 + mass), "largest_particle": particle})
        assert ("specimen-too-small" in codes(answer)) == is_small


@pytest.mark.parametrize(
    ("mode", "depth", "found"),
    [
        ("direct", "12", []),
        ("direct", "2", []),
        ("direct", "", []),
        ("direct", "14", ["probe-too-deep"]),
        ("direct", "0", ["suspect-reading"]),
        ("backscatter", "0", []),
        ("backscatter", "6", ["suspect-reading"]),
    ],
)
def test_a_probes_depth_is_judged_once(mode, depth, found):
    assert codes(gauge(shot(probe_depth=depth), shot(probe_depth=depth), mode=mode)) == found


def test_an_offset_is_recorded_and_not_applied_again():
    answer = gauge(shot(), shot(moisture_offset="-1.5", trench_offset="40"))
    first, second = answer.tables["tests"]
    assert first["dry_unit_weight"] == second["dry_unit_weight"]
    assert {"Moisture offset", "Trench offset"} <= {remark.label for remark in answer.remarks}


def test_density_in_place_needs_no_curve_unless_a_verdict_is_asked_for():
    bare = {"wet_density": "134.6", "water_content": "8.1"}
    answer = gauge(bare, shot())
    # 134.6 / 1.081.
    assert answer.tables["tests"][0]["dry_unit_weight"].value == "124.5"
    assert {name: str(value) for name, value in answer.results.items()} == {
        "passed": "1",
        "failed": "0",
        "not_judged": "1",
        "count": "2",
    }
    for asked in ({"least_compaction": "95"}, {"curve_optimum": "8.5"}, {"retest_of": "T-26-0001/1"}):
        assert gauge(bare | asked).errors_at("tests.0.curve_maximum")


@pytest.mark.parametrize(
    ("method", "letter", "sieve"),
    [("d698-00a", "b", "⅜ in."), ("t180", "B", "No. 4"), ("d558-11", "B", "¾ in."), ("d1557-12", "C", "¾ in.")],
)
def test_the_sieve_of_a_curve_that_does_not_record_it(method, letter, sieve):
    assert basis_of("T-26-0001", METHODS[method], letter, {}).sieve == sieve


@pytest.mark.parametrize(
    ("wet", "water", "field", "meant"),
    [
        ("153.6", "8.3", "tests.3.wet_density", "135.6"),
        ("115.4", "8.3", "tests.3.wet_density", "135.4"),
        ("135.4", "18.4", "tests.3.water_content", "8.4"),
        ("135.4", "0.4", "tests.3.water_content", "8.4"),
        ("135.4", "84", "tests.3.water_content", "8.4"),
    ],
)
def test_a_gauge_slip_is_named_with_the_value_that_would_fit(wet, water, field, meant):
    (suspect,) = gauge(*(shot(*each) for each in GOOD_SHOTS), shot(wet, water)).suspects
    assert suspect.field == field
    assert f" {meant} " in suspect.statement


@pytest.mark.parametrize(
    "slip", [{"soil": "2350"}, {"after": "3950"}, {"before": "7690"}, {"tare_and_dry": "562.4"}, {"soil": "32500"}]
)
def test_a_sand_cone_slip_is_found_in_its_own_test(slip):
    answer = cone(*(hole(*each) for each in GOOD_HOLES), hole(**slip))
    assert [finding.field[:7] for finding in (*answer.errors, *answer.suspects)] == ["tests.3"]


def test_a_slip_that_every_hole_shares_is_raised_once():
    holes = [hole(*each) for each in GOOD_HOLES]
    assert doubted(cone(*holes)) == []
    assert doubted(cone(*holes, cone_sand="1169")) == ["cone_sand"]


def test_masses_that_were_copied_or_that_exceed_the_hole():
    assert doubted(cone(hole(), hole())) == ["tests.1"]
    assert doubted(cone({"wet_soil": "325", "tare": "112.4", "tare_and_wet": "655.1"})) == ["tests.0"]


def test_a_soil_that_no_specific_gravity_explains():
    # 145 lb/ft³ at 26 % needs solids of 3.54, which only a curve that names such a soil makes likely.
    row = {"wet_density": "145.0", "water_content": "26"}
    assert doubted(gauge(row)) == ["tests.0"]
    assert doubted(gauge(row | {"specific_gravity": "3.6"})) == []


@pytest.mark.parametrize(
    ("gravity", "water", "fields"),
    [
        ("2.62", "2.0", []),
        ("1.62", "2.0", ["tests.0.oversize_specific_gravity"]),
        ("3.62", "2.0", ["tests.0.oversize_specific_gravity"]),
        ("2.62", "20", ["tests.0.oversize_water_content"]),
    ],
)
def test_unlikely_stone(gravity, water, fields):
    stone = {"oversize": "12", "oversize_specific_gravity": gravity, "oversize_water_content": water}
    assert doubted(gauge(shot("138.0", "7.5", **stone))) == fields


@pytest.mark.parametrize(
    ("counts", "fields"),
    [
        ({"density_count": "2614", "moisture_count": "655"}, []),
        ({"density_count": "2580", "expected_density_count": "2620"}, []),
        ({"density_count": "2164", "expected_density_count": "2620"}, ["density_count"]),
        ({"density_count": "655", "moisture_count": "2614"}, ["density_count"]),
        ({"density_count": "2614", "moisture_count": "65", "expected_moisture_count": "651"}, ["moisture_count"]),
    ],
)
def test_a_slip_in_a_standard_count_is_told_from_a_drift(counts, fields):
    assert doubted(gauge(shot(), **counts)) == fields


def ordinary_day(chance):
    """Give a curve, and the wet density and water content of some tests. One in four really fails."""
    maximum, optimum = chance.choice([(95.0, 25.0), (109.6, 16.8), (128.8, 8.5), (138.0, 6.0), (108.0, 12.0)])
    tests = []
    for _ in range(chance.randint(1, 8)):
        compaction = chance.gauss(97, 1.7)
        water = optimum + chance.gauss(0, 1.1)
        if chance.random() < 0.25:
            compaction = chance.uniform(85, 94)
            water = optimum + chance.uniform(-min(5, optimum / 2), 5)
        tests.append((maximum * compaction / 100 * (1 + water / 100), water))
    return {"curve_maximum": str(maximum), "curve_optimum": str(optimum)}, tests


def test_ordinary_days_with_real_failures_are_not_doubted():
    chance = random.Random(1556)
    alarms = []
    for _ in range(200):
        curve, tests = ordinary_day(chance)
        alarms += gauge(*(shot(f"{wet:.1f}", f"{water:.1f}", **curve) for wet, water in tests)).suspects
        holes = []
        for wet, water in tests:
            volume = chance.uniform(1420, 2000)
            before = round(chance.gauss(7500, 60))
            tin = {"tare_and_wet": f"{112.4 + 5 * (100 + water):.1f}"}
            after = before - 1669 - 1.57 * volume
            holes.append(hole(f"{wet / 62.428 * volume:.0f}", str(before), f"{after:.0f}", **tin, **curve))
        alarms += cone(*holes).suspects
    assert alarms == []
