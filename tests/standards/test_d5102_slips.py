"""D5102: contact, the technician's edits to a load record, and the slips that a sheet can show."""

import math
import random

import pytest

from standards.calibrations.instrument_limits import requirement_of
from standards.lime.d5102 import D5102_09
from standards.sheet import Sheet
from standards.units import Units
from standards.worksheet import calculate
from tests.worksheets import codes, finding, values

# 3000 N over 3970.4 mm² is 756 kPa, at 2.4 mm of 152.4 mm.
LOADS = [0, 700, 1310, 1830, 2250, 2580, 2810, 2950, 3000, 2760, 2520, 2280]
TARGET = {"target_dry_unit_weight": "15.6", "target_water_content": "20"}


def record(loads=LOADS, times=1):
    """0.3 mm in 12 s is 0.98 %/min."""
    return [
        {"time": str(12 * row), "deformation": f"{0.3 * row:.1f}", "load": f"{load * times:g}"}
        for row, load in enumerate(loads)
    ]


def changed(place, load):
    return record([*LOADS[:place], load, *LOADS[place + 1 :]])


def specimen(**changes):
    tin = {"tare": "31.20", "tare_and_wet": "151.20", "tare_and_dry": "131.20"}
    size = {"diameter": "71.1", "height": "152.4", "mass": "1157", "cured_mass": "1155"}
    return size | tin | {"final_water_content": "19.6", "failure_shape": "brittle", "loading": record()} | changes


def fellow(**changes):
    return specimen(**{"loading": record(times=1.05), "mass": "1160", "cured_mass": "1158", **changes})


def answer_for(*specimens, **sheet):
    readings = {"procedure": "A", "specimens": list(specimens), **sheet}
    return calculate({"method": "d5102-09", "units": {"report": "si"}, "readings": readings})


def cell(answer, name):
    return answer.tables["specimens"][0][name].value


def doubted(answer):
    return [each.field.removeprefix("specimens.") for each in answer.suspects]


def logged(chance, *, gap=0.0, pause=0, gauge=0.001):
    """Ten rows a second at 1.524 mm/min, which is 1 %/min. The platen may stop for `pause` rows on the way."""
    rows = []
    for row in range(1400 + pause + round(gap / 0.00254)):
        travel = 0.00254 * (row - min(max(row - 400, 0), pause))
        load = 3000 * math.sin(max(travel - gap, 0) / 2.4 * math.pi / 2) + chance.gauss(0, 6)
        shown = round(travel / gauge) * gauge
        rows.append({"time": f"{row / 10:.1f}", "deformation": f"{shown:.4f}", "load": f"{load:.1f}"})
    return rows


def test_strain_and_rate_count_from_contact():
    answer = answer_for(specimen(loading=record([0, 2, 0, 60, *LOADS[1:]])))
    assert (cell(answer, "strain_at_failure"), cell(answer, "strain_rate")) == ("1.6", "0.98")
    assert "0.9 mm, in row 4" in finding(answer, "zero-at-contact").statement
    assert (doubted(answer), answer.deviations) == ([], [])


def test_contact_within_two_tenths_of_a_percent_leaves_the_zero():
    answer = answer_for(specimen(loading=record([0, *LOADS])))
    assert (cell(answer, "strain_at_failure"), "zero-at-contact" in codes(answer)) == ("1.8", False)


def test_crushing_the_pieces_is_not_a_new_contact():
    answer = answer_for(specimen(loading=record([*LOADS, *[20] * 16, 1000, 2500, 4000])))
    assert values(answer)["mean_strength"] == "756"


@pytest.mark.parametrize("gauge", [0.001, 0.0254])
@pytest.mark.parametrize(("gap", "pause"), [(0, 0), (4, 0), (0, 900)])
def test_a_logger_gives_the_rate_at_which_the_platen_moved(gap, pause, gauge):
    answer = answer_for(specimen(loading=logged(random.Random(1), gap=gap, pause=pause, gauge=gauge)))
    assert float(cell(answer, "strain_rate")) == pytest.approx(1, abs=0.03)
    assert float(cell(answer, "strain_at_failure")) == pytest.approx(1.57, abs=0.13)
    assert (doubted(answer), "second-peak" in codes(answer)) == ([], False)


def test_a_pause_in_a_hand_record_is_no_part_of_the_rate():
    rows = record()
    paused = [*rows[:4], *(row | {"time": str(int(row["time"]) + 300)} for row in rows[3:])]
    assert cell(answer_for(specimen(loading=paused)), "strain_rate") == "0.98"


@pytest.mark.parametrize(
    ("place", "load"), [(1, 7000), (3, 8130), (4, 3250), (8, 3900), (8, 300), (5, 258), (9, 7260), (9, 276), (11, 8220)]
)
def test_a_stray_load_is_queried_once(place, load):
    answer = answer_for(specimen(loading=changed(place, load)), fellow())
    assert doubted(answer) == [f"0.loading.{place}.load"]


