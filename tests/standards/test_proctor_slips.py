"""A slip in a Proctor is pointed at, and ordinary work is left alone."""

import random
from decimal import Decimal
from pathlib import Path

import pytest

from benchmarks import slips
from standards.registry import METHODS
from standards.slips import could_have_meant
from standards.units import Units
from standards.worksheet import calculate, open_sheet
from tests.worksheets import answer_to, codes, finding, readings_of, values

REAL = Path(__file__).parents[3] / "shared" / "data" / "real-curves.jsonl"
POINTS = readings_of("d698-lean-clay")["points"]


def clay(point=0, method="d698-00a", **changes):
    """The lean clay, which peaks at 109.6 lbf/ft³ and 16.8 %, with changes to one point and to the sheet."""
    own = {name: changes.pop(name) for name in POINTS[0] if name in changes}
    points = [each | own if index == point else each for index, each in enumerate(POINTS)]
    return calculate({"method": method, "readings": readings_of("d698-lean-clay", **{"points": points} | changes)})


def weighed(*points):
    """From water contents and dry densities, in the lean clay's mold."""
    return [
        {
            "mold_and_specimen": f"{4218 + 943.6 * density * (1 + water / 100):.0f}",
            "tare": "110.0",
            "tare_and_wet": "630.0",
            "tare_and_dry": f"{110 + 520 / (1 + water / 100):.1f}",
        }
        for water, density in points
    ]


@pytest.mark.parametrize(
    ("typed", "meant"), [("6048", "6148"), ("6184", "6148"), ("57.8", "578.8"), ("1155.2", "115.2")]
)
def test_each_kind_of_slip_is_known(typed, meant):
    assert Decimal(meant) in could_have_meant(Decimal(typed))
    assert Decimal(typed) not in could_have_meant(Decimal(typed))


@pytest.mark.parametrize(
    ("point", "name", "typed"),
    [
        (2, "mold_and_specimen", "6048"),
        (1, "mold_and_specimen", "6170"),
        (2, "tare", "15.2"),
        (2, "tare_and_wet", "675.7"),
        (3, "tare_and_dry", "546.5"),
    ],
)
def test_a_slip_is_named_with_the_value_that_fits_and_is_marked_on_the_chart(point, name, typed):
    answer = clay(point, **{name: typed})
    (suspect,) = answer.suspects
    assert suspect.field == f"points.{point}.{name}"
    assert f"{POINTS[point][name]} g in place of {typed}" in suspect.statement
    assert "109.6 lbf/ft³ at 16.8 %" in suspect.statement
    (mark,) = (series for series in answer.chart.series if series.style == "suspect")
    assert mark.x[0] == pytest.approx(float(answer.tables["points"][point]["water_content"].value), abs=0.05)
    assert values(answer) != values(clay())


@pytest.mark.parametrize("changes", [{"mold_and_specimen": "6025"}, {"tare": "11.52"}, {"tare_and_dry": "551.3"}])
def test_a_reading_that_is_wrong_in_some_other_way_is_doubted_too(changes):
    (suspect,) = clay(2, **changes).suspects
    assert suspect.field.startswith("points.2")


def test_advice_that_the_slip_explains_is_held_back_and_other_advice_is_not():
    answer = clay(4, mold_and_specimen="6318", classification="CL", standing_time="18", retained_no4="24")
    assert [each.field for each in answer.suspects] == ["points.4.mold_and_specimen"]
    assert finding(answer, "peak-not-bracketed").advice == "A slip in point 5 would explain this."
    assert "Compact" not in " ".join(each.message for each in answer.findings)
    assert finding(answer, "wrong-procedure").advice.startswith("Use Method B")


def test_a_slip_is_found_in_pounds_and_in_soil_cement():
    pounds = [each | {"mold_and_specimen": f"{int(each['mold_and_specimen']) / 453.592:.2f}"} for each in POINTS]
    pounds[2]["mold_and_specimen"] = "14.55"  # for 13.55
    answer = answer_to("d698-lean-clay", {"mass": "lb"}, points=pounds, mold_mass="9.30")
    assert "13.55 lb in place of 14.55" in answer.suspects[0].statement
    assert clay(2, "d558-11", mold_and_specimen="6048").suspects[0].field == "points.2.mold_and_specimen"


def test_a_point_that_is_left_out_is_not_doubted():
    points = [*POINTS[:2], POINTS[2] | {"mold_and_specimen": "6048", "excluded": True, "exclusion_reason": "Spilt"}]
    assert clay(points=[*points, *POINTS[3:]]).suspects == []


@pytest.mark.parametrize(
    "points",
    [
        pytest.param(POINTS[::-1], id="dried back"),
        pytest.param([*POINTS[1:], POINTS[0]], id="a drier point added last"),
        pytest.param([*POINTS, *weighed((16.9, 1.751))], id="the top repeated"),
        pytest.param([*POINTS, *weighed((15.5, 1.742))], id="a gap filled"),
        pytest.param([*POINTS[:3], *weighed((20.5, 1.671), (22.4, 1.613))], id="a step missed"),
        pytest.param(POINTS[:4], id="four points so far"),
        pytest.param(weighed((8.4, 1.56), (10.4, 1.607), (12.4, 1.657), (14.4, 1.715)), id="still rising"),
        pytest.param(weighed((6, 1.70), (8, 1.706), (10.1, 1.717), (12, 1.724), (14, 1.712)), id="a flat sand"),
        pytest.param(
            weighed((3, 1.72), (5.5, 1.695), (8, 1.71), (10.5, 1.745), (13, 1.76), (15.5, 1.72)), id="bulking"
        ),
        pytest.param(
            [*POINTS[:4], POINTS[4] | {"tare": "213.8", "tare_and_wet": "762.1", "tare_and_dry": "668.9"}],
            id="one big tin",
        ),
    ],
)
def test_ordinary_work_is_not_doubted(points):
    assert clay(points=points).suspects == []


