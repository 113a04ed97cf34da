"""What each compaction method states of its procedure, against tables that were written from the standards.

D698-00a is from its 1.3, 6.2, 11.1 and 12.1, and D558 from its 1.2, 5.2, 7.2.5 and its report section. We hold no text
of the other four, whose facts are second-hand. A new edition needs its rows here.
"""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import pytest

from standards.families import COMPACTION
from standards.registry import METHODS, methods_of_family
from standards.units import Units
from standards.worksheet import calculate, open_sheet
from tests.worksheets import codes, finding, readings_of


class Procedure(NamedTuple):
    mold: str
    layers: int
    blows: int
    sieve: str
    most_retained: int  # %


class Edition(NamedTuple):
    effort: str
    rammer: str
    drop: str  # in.
    optimum_step: str  # %
    maximum_step: str  # lbf/ft³
    si_step: str


PROCEDURES = {
    ("d698-00a", "A"): Procedure("4 in.", 3, 25, "No. 4", 20),
    ("d698-00a", "B"): Procedure("4 in.", 3, 25, "⅜ in.", 20),
    ("d698-00a", "C"): Procedure("6 in.", 3, 56, "¾ in.", 30),
    ("d698-12", "A"): Procedure("4 in.", 3, 25, "No. 4", 25),
    ("d698-12", "B"): Procedure("4 in.", 3, 25, "⅜ in.", 25),
    ("d698-12", "C"): Procedure("6 in.", 3, 56, "¾ in.", 30),
    ("d1557-12", "A"): Procedure("4 in.", 5, 25, "No. 4", 25),
    ("d1557-12", "B"): Procedure("4 in.", 5, 25, "⅜ in.", 25),
    ("d1557-12", "C"): Procedure("6 in.", 5, 56, "¾ in.", 30),
    ("t99", "A"): Procedure("4 in.", 3, 25, "No. 4", 40),
    ("t99", "B"): Procedure("6 in.", 3, 56, "No. 4", 40),
    ("t99", "C"): Procedure("4 in.", 3, 25, "¾ in.", 30),
    ("t99", "D"): Procedure("6 in.", 3, 56, "¾ in.", 30),
    ("t180", "A"): Procedure("4 in.", 5, 25, "No. 4", 40),
    ("t180", "B"): Procedure("6 in.", 5, 56, "No. 4", 40),
    ("t180", "C"): Procedure("4 in.", 5, 25, "¾ in.", 30),
    ("t180", "D"): Procedure("6 in.", 5, 56, "¾ in.", 30),
    ("d558-11", "A"): Procedure("4 in.", 3, 25, "No. 4", 0),
    ("d558-11", "B"): Procedure("4 in.", 3, 25, "¾ in.", 30),
    ("d558-03", "A"): Procedure("4 in.", 3, 25, "No. 4", 0),
    ("d558-03", "B"): Procedure("4 in.", 3, 25, "¾ in.", 30),
}
EDITIONS = {
    "d698-00a": Edition("standard", "5.50 ± 0.02 lb", "12.00 ± 0.05", "0.1", "0.1", "0.02 kN/m³"),
    "d698-12": Edition("standard", "5.50 ± 0.02 lb", "12.00 ± 0.05", "0.1", "0.1", "0.02 kN/m³"),
    "d1557-12": Edition("modified", "10.00 ±", "18.00 ±", "0.1", "0.1", "0.02 kN/m³"),
    "t99": Edition("standard", "5.50 ±", "12.00 ±", "0.1", "0.1", "1 kg/m³"),
    "t180": Edition("modified", "10.00 ±", "18.00 ±", "0.1", "0.1", "1 kg/m³"),
    "d558-11": Edition("standard", "5.50 ± 0.02 lb", "12.00 ± 0.05", "0.5", "0.5", "0.1 kN/m³"),
    "d558-03": Edition("standard", "2.49 ± 0.01 kg", "12.0 ± 0.0625", "0.5", "0.5", "0.1 kN/m³"),
}
RETAINED = {"No. 4": "retained_no4", "⅜ in.": "retained_3_8", "¾ in.": "retained_3_4"}
VOLUMES = {"4 in.": "944", "6 in.": "2124"}  # cm³