def test_a_stray_load_comes_with_the_value_that_would_fit():
    assert "1830 would fit" in answer_for(specimen(loading=changed(3, 8130))).suspects[0].message


def test_a_spike_in_a_long_record_is_shown_and_can_be_left_out():
    rows = logged(random.Random(2))
    for place in (700, 701):
        rows[place]["load"] = "5000"
    answer = answer_for(specimen(loading=rows))
    assert (doubted(answer), values(answer)["mean_strength"]) == (["0.loading.700.load"], "1260")
    answer = answer_for(specimen(loading=rows, rows_left_out="701-702", rows_left_out_reason="Cable knocked"))
    assert (doubted(answer), float(values(answer)["mean_strength"])) == ([], pytest.approx(756, abs=6))
    assert "Specimen 1, rows 701 to 702 of its loading: Cable knocked" in [each.text for each in answer.remarks]
    shown = answer.logs["specimens.0.loading"]
    assert (shown.count, [row["row"] for row in shown.rows if row["stress"] == "left out"]) == (1400, ["701", "702"])


def test_the_technician_may_choose_the_zero_row():
    answer = answer_for(specimen(loading=record([0, 90, 150, *LOADS[1:]]), zero_row="3", zero_row_reason="Seating"))
    assert cell(answer, "strain_at_failure") == "1.6"
    assert "Specimen 1, strain counts from row 3 of its loading: Seating" in [each.text for each in answer.remarks]


@pytest.mark.parametrize(
    ("edits", "field"),
    [
        ({"rows_left_out": "4"}, "rows_left_out_reason"),
        ({"zero_row": "2"}, "zero_row_reason"),
        *(
            ({"rows_left_out": rows, "rows_left_out_reason": "Why"}, "rows_left_out")
            for rows in ("four", "0", "5-3", "13", "1-12", ",")
        ),
        *(({"zero_row": row, "zero_row_reason": "Why"}, "zero_row") for row in ("9", "13")),
    ],
)
def test_an_edit_needs_a_reason_and_a_row_that_is_there(edits, field):
    assert [error.field for error in answer_for(specimen(**edits)).errors] == [f"specimens.0.{field}"]


def test_a_second_peak_is_noted_with_the_first():
    answer = answer_for(specimen(loading=record([*LOADS[:9], 2100, 2300, 2800, 3200, 3300, 2900])))
    assert "756 kPa at 1.6 % strain, lost 30 % of that, and rose again to 831" in finding(answer, "second-peak").message
    assert doubted(answer) == []


@pytest.mark.parametrize(
    ("shape", "after", "is_noted"),
    [
        ("barrel", "71.1", True),
        ("barrel", "73.0", False),
        ("cylindrical", "71.9", False),
        ("cylindrical", "76.0", True),
        ("brittle", "71.4", False),
        ("brittle", "76.0", True),
    ],
)
def test_diameters_after_failure_must_bear_the_shape_out(shape, after, is_noted):
    diameters = {f"final_diameter_{number}": after for number in (1, 2, 3)}
    assert ("shape-contradicted" in codes(answer_for(specimen(failure_shape=shape, **diameters)))) == is_noted


def test_a_specimen_is_set_against_its_target():
    # 1157 g in 605.08 cm³ at 20 % is 15.627 kN/m³.
    answer = answer_for(specimen(), target_dry_unit_weight="16", target_water_content="22")
    assert (cell(answer, "percent_of_target"), cell(answer, "water_offset")) == ("97.7", "-2.0")
    assert [each.field for each in answer.deviations] == ["specimens.0.mass"]
    wider = answer_for(specimen(), target_dry_unit_weight="16", target_water_content="22.1", unit_weight_tolerance="3")
    assert [each.field for each in wider.deviations] == ["specimens.0.tare_and_dry"]


@pytest.mark.parametrize(
    ("slip", "field"),
    [
        ({"mass": "1517"}, "mass"),
        ({"mass": "1257", "cured_mass": ""}, "mass"),
        ({"cured_mass": "1255"}, "cured_mass"),
        ({"cured_mass": "1055", "cured_diameter": "71.1", "cured_height": "152.4"}, "cured_mass"),
        ({"diameter": "77.1"}, "diameter"),
        ({"diameter": "74.1", "cured_diameter": "71.1", "cured_height": "152.4"}, "diameter"),
        ({"cured_diameter": "61.1", "cured_height": "152.4"}, "cured_diameter"),
        ({"cured_diameter": "71.1", "cured_height": "125.4"}, "cured_height"),
        ({"height": "162.4"}, "height"),
        ({"tare_and_wet": "157.20"}, "tare_and_wet"),
        ({"tare_and_dry": "113.20"}, "tare_and_dry"),
        ({"tare": "51.20"}, "tare"),
        ({"final_water_content": "29.6"}, "final_water_content"),
        ({"loading": record(times=0.001)}, "loading"),
        ({"loading": record(times=0.5)}, "loading"),
        ({"loading": record([load + 400 for load in LOADS])}, "loading.0.load"),
        ({"loading": [*record()[:5], record()[5] | {"time": "600"}, *record()[6:]]}, "loading.5.time"),
        (
            {"failure_shape": "barrel", "final_diameter_1": "73", "final_diameter_2": "37", "final_diameter_3": "73"},
            "final_diameter_2",
        ),
    ],
)
@pytest.mark.parametrize("fellows", [[fellow()], [fellow(), fellow(loading=record(times=0.97))]], ids=["two", "three"])
def test_one_slip_raises_one_query_on_its_reading(slip, field, fellows):
    assert doubted(answer_for(specimen(**slip), *fellows, **TARGET)) == [f"0.{field}"]


