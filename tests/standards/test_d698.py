import math
from pathlib import Path

import pytest

from benchmarks.curve_agreement import agrees, read_curves
from standards.registry import METHODS
from standards.units import Units
from standards.worksheet import open_sheet
from tests.worksheets import answer_to, codes, finding, readings_of, values

REAL_CURVES = Path(__file__).parents[3] / "shared" / "data" / "real-curves.jsonl"


def clay(units=None, **changes):
    return answer_to("d698-lean-clay", units, **changes)


def clay_points(**changes_by_index):
    points = readings_of("d698-lean-clay")["points"]
    for name, changes in changes_by_index.items():
        points[int(name[1:])] |= changes
    return points


def curve(*pairs, **changes):
    points = [{"water_content": water, "dry_density": density} for water, density in pairs]
    return answer_to("d698-known-points", points=points, **changes)


@pytest.mark.skipif(not REAL_CURVES.exists(), reason="The real laboratories' curves are not part of the project")
def test_the_default_fit_agrees_with_real_laboratories():
    curves = read_curves(REAL_CURVES)
    assert sum(agrees(curve, "akima") for curve in curves) / len(curves) >= 0.92


@pytest.mark.parametrize("fit", ["parabola", "quadratic", "cubic"])
def test_polynomial_fits_recover_a_known_parabola(fit):
    # 1.8 − 0.005 (w − 14.3)², and 1.8 × 62.43 = 112.374.
    pairs = [(water, f"{1.8 - 0.005 * (water - 14.3) ** 2:.5f}") for water in (10, 12, 14, 16, 18)]
    expected = {"optimum_water_content": "14.3", "max_dry_density": "1.800", "max_dry_unit_weight": "112.4"}
    assert values(curve(*pairs, fit=fit)) == expected


def test_a_flat_top_peaks_at_its_middle():
    answer = curve((10, "1.6"), (12, "1.7"), (14, "1.7"), (16, "1.7"), (18, "1.6"))
    assert values(answer)["optimum_water_content"] == "14.0"


def test_a_curve_that_only_falls_asks_for_a_drier_specimen():
    assert "drier" in finding(curve((10, "1.8"), (12, "1.7"), (14, "1.6")), "peak-not-bracketed").message


def test_a_cubic_needs_four_points():
    assert "too-few-points-for-fit" in codes(curve((10, "1.6"), (12, "1.7"), (14, "1.6"), fit="cubic"))


@pytest.mark.parametrize(("wettest", "flagged"), [("19.1", False), ("19.11", True)])
def test_a_step_of_four_percent_is_allowed(wettest, flagged):
    answer = curve((9.1, "1.78"), (11.2, "1.85"), (13, "1.88"), (15.1, "1.83"), (wettest, "1.7"))
    assert ("water-step-too-large" in codes(answer)) == flagged


def test_a_peak_far_above_every_point_is_a_deviation():
    assert "peak-above-points" in codes(curve((10, "1.6"), (11, "1.7"), (15, "1.7"), (16, "1.6"), fit="spline"))


@pytest.mark.parametrize(
    ("procedure", "sieves", "advice"),
    [
        ("A", ("20", None, None), None),
        ("A", ("20.1", "20", None), "Use Method B."),
        ("A", ("40", "21", "3"), "Use Method C."),
        ("B", ("40", "20", "0"), None),
        ("B", ("40", "20.1", None), "Use Method C, if at most 30 %"),
        ("C", ("60", "45", "30"), None),
        ("C", ("60", "45", "30.1"), "too coarse"),
    ],
)
def test_the_gradation_names_the_method_that_fits(procedure, sieves, advice):
    answer = clay(
        procedure=procedure, **dict(zip(("retained_no4", "retained_3_8", "retained_3_4"), sieves, strict=True))
    )
    assert advice in finding(answer, "wrong-procedure").message if advice else "wrong-procedure" not in codes(answer)


