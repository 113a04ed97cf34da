import pytest

from tests.worksheets import answer_to, codes, readings_of

GRAVELLY = {"procedure": "B", "retained_3_4": "20", "retained_1_2": "24", "retained_3_8": "32", "retained_no4": "37"}


def cement(units=None, **changes):
    return answer_to("d558-11-method-a", units, **changes)


def column(answer, table, name):
    return [row[name].value if name in row else None for row in answer.tables[table]]


def first_tin(grams):
    points = readings_of("d558-11-method-a")["points"]
    points[0] |= {"tare": "30", "tare_and_wet": str(30 + grams), "tare_and_dry": f"{30 + grams / 1.082:.2f}"}
    return points


@pytest.mark.parametrize(
    ("changes", "code", "raised"),
    [
        ({"retained_no4": "0"}, "wrong-procedure", False),
        ({"retained_no4": "0.1"}, "wrong-procedure", True),
        ({"procedure": "B", "retained_no4": "0"}, "wrong-procedure", True),
        ({"procedure": "B", "retained_no4": "50", "retained_3_4": "30"}, "wrong-procedure", False),
        ({"procedure": "B", "retained_no4": "50", "retained_3_4": "30.1"}, "wrong-procedure", True),
        ({"points": first_tin(100)}, "water-specimen-too-small", False),
        ({"points": first_tin(99.9)}, "water-specimen-too-small", True),
        ({"procedure": "B"}, "water-specimen-too-small", True),
        ({"mold_volume": "955"}, "mold-outside-d558", False),
        ({"mold_volume": "955.1"}, "mold-outside-d558", True),
        ({"absorption_time": "10"}, "absorption-time", False),
        ({"absorption_time": "4"}, "absorption-time", True),
        ({"rammer_type": "sector"}, "wrong-rammer", True),
        ({"cement_type": "other"}, "cement-not-specified", True),
        ({"batch_mass": "2699"}, "batch-too-small", True),
        ({"first_water_content": "4", "soil_water_content": "5"}, "batch-too-wet", True),
        ({"points": readings_of("d558-11-method-a")["points"][1:4]}, "too-few-points", False),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(changes, code, raised):
    assert (code in codes(cement(**changes))) == raised


def test_an_unchanged_moist_mass_ends_the_series():
    points = readings_of("d558-stopped-early")["points"]
    points[-1]["mold_and_specimen"] = points[-2]["mold_and_specimen"]
    assert "series-incomplete" not in codes(cement(points=points))


def test_a_batch_is_planned_before_any_point_exists():
    answer = cement(points=None, first_water_content="8", soil_water_content="2", increments="2")
    # 2700 g of soil holds 54 g of water and takes 189 g of cement. 8 % of 2889 g is 231.1 g.
    assert [column(answer, "batch", name) for name in ("soil", "cement", "water")] == [
        ["2754"] * 2,
        ["189.0"] * 2,
        ["177", "235"],
    ]
    # The first tin takes 100 / 1.08 = 92.6 g of solids, and 2 % of what is left is 55.9 g.
    assert column(answer, "batch", "added_water") == [None, "56"]


@pytest.mark.parametrize(
    ("treatment", "fines", "gravel", "printed"),
    [(None, "3150", "1850", "replaced"), ("scalp", "3938", "1063", "scalped")],
)
def test_the_text_and_the_table_of_8_1_4_are_both_offered(treatment, fines, gravel, printed):
    answer = cement(**GRAVELLY, first_water_content="5", oversize_treatment=treatment)
    assert (column(answer, "batch", "soil")[0], column(answer, "batch", "gravel")[0]) == (fines, gravel)
    assert any(printed in remark.text for remark in answer.remarks)


def test_the_scalping_table_is_the_standards():
    answer = cement(**GRAVELLY, oversize_treatment="scalp")
    assert column(answer, "gradation", "corrected_passing") == ["100.0", "95.0", "85.0", "78.8"]
    assert column(answer, "gradation", "cumulative_mass") == ["5000", "4750", "4250", "3938"]


def test_surface_dry_gravel_brings_its_own_water():
    answer = cement(**GRAVELLY, first_water_content="5", gravel_absorption="2")
    # 1850 g absorbs 37 g, and 5 % of 5350 g is 267.5 g.
    assert (column(answer, "batch", "gravel")[0], column(answer, "batch", "water")[0]) == ("1887", "231")


def test_a_planned_table_cannot_be_typed():
    assert "unknown-reading" in codes(cement(batch=[{"soil": "1"}]))


def test_a_slip_in_the_plan_does_not_hold_up_the_result():
    answer = cement(first_water_content="8", water_increment="6")
    assert (bool(answer.results), answer.tables["batch"]) == (True, [])
