"""The Proctor as labs run it: two tins, another mold, weighed oversize, and soils that drain freely."""

import random

import pytest

from standards.shape import put
from standards.worksheet import calculate
from tests.worksheets import answer_to, codes, finding, readings_of, values

PAIRED = "d698-two-tins-two-molds"
WEIGHED = "d698-oversize-weighed"
EDITIONS = ("d698-00a", "d698-12", "d1557-12", "t99", "t180", "d558-11", "d558-03")
TIN = ("tare", "tare_and_wet", "tare_and_dry")


def changed(example, changes, method="d698-00a"):
    readings = readings_of(example)
    for path, value in changes.items():
        put(readings, path, value)
    return calculate({"method": method, "readings": readings})


def errors(answer):
    return [(each.code, each.field) for each in answer.errors]


@pytest.mark.parametrize("method", EDITIONS)
def test_every_edition_averages_two_tins_and_uses_a_points_own_mold(method):
    answer = changed(PAIRED, {"retained_no4": "0"}, method)
    # 1,939 g in 946.8 cm³ is 2.048 Mg/m³, where the sheet's own mold would give 1.956.
    assert answer.tables["points"][3]["moist_density"].value == "2.048"
    assert answer.tables["points"][0]["water_content"].value == "12.4"
    assert [*answer.errors, *answer.deviations, *answer.suspects] == []


def test_a_second_tin_that_was_only_tared_changes_nothing():
    answer = changed("d698-lean-clay", {"points.1.second_tin": "B2", "points.1.second_tare": "110.0"})
    assert answer == answer_to("d698-lean-clay")


def test_a_second_tin_serves_alone_when_the_first_is_cleared():
    answer = changed(PAIRED, {"points.2.tare_and_wet": "", "points.2.tare_and_dry": ""})
    assert answer.tables["points"][2]["water_content"].value == "16.4"
    assert codes(answer) == ["water-specimen-too-small"]


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"second_tare_and_dry": ""}, ("missing-reading", "second_tare_and_dry")),
        ({"second_tare_and_dry": "999"}, ("impossible-reading", "second_tare_and_dry")),
        ({"tare_and_wet": "", "tare_and_dry": "", "water_content": "14"}, ("conflicting-readings", "water_content")),
        ({"mold": "M-02", "mold_volume": "944"}, ("missing-reading", "mold_mass")),
        ({"mold_mass": "4218"}, ("missing-reading", "mold_volume")),
    ],
)
def test_half_of_a_second_tin_or_of_another_mold_gives_no_result(changes, error):
    answer = changed(PAIRED, {f"points.1.{name}": value for name, value in changes.items()})
    assert errors(answer) == [(error[0], f"points.1.{error[1]}")]


@pytest.mark.parametrize("point", range(5))
@pytest.mark.parametrize("name", ["tare_and_dry", "second_tare_and_dry"])
@pytest.mark.parametrize("slip", [-10, 10])
def test_the_curve_tells_which_of_two_tins_is_wrong(point, name, slip):
    right = readings_of(PAIRED)["points"][point][name]
    (suspect,) = changed(PAIRED, {f"points.{point}.{name}": f"{float(right) + slip:.1f}"}).suspects
    assert suspect.field.startswith(f"points.{point}.")
    assert ("second_" in suspect.field) == ("second_" in name)


def test_tins_are_compared_before_there_is_a_curve():
    point = readings_of(PAIRED)["points"][0] | {"second_tare_and_dry": "269.4"}
    (suspect,) = answer_to(PAIRED, points=[point]).suspects
    assert "its tins give 12.6 and 26.3 %" in suspect.statement


def test_the_scatter_of_good_tins_is_not_queried():
    chance = random.Random(1)
    for _ in range(40):
        points = readings_of("d698-lean-clay")["points"]
        for point in points:
            point |= {f"second_{name}": point[name] for name in TIN}
            # One gram of these tins is about a quarter of a point of water.
            point["second_tare_and_dry"] = f"{float(point['tare_and_dry']) + chance.gauss(0, 1):.1f}"
        assert answer_to("d698-lean-clay", points=points).suspects == []


@pytest.mark.parametrize(
    ("path", "typed", "meant"), [("points.2.mold_and_specimen", "6048", "6148"), ("points.3.mold_mass", "4225", "")]
)
def test_a_slip_at_the_mold_is_still_found(path, typed, meant):
    (suspect,) = changed(PAIRED, {path: typed}).suspects
    assert path.startswith(suspect.field)
    assert f"{meant} g in place of" in suspect.statement


def test_a_token_second_tin_is_too_small():
    tin = {"points.0.second_tare": "20.0", "points.0.second_tare_and_wet": "65.0", "points.0.second_tare_and_dry": "60"}
    assert finding(changed("d698-lean-clay", tin), "water-specimen-too-small").field == "points.0.second_tare_and_wet"


