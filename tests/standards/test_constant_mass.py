"""A tin that was weighed twice shows whether its soil was dried to a constant mass."""

from decimal import Decimal

import pytest

from standards.shape import flatten, put
from standards.worksheet import calculate
from tests.worksheets import EXAMPLES, codes, readings_of


def water_content(procedure="B", **masses):
    tin = {"tare": "50.00", "tare_and_wet": "290.00", "tare_and_dry": "250.00"} | masses
    return calculate({"method": "d2216-19", "readings": {"procedure": procedure, "specimens": [tin]}})


def is_constant(answer):
    return any("constant mass" in check.message for check in answer.checks)


@pytest.mark.parametrize(
    ("procedure", "earlier", "loss", "expected"),
    [
        ("B", "250.00", "0.00", []),
        ("B", "250.12", "0.06", []),
        ("B", "250.20", "0.10", []),
        ("B", "250.21", "0.11", ["mass-not-constant"]),
        ("B", "251", "0.50", ["mass-not-constant"]),
        ("A", "251.80", "0.90", []),
        ("A", "252.20", "1.10", ["mass-not-constant"]),
        ("B", "249.96", "-0.02", []),
        ("B", "249.00", "-0.50", ["suspect-reading"]),
        ("B", "350.00", "50.00", ["suspect-reading"]),
    ],
)
def test_the_further_loss_is_a_share_of_200_g_of_dry_soil(procedure, earlier, loss, expected):
    answer = water_content(procedure, earlier_tare_and_dry=earlier)
    assert answer.tables["specimens"][0]["further_loss"].value == loss
    assert codes(answer) == expected
    assert is_constant(answer) == (not expected)
    assert answer.results["water_content"].number == 20


def test_one_digit_of_a_coarse_balance_is_no_loss():
    answer = water_content(tare_and_wet="110.0", tare_and_dry="100.0", earlier_tare_and_dry="100.1")
    assert codes(answer) == []
    assert is_constant(answer)


def test_an_earlier_weighing_does_not_stand_in_for_the_last():
    answer = water_content(tare_and_dry="", earlier_tare_and_dry="250.00")
    assert [(each.code, each.field) for each in answer.findings] == [("missing-reading", "specimens.0.tare_and_dry")]


@pytest.mark.parametrize(
    ("example", "place"),
    [
        ("d698-lean-clay", "points.1."),
        ("d558-11-method-a", "points.1."),
        ("d1556-loose-lift", "tests.0."),
        ("d854-with-gravel", "trials.1."),
        ("sop-75-by-volume", "hygroscopic."),
        ("d5102-three-shapes", "specimens.0."),
        ("d5102-three-shapes", "specimens.0.final_"),
    ],
)
@pytest.mark.parametrize(("lost", "constant"), [("0.01", True), ("1.00", False)])
def test_every_method_judges_its_tins(example, place, lost, constant):
    readings = readings_of(example, hygroscopic_water_content=None)
    if f"{place}tare_and_dry" not in dict(flatten(readings)):
        masses = {"water_content": "", "tare": "50.00", "tare_and_wet": "290.00", "tare_and_dry": "250.00"}
        if place == "hygroscopic.":
            masses = {"tare": "50.00", "tare_and_wet": "254.00", "tare_and_dry": "250.00"}
        for name, mass in masses.items():
            put(readings, place + name, mass)
    worksheet = EXAMPLES[example]["worksheet"] | {"readings": readings}
    before = calculate(worksheet)
    dry = Decimal(dict(flatten(readings))[f"{place}tare_and_dry"])
    put(readings, f"{place}earlier_tare_and_dry", str(dry + Decimal(lost)))
    answer = calculate(worksheet)
    assert is_constant(answer) == constant
    assert ("mass-not-constant" in codes(answer)) != constant
    assert before.results
    assert all(answer.results[name] == result for name, result in before.results.items())
