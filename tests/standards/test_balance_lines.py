import re
from decimal import Decimal

import pytest

from standards import parsing
from standards.declaration import Number
from standards.registry import METHODS
from standards.shape import cleaned, flatten, put
from standards.units import BASE_UNITS, Quantity, Units
from standards.weighings import balance_for
from standards.worksheet import calculate
from tests.balance_lines import NO_LINES, REFUSED, STABLE
from tests.worksheets import EXAMPLES, answer_to, codes, finding, readings_of, values

TIN = Number("tare", "Tare", "g", "0", "20000")
MOLD = Number("mold_mass", "Mold", Quantity.MASS, "300", "30000")


def refusal(text, reading=TIN):
    with pytest.raises(parsing.Unreadable) as caught:
        parsing.number(reading, text, BASE_UNITS)
    return caught.value


def with_lines(example, form="S S {:>10} {}\r\n", **changes):
    """The example's answer, with each mass as a balance would send it."""
    worksheet = EXAMPLES[example]["worksheet"]
    method = METHODS[worksheet["method"]]
    units = Units(**worksheet.get("units", {}))
    readings = readings_of(example)
    for path, text in changes.items():
        put(readings, path, text)
    for path, text in list(flatten(readings)):
        name, *rest = path.split(".")
        entry = method.entries[name]
        reading = entry.readings.get(rest[-1]) if hasattr(entry, "readings") else getattr(entry, "reading", entry)
        if isinstance(reading, Number) and reading.is_mass and re.fullmatch("[0-9.]+", str(text)):
            put(readings, path, form.format(text, reading.symbol(units)))
    return calculate(worksheet | {"readings": readings})


@pytest.mark.parametrize(("line", "grams"), STABLE.items())
def test_a_stable_line_gives_its_mass_exactly(line, grams):
    measure = parsing.number(TIN, cleaned(line), Units(mass="lb"))
    assert (f"{measure.typed:f}", measure.in_base_unit, measure.was_ambiguous) == (grams, Decimal(grams), False)


@pytest.mark.parametrize(("code", "line"), [(code, line) for code, lines in REFUSED.items() for line in lines])
def test_a_line_with_no_usable_weight_is_refused_for_its_own_reason(code, line):
    assert refusal(line).code == code


@pytest.mark.parametrize("text", NO_LINES)
def test_other_text_is_still_no_number(text):
    assert refusal(text).code == "not-a-number"


@pytest.mark.parametrize("text", ["12.5", "+12.5", "  12.5  ", " +12,5\r\n"])
def test_a_typed_number_is_not_taken_for_a_moving_weight(text):
    assert parsing.number(TIN, text, BASE_UNITS).in_base_unit == Decimal("12.5")


@pytest.mark.parametrize("line", ["S S     12.5 g", "12.5 g", "S D     12.5 g", "High"])
def test_a_box_that_is_no_mass_takes_no_line(line):
    assert refusal(line, Number("height", "Height", "mm", "0", "100")).code == "not-a-number"


def test_a_negative_weight_keeps_its_sign():
    fault = refusal("-  1.640 kg    N")
    assert fault.code == "impossible-reading"
    assert fault.advice.startswith("“- 1.640 kg N” is outside 0 to 20000 g. Check the balance's zero")


def test_a_persons_comma_in_grams_is_judged_as_in_a_plain_number():
    assert refusal("4,218 g").code == "ambiguous-number"
    assert "read as 4218 g" in finding(answer_to("d698-lean-clay", mold_mass="4,218 g"), "number-read-as").message


@pytest.mark.parametrize(("unit", "shown"), [("g", "4218"), ("kg", "4.218"), ("lb", "9.299098")])
def test_the_sheets_unit_changes_only_how_a_line_is_shown(unit, shown):
    measure = parsing.number(MOLD, "ST,+0004.218 kg", Units(mass=unit))
    assert (f"{measure.typed:f}", measure.in_base_unit) == (shown, 4218)


