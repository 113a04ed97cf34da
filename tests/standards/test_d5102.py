import pytest

from standards.lime.mix_design import Target, design
from standards.lime.mix_design import Tested as Result
from standards.typed import meanings
from standards.worksheet import calculate
from tests.worksheets import LIME_PLAN, answer_to, codes, finding, readings_of, values

BRITTLE = readings_of("d5102-three-shapes")["specimens"][0]


def one(sheet=None, **changes):
    return answer_to("d5102-three-shapes", specimens=[BRITTLE | changes], **(sheet or {}))


def timed(seconds):
    """Each 0.30 mm of 152.4 mm is 0.197 % of strain."""
    return [row | {"time": index * seconds} for index, row in enumerate(BRITTLE["loading"])]


def machine_record(count):
    """A parabola that peaks at 3642 N and 1.80 mm, with one sharp spike of 3700 N off the thinning's grid."""
    rows = [
        {"deformation": f"{2.4 * i / count:.5f}", "load": f"{3642 * (1 - (2.4 * i / count / 1.8 - 1) ** 2):.1f}"}
        for i in range(count)
    ]
    rows[count * 3 // 4 + 7]["load"] = "3700"
    return rows


@pytest.mark.parametrize(
    ("sheet", "changes", "code", "raised"),
    [
        ({}, {"height": "141.9"}, "height-to-diameter", False),
        ({}, {"height": "141.8"}, "height-to-diameter", True),
        ({}, {"height": "178.1"}, "height-to-diameter", False),
        ({}, {"height": "178.2"}, "height-to-diameter", True),
        ({"procedure": "B"}, {}, "wrong-procedure", True),
        ({}, {"diameter": "50", "height": "110"}, "diameter-too-small", False),
        ({}, {"diameter": "49.9", "height": "110"}, "diameter-too-small", True),
        ({"largest_particle": "7.1"}, {}, "particle-too-large", False),
        ({"largest_particle": "7.2"}, {}, "particle-too-large", True),
        ({"largest_particle": "9.5"}, {"diameter": "72"}, "particle-too-large", False),
        ({}, {"mass": "1150", "cured_mass": "1127"}, "mass-changed", False),
        ({}, {"mass": "1150", "cured_mass": "1126.9"}, "mass-changed", True),
        (
            {},
            {"mass": "1150", "cured_mass": "1100", "cured_diameter": "71", "cured_height": "152"},
            "mass-changed",
            False,
        ),
        ({}, {"loading": timed(26.2)}, "strain-rate", False),
        ({}, {"loading": timed(26.3)}, "strain-rate", True),
        ({}, {"loading": timed(5.8)}, "strain-rate", False),
        ({}, {"loading": timed(5.7)}, "strain-rate", True),
        ({"strain_rate": "2.1"}, {}, "strain-rate", True),
        ({"strain_rate": "1.5"}, {"loading": timed(12)}, "rate-off-setting", True),
        ({"curing_temperature": "25"}, {}, "curing-temperature", False),
        ({"curing_temperature": "40"}, {}, "curing-temperature", True),
        ({"molded_on": "2026-02-20", "tested_on": "2026-03-20", "planned_age": "28"}, {}, "age-off-plan", False),
        ({"molded_on": "2026-02-20", "tested_on": "2026-03-21", "planned_age": "28"}, {}, "age-off-plan", True),
        ({"molded_on": "2026-02-20", "tested_on": "2026-02-19"}, {}, "impossible-reading", True),
        (
            {},
            {"loading": [{"deformation": "12.5", "load": "500"}, {"deformation": "13", "load": "900"}]},
            "impossible-reading",
            True,
        ),
        ({}, {"loading": [{"deformation": "1", "load": "0"}, *BRITTLE["loading"][5:]]}, "gauge-not-zeroed", True),
        ({}, {"loading": "stored:" + "0" * 64}, "unknown-log", True),
        ({}, {"excluded": True, "exclusion_reason": "Dropped"}, "no-specimen", True),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(sheet, changes, code, raised):
    assert (code in codes(one(sheet, **changes))) == raised


def test_a_slip_in_a_load_points_at_its_cell():
    loading = [*BRITTLE["loading"][:3], {"deformation": "0,9", "load": "21.8.0"}, *BRITTLE["loading"][4:]]
    assert finding(one(loading=loading), "not-a-number").field == "specimens.0.loading.3.load"


def test_water_content_and_unit_weights_before_and_after_curing():
    tin = {"final_tare": "200", "final_tare_and_wet": "1340", "final_tare_and_dry": "1160"}
    (row,) = one(mass="1150", water_content="20", cured_mass="1140", **tin).tables["specimens"]
    # The volume is 605.08 cm³. 1150 g gives 18.639 kN/m³, and 1140 g at 18.75 % gives 15.560 dry.
    names = ("moist_unit_weight", "dry_unit_weight", "final_water_content", "final_dry_unit_weight", "area")
    assert [row[name].value for name in names] == ["18.64", "15.54", "18.8", "15.56", "0.003970"]


def test_a_damaged_specimen_is_left_out_of_the_mean():
    specimens = readings_of("d5102-three-shapes")["specimens"]
    specimens[0] |= {
        "excluded": True,
        "exclusion_reason": "Dropped",
        "loading": specimens[0]["loading"][:3],
        "height": "100",
    }
    answer = answer_to("d5102-three-shapes", specimens=specimens)
    assert float(values(answer)["mean_strength"]) == pytest.approx((808 + 759) / 2, abs=1)
    assert answer.deviations == []


def test_a_long_record_is_thinned_and_keeps_its_peak():
    answer = one(loading=machine_record(20_000))
    shown = answer.logs["specimens.0.loading"]
    # 3700 N over 3970.4 mm²
    assert (values(answer)["mean_strength"], shown.count, len(shown.rows) <= 30) == ("932", 20_000, True)
    assert "3700" in [row["load"] for row in shown.rows]
    assert max(answer.chart.series[0].y) == pytest.approx(931.9, abs=0.1)
    assert "too-many-rows" in codes(one(loading=machine_record(20_001)))


def test_batches():
    answer = calculate({"method": "d5102-batch", "units": {"report": "si"}, "readings": LIME_PLAN})
    # 605.08 cm³ at 1.6 Mg/m³ is 968.13 g of solids: at 5 %, 922.03 g of soil and 46.10 g of lime.
    # The soil brings 92.20 g of the 193.63 g of water. Four specimens and a tenth more are 4.4 times that.
    assert {name: cell.value for name, cell in answer.tables["batches"][1].items()} == {
        "row": "2",
        "lime_content": "5",
        "specimens": "4",
        "soil_each": "1014.2",
        "lime_each": "46.1",
        "water_each": "101.4",
        "soil": "4463",
        "lime": "202.8",
        "water": "446",
    }
    assert values(answer)["specimen_mass"] == "1162"


def results(*strengths, age=28, unit="kPa"):
    rows = [(meanings(str(lime))[0], meanings(str(mean))[0]) for lime, mean in strengths]
    return [Result("T", lime, age, age, unit, mean, mean - 10, mean + 10, 2) for lime, mean in rows]


@pytest.mark.parametrize(
    ("tests", "named"),
    [
        (results((6, 900), (2, 500), (4, 700)), "4"),
        (results((2, 500), (4, 699)), None),
        (results((2, 900), age=90) + results((2, 500), (4, 800)), "4"),
        # 700 kPa is 101.5 lbf/in.²
        (results((2, 101), (4, 102), unit="lbf/in.²"), "4"),
    ],
)
def test_the_design_names_the_lowest_content_that_meets_the_target_at_its_age(tests, named):
    assert design(tests, "kPa", Target(strength="700", unit="kPa", age=28)).lime_content == named