def test_one_record_on_two_specimens_is_queried():
    assert doubted(answer_for(specimen(), specimen())) == ["1.loading"]


def test_a_wrong_unit_for_the_whole_sheet_is_queried_once():
    answer = answer_for(specimen(loading=record(times=0.001)), specimen(loading=record(times=0.0011)))
    assert ["Loads in kN would give 756 kPa" in each.message for each in answer.suspects] == [True]


def test_a_specimen_that_is_left_out_is_not_queried():
    damaged = specimen(mass="1517", loading=changed(3, 8130), excluded=True, exclusion_reason="Dropped")
    assert doubted(answer_for(damaged, fellow())) == []


def scattered(chance, rows, brittleness):
    """An ordinary specimen. Its curve may begin with a seating toe, and end in a sudden or a gentle fall."""
    height = chance.gauss(152.4, 0.6)
    mass = 1157 * height / 152.4 * chance.gauss(1, 0.007)
    peak = chance.gauss(3000, 180)
    at = chance.uniform(1.5, 2.6)
    toe = chance.uniform(1, 2)
    loading = []
    for row in range(rows):
        share = 3.6 * row / (rows - 1) / at
        part = math.sin(share * math.pi / 2) ** toe if share <= 1 else max(1 - brittleness * (share - 1), 0.1)
        loading.append({"deformation": f"{share * at:.3f}", "load": f"{peak * part * chance.gauss(1, 0.008):.0f}"})
    return specimen(
        diameter=f"{chance.gauss(71.1, 0.12):.1f}",
        height=f"{height:.1f}",
        mass=f"{mass:.1f}",
        cured_mass=f"{mass - chance.uniform(0, 12):.1f}",
        tare_and_wet=f"{chance.gauss(151.2, 0.4):.2f}",
        final_water_content=f"{chance.gauss(19, 0.4):.1f}",
        loading=loading,
    )


def test_ordinary_scatter_is_not_queried():
    chance = random.Random(5102)
    queried = []
    for _ in range(200):
        rows = chance.choice([8, 12, 15, 30, 120])
        brittleness = chance.choice([0.3, 1, 6])
        answer = answer_for(*(scattered(chance, rows, brittleness) for _ in range(chance.choice([2, 3]))))
        queried += [each.message for each in answer.findings if each.code in ("suspect-reading", "second-peak")]
    assert len(queried) <= 2, queried


def test_an_untared_load_is_queried_although_the_gauge_has_just_moved():
    loading = record([load + 600 for load in LOADS])
    loading[0]["deformation"] = "0.02"
    assert doubted(answer_for(specimen(loading=loading))) == ["0.loading.0.load"]
    assert doubted(answer_for(specimen(loading=record()[1:]))) == []


@pytest.mark.parametrize(("place", "load"), [(2, 3310), (7, 2650), (9, 2260)])
def test_a_wrong_load_is_not_blamed_on_the_row_after_it(place, load):
    assert doubted(answer_for(specimen(loading=changed(place, load)))) == [f"0.loading.{place}.load"]


def test_deformations_in_inches_on_a_sheet_in_millimetres():
    loading = [{"deformation": f"{0.012 * row:.3f}", "load": str(load)} for row, load in enumerate(LOADS)]
    (suspect,) = answer_for(specimen(loading=loading)).suspects
    assert "0.06 % strain" in suspect.statement


@pytest.mark.parametrize(("changes", "field"), [({"diameter": "61.1"}, "0"), ({"mass": "1517"}, "0.mass")])
def test_a_lone_specimen_that_is_denser_than_soil_lime(changes, field):
    assert doubted(answer_for(specimen(**changes))) == [field]


@pytest.mark.parametrize(
    ("frame", "faults"),
    [
        ({}, []),
        ({"full_range": "3150", "readability": "30"}, []),
        ({"full_range": "3100"}, ["capacity"]),
        ({"readability": "50"}, ["readability"]),
    ],
)
def test_a_load_frame_is_judged_by_the_loads_at_failure(frame, faults):
    sheet = Sheet(D5102_09, Units(), {"procedure": "A", "specimens": [specimen(), fellow()]}, {})
    sheet.work_out()
    requirement = requirement_of(D5102_09, D5102_09.entries["load_frame"])
    assert [fault.code for fault in requirement.faults(frame, sheet)] == faults