@pytest.mark.parametrize(
    ("changes", "code", "raised"),
    [
        ({"retained_no4": "5"}, "oversize-not-corrected", False),
        ({"retained_no4": "5.1"}, "oversize-not-corrected", True),
        ({"retained_3_8": "3"}, "impossible-reading", True),
        ({"oversize_specific_gravity": "2.6"}, "missing-reading", True),
        (
            {"retained_no4": "41", "oversize_specific_gravity": "2.6", "oversize_water_content": "1"},
            "oversize-beyond-correction",
            True,
        ),
        ({"classification": "CL", "standing_time": "16"}, "standing-time-too-short", False),
        ({"classification": "CL", "standing_time": "15.9"}, "standing-time-too-short", True),
        ({"classification": "SM", "standing_time": "3"}, "standing-time-too-short", False),
        ({"classification": "GM", "standing_time": "2.9"}, "standing-time-too-short", True),
        ({"classification": "SP", "standing_time": "0"}, "standing-time-too-short", False),
        ({"procedure": "C"}, "wrong-mold", True),
        ({"mold_volume": "958"}, "mold-outside-d698", False),
        ({"mold_volume": "958.1"}, "mold-outside-d698", True),
        ({"rammer_type": "sector"}, "wrong-rammer", True),
        ({"base_plate": True, "mold_base_plate": "off"}, "base-plate-not-calibrated", True),
        ({"base_plate": True, "mold_base_plate": "on"}, "base-plate-not-calibrated", False),
        ({"points": clay_points(p0={"tare": "184.9"})}, "water-specimen-too-small", False),
        ({"points": clay_points(p0={"tare": "185"})}, "water-specimen-too-small", True),
        ({"points": clay_points(p0={"tare": "600"})}, "impossible-reading", True),
        ({"points": clay_points(p0={"mold_and_specimen": "4218"})}, "impossible-reading", True),
        ({"points": clay_points(p0={"water_content": "12"})}, "conflicting-readings", True),
        ({"mold_mass": "0"}, "implausible-result", True),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(changes, code, raised):
    assert (code in codes(clay(**changes))) == raised


def test_a_mass_in_the_wrong_unit_points_to_the_unit():
    assert "kg" in finding(clay(mold_mass="4.218"), "impossible-reading").message


def test_moist_unit_weights_show_before_the_dry_masses_are_in():
    answer = clay(points=[point | {"tare_and_dry": ""} for point in clay_points()])
    # (5976 − 4218) / 943.6 × 62.43 = 116.31
    assert answer.tables["points"][0]["moist_unit_weight"].value == "116.3"
    assert set(codes(answer)) == {"missing-reading"}


def test_a_curve_is_provisional_while_a_point_is_incomplete():
    answer = clay(points=clay_points(p4={"tare_and_dry": ""}))
    assert answer.results == {}
    assert {series.style for series in answer.chart.series} == {"provisional", "points", "reference"}


def test_a_point_left_out_needs_a_reason_and_may_be_spoilt():
    assert (
        finding(clay(points=clay_points(p4={"excluded": True})), "missing-reading").field == "points.4.exclusion_reason"
    )
    answer = clay(points=clay_points(p4={"excluded": True, "exclusion_reason": "Tin spilt", "tare_and_dry": ""}))
    # The same four points as the example with one wet point.
    assert values(answer) == {
        "max_dry_unit_weight": "109.6",
        "optimum_water_content": "16.9",
        "max_dry_density": "1.756",
    }
    assert "Point 5: Tin spilt" in [remark.text for remark in answer.remarks]


def test_a_peak_set_by_hand_needs_a_reason_and_stands_where_no_fit_does():
    by_hand = {"manual_max_dry_unit_weight": "108.55", "manual_optimum_water_content": "19"}
    assert finding(answer_to("d698-plateau", **by_hand), "missing-reading").field == "manual_peak_reason"
    answer = answer_to("d698-plateau", **by_hand, manual_peak_reason="Free draining")
    assert values(answer) == {
        "max_dry_unit_weight": "108.6",
        "optimum_water_content": "19.0",
        "max_dry_density": "1.739",
    }
    assert "Free draining. The fit has no peak." in [remark.text for remark in answer.remarks]


def test_the_saturation_line_follows_equation_5_and_crosses_the_chart():
    chart = clay(specific_gravity="2.90").chart
    line = next(series for series in chart.series if series.style == "reference")
    for water, weight in zip(line.x, line.y, strict=True):
        assert 100 * (62.32 * 2.9 - weight) / (weight * 2.9) == pytest.approx(water, abs=0.002)
    assert min(line.y) < chart.y.high


def test_the_analysis_runs_every_fit_and_leaves_out_each_point():
    method = METHODS["d698-00a"]
    analysis = method.analyse(open_sheet(method, Units(), readings_of("d698-lean-clay")))
    peaks = [tuple(value.value for value in variant.results.values()) for variant in analysis.variants]
    # The examples for each fit, then the one without point 5.
    assert peaks[:5] == [("109.6", "16.8"), ("109.5", "16.7"), ("109.5", "16.7"), ("109.1", "16.6"), ("109.2", "16.9")]
    assert (len(peaks), peaks[-1]) == (10, ("109.6", "16.9"))
    assert [variant.chosen for variant in analysis.variants].index(True) == 0
    assert analysis.variants[3].differences == {"max_dry_unit_weight": "-0.5", "optimum_water_content": "-0.2"}


@pytest.mark.parametrize(
    ("maximum", "optimum", "code"), [("90.6", "16.8", "peak-below-point"), ("109.6", "1.68", "peak-outside-range")]
)
def test_a_wild_peak_by_hand_is_a_deviation(maximum, optimum, code):
    answer = clay(manual_max_dry_unit_weight=maximum, manual_optimum_water_content=optimum, manual_peak_reason="By eye")
    assert finding(answer, code).level == "deviation"


def test_the_drawn_curve_has_a_value_at_its_very_end():
    chart = clay(points=clay_points(p4={"tare": "200.44"})).chart
    assert all(math.isfinite(y) for series in chart.series for y in series.y)