def test_another_mold_must_be_of_the_methods_size():
    answer = changed(PAIRED, {"points.3.mold_volume": "2124"})
    assert finding(answer, "wrong-mold").field == "points.3.mold_volume"
    assert answer.suspects == []


# The example's fractions are 3,085.2 and 19,299.2 g when dry, so 13.78 % is oversize.
@pytest.mark.parametrize(("typed", "agrees"), [("13.8", True), ("14", True), ("13.7", True), ("13", False)])
def test_a_typed_share_conflicts_with_the_masses_only_if_it_differs(typed, agrees):
    answer = answer_to(WEIGHED, retained_no4=typed)
    assert errors(answer) == ([] if agrees else [("conflicting-readings", "retained_no4")])
    assert values(answer) == (values(answer_to(WEIGHED)) if agrees else {})


def test_weighing_the_fractions_does_not_ask_for_a_correction():
    answer = answer_to(WEIGHED, oversize_specific_gravity=None)
    assert values(answer)["oversize_fraction"] == "13.8"
    assert codes(answer) == ["oversize-not-corrected"]
    assert answer.measured["sieved_off"].startswith("13.78")


def test_a_typed_share_serves_until_the_fractions_are_dry():
    assert errors(answer_to(WEIGHED, fine_water_content=None)) == [("missing-reading", "fine_water_content")]
    assert errors(answer_to(WEIGHED, oversize_water_content=None)) == [("missing-reading", "oversize_water_content")]
    assert values(answer_to(WEIGHED, fine_water_content=None, retained_no4="14"))["oversize_fraction"] == "14.0"


@pytest.mark.parametrize(
    ("typed", "refused"),
    [
        ({"retained_no4": "27", "retained_3_4": "4"}, []),
        ({"retained_3_4": "14"}, []),
        ({"retained_no4": "9"}, ["retained_no4"]),
        ({"retained_3_4": "16"}, ["retained_3_4"]),
    ],
)
def test_method_b_weighs_on_its_own_sieve_and_the_others_are_cumulative(typed, refused):
    answer = answer_to(WEIGHED, procedure="B", **typed)
    assert errors(answer) == [("impossible-reading", field) for field in refused]


def test_the_masses_can_rule_the_method_out():
    # 6,000 g is 5,876.6 g dry, and 23.3 % of the sample.
    assert (
        "23.3 % is retained on No. 4"
        in finding(answer_to(WEIGHED, oversize_wet_mass="6000"), "wrong-procedure").message
    )


RISING_SAND = {3: 104.0, 6: 104.4, 9: 105.3, 12: 106.5, 14: 107.4}
BULKING_SAND = {0.6: 107.0, 3: 104.0, 6: 103.2, 9: 104.0, 12: 105.5}
DRY_LEAN_CLAY = {8: 100.0, 10: 102.5, 12: 105.2, 14: 107.5}
DRY_FAT_CLAY = {16: 91.0, 18: 91.6, 20: 92.3, 22: 93.0}


def curve(points, method="d698-00a", **readings):
    rows = [{"water_content": water, "dry_density": f"{weight / 62.43:.3f}"} for water, weight in points.items()]
    return calculate({"method": method, "readings": {"procedure": "A", "points": rows, **readings}})


@pytest.mark.parametrize(
    ("points", "readings", "drains"),
    [
        (RISING_SAND, {"classification": "SP"}, True),
        (RISING_SAND, {}, True),
        (RISING_SAND, {"classification": "SP-SM", "specific_gravity": "2.66"}, True),
        (BULKING_SAND, {}, True),
        (DRY_LEAN_CLAY, {"free_draining": True}, True),
        (RISING_SAND, {"classification": "CL"}, False),
        (RISING_SAND, {"method": "d558-11", "classification": "SP"}, False),
        (DRY_LEAN_CLAY, {}, False),
        (DRY_FAT_CLAY, {}, False),
    ],
)
def test_only_a_free_draining_soil_is_told_of_other_ways_to_go_on(points, readings, drains):
    answer = curve(points, **readings)
    error = finding(answer, "peak-not-bracketed")
    assert error.level == "error"
    assert all(words in error.message for words in ("D698 1.5", "D4253", "by hand")) == drains
    assert not (drains and answer.suspects)


def test_aashto_adds_that_one_wet_point_is_enough():
    assert "one point wet of optimum" in finding(curve(RISING_SAND, "t99"), "peak-not-bracketed").message


def test_the_peak_of_a_sand_can_be_set_by_hand():
    by_hand = {"manual_max_dry_unit_weight": "107.4", "manual_optimum_water_content": "14"}
    answer = curve(RISING_SAND, classification="SP", manual_peak_reason="Water drained", **by_hand)
    assert values(answer)["max_dry_unit_weight"] == "107.4"
    assert answer.suspects == []
