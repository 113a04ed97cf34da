"""A good mean does not excuse its parts."""

import random

import pytest

from standards.worksheet import calculate
from tests.worksheets import answer_to, codes, readings_of


def changed(example, path, value):
    readings = readings_of(example)
    *steps, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    place = readings
    for step in steps:
        place = place[step]
    place[last] = value
    return answer_to(example, **readings)


def fillings(*fulls):
    return [{"empty": "2874", "full": full, "temperature": "22"} for full in fulls]


@pytest.mark.parametrize(
    ("example", "path", "typed", "meant"),
    [
        ("mold-good", "top_diameters.2", "4.202", "4.002 in."),
        ("mold-good", "heights.0", "4.853", "4.583 in."),
        ("mold-good", "size", "6in", "4 in. mold"),
        ("rammer-good", "drops.1", "350.1", "305.1 mm"),
        ("rammer-good", "face_diameters.0", "57.78", "50.78 mm"),
        ("rammer-good", "mass", "2943.4", "2493.4 g"),
        ("pycnometer-good", "dry_masses.3", "163.24", "163.42 g"),
        ("pycnometer-good", "fillings.1.pycnometer_and_water", "666.66", "661.66 g"),
        ("sand-cone-good", "trials.1.container_sand", "4949", "4449 g"),
        ("sand-cone-good", "container_volume", "2380", "1.867 Mg/m³"),
    ],
)
def test_a_slip_is_pointed_at_once(example, path, typed, meant):
    (suspect,) = changed(example, path, typed).suspects
    assert suspect.field == path
    assert meant in suspect.statement


def test_the_measured_volume_shows_which_of_two_fillings_is_wrong():
    answer = answer_to("mold-good", fillings=fillings("3815", "3851"))
    assert [each.field for each in answer.suspects] == ["fillings.1.full"]
    assert "3815 g" in answer.suspects[0].statement


def test_a_row_is_doubted_where_either_of_its_readings_could_be_the_slip():
    (suspect,) = changed("sand-cone-good", "trials.1.after", "7133").suspects
    assert suspect.field == "trials.1"
    assert "7033 g" in suspect.statement


@pytest.mark.parametrize(("second", "fit_for"), [("3817.7", "D698, D558"), ("3817.8", "")])
def test_fillings_agree_within_half_a_percent(second, fit_for):
    # 4.72 cm³ of water at 22 °C is 4.709 g.
    answer = answer_to("mold-good", fillings=fillings("3813.0", second))
    assert answer.measured["fit_for"] == fit_for
    assert ("mold-fillings-disagree" in codes(answer)) == (not fit_for)


@pytest.mark.parametrize(("top", "bottom", "fit_for"), [("4.038", "3.962", "D698, D558"), ("4.039", "3.961", "")])
def test_a_mold_may_taper_by_a_fifth_of_an_inch_in_a_foot(top, bottom, fit_for):
    # 0.200 × 4.584 / 12 = 0.0764 in.
    answer = answer_to("mold-good", top_diameters=[top] * 6, bottom_diameters=[bottom] * 6)
    assert answer.measured["fit_for"] == fit_for


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("mold-good", {"base_plate": True}),
        ("mold-good", {"heights": ["4.584"]}),
        ("pycnometer-good", {"dry_masses": ["163.42"] * 4}),
        ("sand-cone-good", {"trials": readings_of("sand-cone-good")["trials"][:2]}),
    ],
)
def test_too_few_trials_leave_an_item_fit_for_nothing(example, changes):
    answer = answer_to(example, **changes)
    assert answer.results
    assert answer.measured["fit_for"] == ""


def test_each_drop_that_is_out_is_a_deviation_even_before_the_sheet_is_complete():
    for rammer_type in ("manual", ""):
        answer = answer_to("rammer-good", drops=["302.8", "304.8", "306.8"], rammer_type=rammer_type)
        assert [each.field for each in answer.deviations] == ["drops.0", "drops.2"]
        assert answer.suspects == []


@pytest.mark.parametrize(
    ("drop", "fit_for", "levels"),
    [
        ("18.05", "D1557", []),
        ("18.064", "T 180", ["note"]),
        ("18.07", "use with a deviation", ["deviation"]),
        ("12", "", ["deviation"]),
    ],
)
def test_a_modified_rammer_fails_only_for_the_wrong_effort(drop, fit_for, levels):
    readings = {"rammer_type": "manual", "mass": "4536", "drops": [drop] * 3}
    answer = calculate({"method": "rammer-calibration", "units": {"length": "in"}, "readings": readings})
    assert answer.measured["fit_for"] == fit_for
    assert [each.level for each in answer.findings] == levels


def test_ordinary_scatter_is_quiet():
    chance = random.Random(1)

    def near(middle, scatter, places, count):
        return [f"{chance.gauss(middle, scatter):.{places}f}" for _ in range(count)]

    for _ in range(100):
        trials = [
            {"before": "7600", "after": after, "container_sand": sand}
            for after, sand in zip(near(5930, 4, 0, 3), near(4440, 10, 0, 3), strict=True)
        ]
        answers = (
            answer_to(
                "mold-good",
                fillings=fillings(*near(3815.7, 0.7, 0, 2)),
                top_diameters=near(4, 0.003, 3, 6),
                bottom_diameters=near(4, 0.003, 3, 6),
                heights=near(4.584, 0.002, 3, 3),
            ),
            answer_to("rammer-good", drops=near(304.8, 0.3, 1, 3), face_diameters=near(50.8, 0.05, 2, 3)),
            answer_to("pycnometer-good", dry_masses=near(163.42, 0.007, 2, 5)),
            answer_to("sand-cone-good", trials=trials),
        )
        assert [each for answer in answers for each in (*answer.errors, *answer.deviations, *answer.suspects)] == []


def test_a_molds_dimensions_that_scatter_about_a_good_mean_are_doubted():
    assert [each.field for each in answer_to("mold-good", heights=["4.554", "4.584", "4.614"]).suspects] == ["heights"]
    assert answer_to("mold-good", heights=["4.574", "4.584", "4.594"]).suspects == []
