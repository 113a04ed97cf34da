from decimal import Decimal

import pytest

from standards.rounding import Digits, Step
from standards.typed import meanings
from standards.water import water_at
from tests.worksheets import answer_to, codes, finding, readings_of, values


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("12,5", ["12.5"]),
        (" 6.50 ", ["6.50"]),
        ("0", ["0"]),
        (".5", ["0.5"]),
        ("−3", ["-3"]),
        ("0,943", ["0.943"]),
        ("4,218", ["4.218", "4218"]),
        ("4,218.5", ["4218.5"]),
        ("4.218,5", ["4218.5"]),
        ("4\u00a0218,5", ["4218.5"]),
        *((text, []) for text in ("1.2.3", "NaN", "1e9", "inf", "", "-", "12 5", "1_000", "١٢", "9" * 40)),
    ],
)
def test_what_typed_text_can_mean(text, numbers):
    assert [str(number) for number in meanings(text)] == numbers


@pytest.mark.parametrize(
    ("rounding", "value", "shown"),
    [
        (Step("0.1"), "12.25", "12.3"),
        (Step("0.1"), "-12.25", "-12.3"),
        (Step("0.1"), "12.2499999", "12.2"),
        (Step("0.1"), "-0.04", "0.0"),
        (Step("0.5"), "118.75", "119.0"),
        (Step("0.02"), "20.49", "20.50"),
        (Step("10"), "2575", "2580"),
        (Digits(4), "943.55", "943.6"),
        (Digits(4), "999.96", "1000"),
        (Digits(3), "1234.5", "1230"),
        (Digits(3), "2", "2.00"),
    ],
)
def test_a_half_goes_away_from_zero(rounding, value, shown):
    assert rounding(Decimal(value)) == shown


def test_a_half_reached_by_inexact_division_is_still_a_half():
    assert Step("0.1")(Decimal("12.25") / 3 * 3) == "12.3"


def test_a_comma_is_read_the_only_way_that_is_plausible_and_that_is_shown():
    answer = answer_to("d698-lean-clay", mold_mass="4,218")
    assert values(answer)["max_dry_unit_weight"] == "109.6"
    assert "read as 4218 g" in finding(answer, "number-read-as").message


def test_a_comma_that_could_be_either_is_asked_about():
    points = readings_of("d698-lean-clay")["points"]
    points[0]["tare"] = "1,124"
    assert finding(answer_to("d698-lean-clay", points=points), "ambiguous-number").field == "points.0.tare"


def test_blank_is_missing_and_zero_is_a_reading():
    assert codes(answer_to("d698-lean-clay", mold_mass=" ")) == ["missing-reading"]
    points = readings_of("d698-lean-clay")["points"]
    tared = [point | {"mold_and_specimen": str(int(point["mold_and_specimen"]) - 4218)} for point in points]
    assert values(answer_to("d698-lean-clay", mold_mass="0", points=tared))["max_dry_unit_weight"] == "109.6"


@pytest.mark.parametrize(
    ("temperature", "density", "k"),
    [("15.0", "0.99910", "1.00090"), ("22.04", "0.99777", "0.99957"), ("30.9", "0.99538", "0.99716")],
)
def test_water_comes_from_the_table(temperature, density, k):
    assert water_at(Decimal(temperature)) == (Decimal(density), Decimal(k))


@pytest.mark.parametrize(("temperature", "handbook"), [("4", "0.99997"), ("10", "0.99970"), ("35", "0.99403")])
def test_water_off_the_table_comes_from_the_formula(temperature, handbook):
    assert water_at(Decimal(temperature)).density == Decimal(handbook)
