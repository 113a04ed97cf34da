import pytest

from standards.worksheet import calculate
from tests.worksheets import codes, readings_of

CURVE = {"curve_maximum": "2000", "curve_unit": "kg/m³", "curve_optimum": "10.0", "least_compaction": "95"}


def gauge(dry=1900, water=10, sheet=None, **changes):
    row = {"wet_density": f"{dry * (100 + water) / 100:.3f}", "water_content": str(water), **CURVE, **changes}
    readings = {"tests": [row], **(sheet or {})}
    return calculate({"method": "d6938", "units": {"density": "kg/m3"}, "readings": readings})


def cells(answer, *names):
    return tuple(answer.tables["tests"][0][name].value for name in names)


def test_the_published_sand_cone_case():
    hole = {"sand_before": "7.59", "sand_after": "4.78", "wet_soil": "3.007", "water_content": "10.2", **CURVE}
    readings = {"cone_sand": "0.545", "sand_density": "1570", "tests": [hole]}
    answer = calculate({"method": "d1556", "units": {"mass": "kg", "density": "kg/m3"}, "readings": readings})
    # 2.265 kg of sand is 1442.7 cm³, and 1.8914 × 62.428 is 118.08.
    assert cells(answer, "hole_volume", "dry_density", "dry_unit_weight", "from_optimum") == (
        "1443",
        "1.891",
        "118.1",
        "+0.2",
    )
    assert (codes(answer), answer.results["passed"].value) == ([], "1")


@pytest.mark.parametrize(
    ("dry", "step", "expected"),
    [
        (1888, "1", ("94", "Fail: loose")),
        (1890, "1", ("95", "Pass")),
        (1900, "1", ("95", "Pass")),
        (1888, "0.1", ("94.4", "Fail: loose")),
        (1890, "0.1", ("94.5", "Fail: loose")),
        (1899, "0.1", ("95.0", "Pass")),
        (1900, "0.1", ("95.0", "Pass")),
    ],
)
def test_compaction_is_judged_as_reported(dry, step, expected):
    assert cells(gauge(dry, step=step), "compaction", "verdict") == expected


@pytest.mark.parametrize(("water", "verdict"), [(7.9, "Fail: dry"), (8, "Pass"), (12.04, "Pass"), (12.05, "Fail: wet")])
def test_the_window_of_water_content(water, verdict):
    answer = gauge(water=water, driest="-2", wettest="2")
    assert cells(answer, "verdict") == (verdict,)
    assert "At least 95 % compaction, to the nearest 1 %, and water content −2 to +2 %" in answer.remarks[0].text


def test_oversize_is_corrected_on_one_side_only():
    corrected = {"corrected_maximum": "2103", "corrected_optimum": "8.4"}
    stone = {"oversize": "20", "oversize_specific_gravity": "2.65", "oversize_water_content": "2"}
    # 2050 / 2103.
    assert cells(gauge(2050, 8, step="0.1", **corrected), "corrected", "compaction") == ("Curve", "97.5")
    # 0.8 / (1 / 2.05 − 0.2 / 2.6487) is 1.9404, and (8 − 0.4) / 0.8 is 9.5.
    for curve in ({}, corrected):
        answer = gauge(2050, 8, step="0.1", **stone, **curve)
        assert cells(answer, "corrected", "compaction", "from_optimum") == ("Field", "97.0", "-0.5")
    assert codes(gauge(curve_oversize="needed")) == ["oversize-not-corrected"]
    assert codes(gauge(curve_oversize="needed", oversize="0")) == []


@pytest.mark.parametrize(
    ("dry", "water", "doubted"), [(2060, 8, False), (2062, 8, True), (1950, 14, False), (1950, 14.5, True)]
)
def test_a_doubtful_curve_is_a_finding_apart_from_the_verdict(dry, water, doubted):
    # At 1.95 Mg/m³ and a specific gravity of 2.70, the soil is saturated at 14.2 %.
    answer = gauge(dry, water, specific_gravity="2.70")
    assert (codes(answer) == ["curve-in-doubt"], cells(answer, "verdict")) == (doubted, ("Pass",))


@pytest.mark.parametrize(("count", "found"), [("2626", []), ("2627", ["standard-count-drift"])])
def test_standard_counts(count, found):
    assert codes(gauge(sheet={"density_count": count, "expected_density_count": "2600"})) == found


def proctor(method, example="d698-lean-clay", **changes):
    return calculate({"method": method, "readings": readings_of(example, **changes)})


@pytest.mark.parametrize(
    ("method", "changes", "wrong"),
    [
        ("d698-12", {"retained_no4": "25"}, None),
        ("d1557-12", {"retained_no4": "25.1"}, "wrong-procedure"),
        ("t99", {"retained_no4": "40"}, None),
        ("t180", {"retained_no4": "41"}, "wrong-procedure"),
        ("t99", {"procedure": "B"}, "wrong-mold"),
        ("t99", {"procedure": "C", "retained_no4": "50", "retained_3_4": "30"}, None),
        ("t99", {"procedure": "D"}, "wrong-mold"),
    ],
)
def test_each_edition_has_its_own_letters_and_limits(method, changes, wrong):
    assert [code for code in codes(proctor(method, **changes)) if code.startswith("wrong")] == [wrong] * bool(wrong)


def test_aashto_rounds_a_half_to_even_and_reports_kilograms():
    points = [
        {"water_content": w, "dry_density": d} for w, d in (("10.25", "1.7"), ("12.35", "1.8245"), ("14.45", "1.7"))
    ]
    astm, aashto = (proctor(method, points=points, fit="parabola") for method in ("d1557-12", "t180"))
    assert [row["water_content"].value for row in astm.tables["points"]] == ["10.3", "12.4", "14.5"]
    assert [row["water_content"].value for row in aashto.tables["points"]] == ["10.2", "12.4", "14.4"]
    assert (str(astm.results["max_dry_density"]), str(aashto.results["max_dry_density"])) == (
        "1.825 Mg/m³",
        "1824 kg/m³",
    )
    assert "5 layers of 25 blows" in aashto.remarks[0].text
    assert {finding.clause for finding in aashto.deviations if finding.code == "too-few-points"} == {"D698-00a 10.2.1"}


@pytest.mark.parametrize(("last", "expected"), [("1580", []), ("1600", ["replicates-disagree"])])
def test_a_cones_trials_must_be_within_one_percent_of_their_mean(last, expected):
    # 1580 is 0.4 % above its mean of 1573.3, and 1600 is 1.3 % above 1580.
    trials = [{"before": "7000", "after": "5400", "container_sand": sand} for sand in ("1570", "1570", last)]
    readings = {"container_volume": "1000", "trials": trials}
    assert codes(calculate({"method": "sand-cone-calibration", "readings": readings})) == expected