def test_most_harmful_slips_are_named_in_a_small_draw():
    """Sixty cannot settle the benchmark's figure, so this allows for three standard errors."""
    chance = random.Random(1)
    sheets = slips.good_sheets(chance, 60)
    right, wrong = slips.shares_named(slips.harmful_slips(chance, sheets))
    assert right >= 0.75
    assert wrong <= 0.05
    assert slips.share_doubted(sheets) <= 0.01


@pytest.mark.skipif(not REAL.exists(), reason="The real curves are not here")
def test_few_real_curves_are_doubted():
    given, _ = slips.real_sheets(REAL, random.Random(1))
    assert slips.share_doubted(given) <= 0.12


@pytest.mark.parametrize(
    ("changes", "field", "said"),
    [
        ({"specific_gravity": "2.07"}, "specific_gravity", "unlikely for soil"),
        ({"specific_gravity": "3.70"}, "specific_gravity", "2.70 would be usual"),
        ({"oversize_specific_gravity": "1.62", "oversize_water_content": "2"}, "oversize_specific_gravity", "lighter"),
        ({"oversize_specific_gravity": "3.62", "oversize_water_content": "2"}, "oversize_specific_gravity", "2.62"),
        ({"oversize_specific_gravity": "2.62", "oversize_water_content": "21"}, "oversize_water_content", "21 %"),
        ({"as_received_water_content": "141"}, "as_received_water_content", "141 %"),
        ({"method": "d558-11", "cement_content": "33"}, "cement_content", "33 %"),
    ],
)
def test_a_slip_in_what_all_points_share(changes, field, said):
    (suspect,) = clay(**changes).suspects
    assert (suspect.field, said in suspect.statement) == (field, True)


def test_usual_values_that_all_points_share_are_not_doubted():
    usual = {"oversize_specific_gravity": "2.21", "oversize_water_content": "7", "as_received_water_content": "31"}
    assert clay(**usual, specific_gravity="2.85").suspects == []


def test_a_fine_soil_that_stays_far_from_saturation_is_noted():
    # With 4418 for 4218, the wettest point is 1.495 Mg/m³ at 20.5 %: e = 0.803 and S = 69 %.
    answer = clay(mold_mass="4418", classification="CL")
    assert values(answer)["max_dry_unit_weight"] == "98.2"
    note = finding(answer, "low-saturation")
    assert (note.level, note.field, "69 %" in note.statement) == ("note", "mold_mass", True)
    assert "low-saturation" not in codes(clay(classification="CL")) + codes(clay(mold_mass="4418", classification="SP"))
    assert "low-saturation" in codes(clay(mold_mass="4418", classification=""))


def test_a_small_tin_is_known_on_the_first_day():
    first_day = [{"mold_and_specimen": "5976", "tare": "112.4", "tare_and_wet": "300"}]
    assert finding(clay(points=first_day), "water-specimen-too-small").advice == "Take more."


@pytest.mark.parametrize(("letter", "least"), [("A", 100), ("B", 500), ("C", 2500)])
def test_the_later_editions_tins(letter, least):
    def is_small(soil):
        points = [{"tare": "100", "tare_and_wet": str(100 + soil)}]
        return "water-specimen-too-small" in codes(clay(method="d1557-12", procedure=letter, points=points))

    assert (is_small(least - 1), is_small(least)) == (True, False)


@pytest.mark.parametrize(("retained", "is_wrong"), [("40.5", False), ("40.6", True)])
def test_aashto_rounds_to_even_before_it_judges(retained, is_wrong):
    assert ("wrong-procedure" in codes(clay(method="t99", retained_no4=retained))) == is_wrong


def test_aashto_needs_no_group_or_gravity_and_one_wet_point_of_a_free_draining_soil():
    sheet = open_sheet(METHODS["t180"], Units(), readings_of("d698-lean-clay", specific_gravity=None))
    sheet.work_out()
    assert not {"classification", "specific_gravity", "standing_time"} & {each.field for each in sheet.outstanding}
    assert "too-few-points-each-side" in codes(clay(method="t99", points=POINTS[:4]))
    assert clay(method="t99", points=POINTS[:4], free_draining=True).deviations == []
    assert "too-few-points-each-side" in codes(clay(points=POINTS[:4], classification="SP"))


def test_a_6_inch_mold_on_a_soil_cement_sheet_is_a_deviation():
    assert "wrong-mold" in codes(clay(method="d558-11", mold_volume="2124"))


def analysis_of(readings):
    method = METHODS["d698-00a"]
    return method.analyse(open_sheet(method, Units(), readings))


def test_few_good_curves_have_a_sensitive_peak():
    sheets = slips.good_sheets(random.Random(2), 60)
    assert sum(analysis_of(readings).sensitive for readings in sheets) <= 6


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"points": weighed((10, 1.70), (12, 1.752), (14, 1.753), (16, 1.751), (18, 1.70))}, "by 0.3 lbf/ft³"),
        (
            {
                "manual_max_dry_unit_weight": "111.2",
                "manual_optimum_water_content": "17",
                "manual_peak_reason": "By eye",
            },
            "Akima",
        ),
        ({"points": [*POINTS, weighed((15.5, 1.79))[0] | {"excluded": True, "exclusion_reason": "Odd"}]}, "put back"),
    ],
)
def test_a_peak_that_rests_on_a_choice_or_on_scatter_is_sensitive(changes, cause):
    analysis = analysis_of(readings_of("d698-lean-clay", **changes))
    assert (analysis.sensitive, cause in analysis.summary) == (True, True)