def test_a_box_in_kilograms_takes_grams():
    batch = Number("batch", "Batch", "kg", "1", "50")
    assert parsing.number(batch, "S S   4218.0 g", BASE_UNITS).in_base_unit == Decimal("4.218")


def test_the_answer_shows_the_number_and_never_the_line():
    answer = answer_to("d698-lean-clay", mold_mass="   4,218 kg    G\r\n")
    assert values(answer)["max_dry_unit_weight"] == "109.6"
    assert answer.read_as == {"mold_mass": "4218"}
    assert answer.trace == answer_to("d698-lean-clay").trace
    assert "number-read-as" not in codes(answer)


def test_a_moving_weight_is_an_error_on_its_box():
    answer = answer_to("d698-lean-clay", mold_mass="S D     4218 g")
    assert [(each.code, each.field) for each in answer.errors] == [("unstable-weight", "mold_mass")]
    assert "still moving" in answer.errors[0].message


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_comes_out_the_same_from_a_balance(example):
    typed = calculate(EXAMPLES[example]["worksheet"])
    sent = with_lines(example)
    assert (sent.results, sent.tables) == (typed.results, typed.tables)
    assert len(sent.suspects) <= len(typed.suspects)


@pytest.mark.parametrize(
    ("example", "path", "wrong", "meant"),
    [
        ("pycnometer-good", "dry_masses.3", "163.24", "163.42"),
        ("pycnometer-good", "fillings.1.pycnometer_and_water", "666.66", "661.66"),
    ],
)
def test_an_odd_weight_from_a_balance_is_queried_with_no_slip_of_a_key(example, path, wrong, meant):
    assert meant in with_lines(example, "{} {}", **{path: wrong}).suspects[0].statement
    assert "would fit" not in with_lines(example, **{path: wrong}).suspects[0].statement


def test_a_rammer_that_a_balance_found_heavy_fails_and_is_no_slip():
    answer = with_lines("rammer-good", mass="2943.4")
    assert answer.results == answer_to("rammer-good", mass="2943.4").results
    assert answer.suspects == []


def test_a_wrong_weight_from_a_balance_is_not_blamed_on_a_typed_reading():
    tare = Decimal(readings_of("d854-with-gravel")["trials"][0]["tare"])
    (suspect,) = with_lines("d854-with-gravel", **{"trials.0.tare": f"{tare * Decimal('0.9'):.2f}"}).suspects
    assert suspect.field.startswith("trials")
    assert "would fit" not in suspect.statement


def test_an_odd_point_from_a_balance_is_given_only_about_what_would_fit():
    mass = int(readings_of("d698-lean-clay")["points"][2]["mold_and_specimen"])
    (suspect,) = with_lines("d698-lean-clay", **{"points.2.mold_and_specimen": str(mass - 200)}).suspects
    assert suspect.field.startswith("points.2")
    assert "would fit with about" in suspect.statement


@pytest.mark.parametrize(
    ("method", "path", "link"),
    [
        ("d698-00a", "mold_mass", "balance"),
        ("d698-00a", "points.0.mold_and_specimen", "balance"),
        ("d698-00a", "points.10.tare_and_dry", "tin_balance"),
        ("d2216-19", "specimens.0.tare", "balance"),
        ("d1556", "tests.0.sand_after", "balance"),
        ("d1556", "tests.0.tare", "tin_balance"),
        ("sop-75", "hygroscopic.tare", "balance"),
        ("sop-75", "coarse.in_water", "coarse_balance"),
        ("d5102-09", "specimens.0.mass", "molding_balance"),
        ("d5102-09", "specimens.0.tare_and_dry", "molding_tin_balance"),
        ("d5102-09", "specimens.0.cured_mass", "balance"),
        ("d5102-09", "specimens.0.final_tare", "tin_balance"),
        ("pycnometer-calibration", "dry_masses.2", "balance"),
    ],
)
def test_each_mass_has_its_balance(method, path, link):
    assert balance_for(METHODS[method], path).name == link
