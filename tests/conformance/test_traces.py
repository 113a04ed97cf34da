import pytest

from standards.families import FIELD_DENSITY
from standards.registry import METHODS
from tests.conformance.formulas import NotArithmetic, span_of
from tests.conformance.traces import computed, trace_faults
from tests.worksheets import EXAMPLES, answer_to


def sheet_of(name, **units):
    worksheet = EXAMPLES[name]["worksheet"]
    return computed(METHODS[worksheet["method"]], worksheet | {"units": worksheet.get("units", {}) | units})


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_result_is_traced_and_every_formula_gives_its_value(name):
    for system in ("inch-pound", "si"):
        assert trace_faults(sheet_of(name, report=system)) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_result_cites_a_clause(name):
    answer = answer_to(name)
    cited = {step.field for step in answer.trace if step.clause}
    # No standard has a clause for counting a day's field tests.
    is_a_day = METHODS[EXAMPLES[name]["worksheet"]["method"]].family == FIELD_DENSITY
    tallies = {"count", "passed", "failed"} if is_a_day else set()
    assert answer.results.keys() - cited - tallies == set()


def test_times_printed_for_a_division_is_noticed():
    sheet = sheet_of("d698-lean-clay")
    divisions = [step for step in sheet.answer.trace if " / " in step.formula]
    for step in divisions:
        step.formula = step.formula.replace(" / ", " × ", 1)
    assert divisions
    assert [fault.partition(":")[0] for fault in trace_faults(sheet)] == [step.field for step in divisions]


def test_a_result_without_a_step_is_noticed():
    sheet = sheet_of("d2216-exact-tie")
    sheet.answer.trace = [step for step in sheet.answer.trace if step.field != "water_content"]
    assert trace_faults(sheet) == ["water_content has no trace step"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("100 × (254.60 − 230.10) / (230.10 − 30.10)", 12.25),
        ("π × 10² / 4", 78.5398163),
        ("100 × |3 − 5| / |-8|", 25),
        ("√((1 − 4)² + 4²) + √4", 7),
        ("30 × (25 / 100)^0.5 + log(1000)", 18),
        ("2025-03-03 − 2024-03-03", 365),
        ("3 × 0.3333333", 1),
        ("Reading 7: 100 × 0.02", 2),
        ("The least of 3, 1.5, 2", 1.5),
        ("The largest of |0.1|, |-0.3|", 0.3),
        ("At 5 %, between 2 × 5 and 2 × 5.001", 10.001),
    ],
)
def test_a_formula_gives_its_value_and_no_other(formula, value):
    span = span_of(formula)
    assert span.holds(value)
    assert not span.holds(value * 1.0005)
    assert not span.holds(value * 0.9995)


@pytest.mark.parametrize("formula", ["As weighed", "Dry density at 8.5 %", "Through the points: (4.9, 1.9), (6.8, 2)"])
def test_prose_is_not_worked_out(formula):
    assert span_of(formula) is None


@pytest.mark.parametrize("formula", ["A / (B − C)", "√(Σ (x − 2)² / 4)", "100 × (2 − 1", "Reading 7: 100 × ε"])
def test_symbols_without_their_numbers_are_refused(formula):
    with pytest.raises(NotArithmetic):
        span_of(formula)
