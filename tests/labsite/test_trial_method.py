"""A new kind of method goes through page, PDF and export with no edit outside its own module."""

import csv
import io

import pytest
from python_ags4 import AGS4

from core import clock
from reports.services import stored_pdf
from standards.chart import Axis, Tick
from standards.registry import METHODS
from standards.worksheet import calculate
from tests.lab import grid_spacing
from tests.trial_method import TRIAL, TRIAL_CLASS
from tests.worksheets import finding, values
from tests_app.services import start_test

# Of 400 g, 20, 100 and 200 g are held on three sieves, so 95, 70 and 20 % pass. The second sieve is not used.
SIEVES = [{"retained": "20"}, {}, {"retained": "100"}, {"retained": "200"}]
READINGS = {"dry_mass": "400", "plastic_limit": "np", "sieves": SIEVES}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    for method in (TRIAL, TRIAL_CLASS):
        monkeypatch.setitem(METHODS, method.id, method)


def answer(**changes):
    return calculate({"method": "trial", "readings": READINGS | changes})


def signed(lab, sample, **changes):
    assert lab.mold
    readings = READINGS | {"tested_on": str(clock.today()), "balance": "B-02"} | changes
    return lab.sign_off(start_test(lab.tech, sample, "trial", readings))


def test_a_word_is_a_result_with_a_trace_and_no_number():
    found = answer()
    index = found.results["plasticity_index"]
    assert (str(index), index.number) == ("NP", None)
    assert next(step for step in found.trace if step.field == "plasticity_index").result == index
    assert answer(plastic_limit="18", liquid_limit="41").results["plasticity_index"].number == 23


@pytest.mark.parametrize(
    ("changes", "code", "said"),
    [
        ({"plastic_limit": "none"}, "not-a-number", "or NP"),
        ({"dry_mass": "NP"}, "not-a-number", "is not a number"),
        ({"plastic_limit": "18", "liquid_limit": "41.5"}, "impossible-reading", "whole number"),
    ],
)
def test_words_and_fractions_are_refused_where_they_are_not_declared(changes, code, said):
    assert said in finding(answer(**changes), code).message


def test_a_row_that_holds_only_its_preset_is_blank():
    spelled_out = [preset | row for preset, row in zip(TRIAL.tables["sieves"].presets, SIEVES, strict=True)]
    for sieves in (SIEVES, spelled_out):
        rows = answer(sieves=sieves).tables["sieves"]
        assert [(row["row"].value, row["passing"].value) for row in rows] == [
            ("1", "95.0"),
            ("3", "70.0"),
            ("4", "20.0"),
        ]
    assert finding(answer(sieves=list(TRIAL.tables["sieves"].presets)), "missing-reading").field == "sieves"


def test_a_row_that_names_another_sieve_takes_none_of_its_preset():
    found = answer(sieves=[{"sieve": "No. 8", "retained": "20"}])
    assert finding(found, "missing-reading").field == "sieves.0.opening"


def test_an_axis_carries_its_ticks():
    def labelled(axis):
        return [(tick["at"], tick["label"]) for tick in axis.model_dump()["ticks"] if tick["label"]]

    grading = answer().chart.x
    assert labelled(grading) == [(0.01, "0.01"), (0.1, "0.1"), (1, "1"), (10, "10")]
    assert [grading.share_at(size) for size in (10, 1, 0.01)] == pytest.approx([0, 1 / 3, 1])
    assert labelled(Axis(title="", low=100, high=105, step=2.5)) == [(100, "100.0"), (102.5, "102.5"), (105, "105.0")]
    assert labelled(Axis(title="", low=3, high=6, step=3, labels=["Apr", "Jul"])) == [(3, "Apr"), (6, "Jul")]
    assert labelled(Axis(title="", low=1, high=9, step=1, ticks=[Tick(at=4.75, label="No. 4")])) == [(4.75, "No. 4")]


def test_from_the_entry_page_to_the_report(lab):
    sample, browser = lab.sample(), lab.browser(lab.tech)
    assert "Trial grading" in browser.get(sample.get_absolute_url()).text
    assert 'value="No. 200"' in browser.get(start_test(lab.tech, sample, "trial").get_absolute_url()).text

    test = signed(lab, sample)
    assert test.readings["sieves"][3] == {"sieve": "No. 200", "opening": "0.075", "retained": "200"}
    assert "could not be rolled" in browser.get(test.get_absolute_url()).text
    text = lab.report_text(test)
    assert "Plasticity index NP" in text
    assert "1 No. 4 4.75 20 95.0 3 No. 40 0.425 100 70.0 4 No. 200 0.075 200 20.0" in text
    assert "NP %" not in text
    # Three decades share the 480 pt between the margins of the chart.
    decade, _ = grid_spacing(stored_pdf(lab.issued(test)), ("0.01", "0.1"), ("60", "80"))
    assert decade == pytest.approx(160, abs=1)


def test_twins_are_compared_whether_they_give_words_or_numbers(lab):
    sample = lab.sample()
    first, *_ = (signed(lab, sample), signed(lab, sample), signed(lab, sample, plastic_limit="18", liquid_limit="41"))
    assert "Unlike" in lab.browser(lab.tech).get(sample.get_absolute_url()).text
    compared = lab.api(lab.tech).get(f"/api/v1/tests/{first.pk}/precision/").json()["comparisons"]
    assert [pair["acceptable"] for pair in compared] == [True, False]


def test_a_word_and_a_computed_cell_flow_into_another_sheet(lab):
    sample = lab.sample()
    source = signed(lab, sample)
    classed = start_test(lab.tech, sample, "trial-class")
    assert classed.readings["grading"] == source.label
    assert values(classed.as_stored().answer) == {"kind": "Silty", "fines": "20.0"}


def test_it_is_exported(lab):
    signed(lab, lab.sample(location="TP-1", depth="0.5"))
    signed(lab, lab.sample(location="TP-2", depth="0.5"), plastic_limit="18", liquid_limit="41")
    listed = lab.browser(lab.tech).get("/tests/?export=csv").getvalue().decode("utf-8-sig")
    assert [row["Trial grading: Plasticity index (%)"] for row in csv.DictReader(io.StringIO(listed))] == ["23", "NP"]

    text = lab.api(lab.tech).get(f"/api/v1/projects/{lab.project.pk}/results.ags").getvalue().decode()
    groups = AGS4.AGS4_to_dict(io.StringIO(text))[0]
    assert [groups["LLPL"][f"LLPL_{name}"][2:] for name in ("LL", "PL", "PI")] == [["", "41"], ["NP", "18"], ["", "23"]]
    assert groups["GRAT"]["GRAT_SIZE"][2:5] == ["4.75", "0.425", "0.0750"]
    assert groups["GRAT"]["GRAT_PERP"][2:5] == ["95", "70", "20"]
    assert "LNMC" not in groups
    assert not [rule for rule in AGS4.check_file(io.StringIO(text, newline="")) if rule.startswith("AGS Format Rule")]