def answer_for(id, letter, **changes):
    readings = {"procedure": letter, "points": readings_of("d698-known-points")["points"], **changes}
    return calculate({"method": id, "readings": readings})


def assert_procedure_is_stated(id, letter):
    facts = PROCEDURES[id, letter]
    remarks = {remark.label: remark.text for remark in answer_for(id, letter).remarks}
    assert remarks["Compaction"] == f"{facts.mold} mold, {facts.layers} layers of {facts.blows} blows"
    assert METHODS[id].entries["procedure"].options[letter] == f"{letter}: passing {facts.sieve}"


def rammer_limits(id):
    """As they are told to someone whose rammer is far too light, and falls far too short."""
    method = METHODS[id]
    measured = {"type": "manual", "mass": "1000", "drop": "200"}
    return method.entries["rammer"].requirement.faults(measured, open_sheet(method, Units(), {}))


def step_of(id, name, system):
    """The least change that the reported value shows, with its unit."""
    sheet = open_sheet(METHODS[id], Units(report=system), {})
    shown = [sheet.shown(sheet.method.outputs[name], 2 + Decimal(count) / 2000) for count in range(1200)]
    first, second, *_ = sorted({value.number for value in shown})
    return f"{second - first} {shown[0].unit}"


def test_the_tables_hold_every_edition_and_letter():
    methods = methods_of_family(COMPACTION)
    assert {method.id for method in methods} == set(EDITIONS)
    assert {(each.id, letter) for each in methods for letter in each.entries["procedure"].options} == set(PROCEDURES)


@pytest.mark.parametrize(("id", "letter"), PROCEDURES)
def test_mold_layers_blows_and_sieve(id, letter):
    assert_procedure_is_stated(id, letter)
    for mold, volume in VOLUMES.items():
        is_refused = "wrong-mold" in codes(answer_for(id, letter, mold_volume=volume))
        assert is_refused == (mold != PROCEDURES[id, letter].mold)


@pytest.mark.parametrize(("id", "letter"), PROCEDURES)
def test_the_most_that_may_be_retained(id, letter):
    facts = PROCEDURES[id, letter]
    at_limit = answer_for(id, letter, **{RETAINED[facts.sieve]: str(facts.most_retained)})
    over = answer_for(id, letter, **{RETAINED[facts.sieve]: str(facts.most_retained + 1)})
    assert "wrong-procedure" not in codes(at_limit)
    stated = f"on {facts.sieve}, and Method {letter} allows {facts.most_retained} %"
    assert stated in finding(over, "wrong-procedure").message


@pytest.mark.parametrize("id", EDITIONS)
def test_effort_and_rammer(id):
    facts = EDITIONS[id]
    method = METHODS[id]
    assert method.traits["effort"] == facts.effort
    assert ("modified" in method.title) == ("Modified" in method.name) == (facts.effort == "modified")
    mass, drop = rammer_limits(id)
    assert f"outside {facts.rammer}" in mass
    assert f"outside {facts.drop}" in drop


@pytest.mark.parametrize("id", ["t99", "t180"])
def test_aashto_allows_the_drop_six_hundredths(id):
    _, drop = rammer_limits(id)
    assert "± 0.06 in." in drop


@pytest.mark.parametrize("id", EDITIONS)
def test_the_steps_that_the_peak_is_reported_to(id):
    facts = EDITIONS[id]
    assert step_of(id, "optimum_water_content", "inch-pound") == f"{facts.optimum_step} %"
    assert step_of(id, "max_dry_unit_weight", "inch-pound") == f"{facts.maximum_step} lbf/ft³"
    in_si = "max_dry_density" if facts.si_step.endswith("kg/m³") else "max_dry_unit_weight"
    assert step_of(id, in_si, "si") == facts.si_step
    assert METHODS[id].halves_to_even == (id in ("t99", "t180"))


def test_25_blows_printed_for_56_is_noticed(monkeypatch):
    sound = METHODS["d698-00a"]

    def misprint(sheet):
        sound.compute(sheet)
        for remark in sheet.answer.remarks:
            remark.text = remark.text.replace("56 blows", "25 blows")

    monkeypatch.setitem(METHODS, sound.id, replace(sound, compute=misprint))
    with pytest.raises(AssertionError, match="25 blows"):
        assert_procedure_is_stated(sound.id, "C")
