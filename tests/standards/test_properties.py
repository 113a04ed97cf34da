import json
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from standards.answer import SUSPECT
from standards.compaction.fits import FITS
from standards.declaration import Group, Repeats, Table
from standards.registry import METHODS
from standards.shape import flatten, put
from standards.worksheet import calculate, open_sheet, units_from
from tests.worksheets import EXAMPLES, codes, readings_of, values

GRAMS_IN_A_POUND = Decimal("453.59237")


@st.composite
def proctors(draw):
    """Masses in pounds, for a hump with scatter on it."""
    optimum, top, sharpness = draw(st.integers(90, 250)), draw(st.integers(1450, 2000)), draw(st.integers(3, 9))
    offsets = draw(st.lists(st.integers(-60, 60), min_size=3, max_size=8))
    points = []
    for offset in offsets:
        water = Decimal(optimum + offset) / 10
        dry = Decimal(top - sharpness * offset**2 // 100 + draw(st.integers(-8, 8))) / 1000
        pounds = Decimal("9.3") + dry * (1 + water / 100) * Decimal("943.6") / GRAMS_IN_A_POUND
        points.append({"mold_and_specimen": f"{pounds:.3f}", "water_content": str(water)})
    fit = draw(st.sampled_from(list(FITS)))
    return {
        "procedure": "A",
        "fit": fit,
        "mold_mass": "9.3",
        "mold_volume": "0.0333",
        "specific_gravity": "2.7",
        "points": points,
    }


def work_out(readings, **units):
    return calculate({"method": "d698-00a", "units": {"mass": "lb", "volume": "ft3", **units}, "readings": readings})


@given(proctors(), st.randoms())
def test_the_order_of_points_changes_nothing(readings, random):
    shuffled = random.sample(readings["points"], len(readings["points"]))
    first, second = work_out(readings), work_out(readings | {"points": shuffled})
    assert first.results == second.results
    assert sorted(codes(first)) == sorted(codes(second))


@given(proctors(), st.sampled_from([("g", GRAMS_IN_A_POUND), ("kg", GRAMS_IN_A_POUND / 1000)]))
def test_the_units_of_entry_change_nothing(readings, unit):
    name, factor = unit
    converted = readings | {
        "mold_mass": str(Decimal(readings["mold_mass"]) * factor),
        "mold_volume": str(Decimal("0.0333") * Decimal("30.48") ** 3),
        "points": [
            p | {"mold_and_specimen": str(Decimal(p["mold_and_specimen"]) * factor)} for p in readings["points"]
        ],
    }
    first, second = work_out(readings), work_out(converted, mass=name, volume="cm3")
    assert (first.results, first.tables) == (second.results, second.tables)
    # What one slip of a key could have been depends on the digits that were typed, so only suspects may differ.
    assert [code for code in codes(first) if code != SUSPECT] == [code for code in codes(second) if code != SUSPECT]


@given(proctors())
def test_the_units_of_the_report_change_only_unit_weights(readings):
    first, second = work_out(readings), work_out(readings, report="si")
    assert codes(first) == codes(second)
    for name in ("optimum_water_content", "max_dry_density"):
        assert values(first).get(name) == values(second).get(name)


def paths_of(name):
    """Every box of an example's method, with a row to spare."""
    worksheet = EXAMPLES[name]["worksheet"]
    paths = {path for path, _ in flatten(worksheet["readings"])}
    for entry in METHODS[worksheet["method"]].entries.values():
        if isinstance(entry, Table):
            paths |= {f"{entry.name}.{row}.{reading}" for reading in entry.readings for row in (0, 1)}
        elif isinstance(entry, Group):
            paths |= {f"{entry.name}.{reading}" for reading in entry.readings}
        elif not isinstance(entry, Repeats):
            paths.add(entry.name)
    return sorted(paths)


TYPED = st.one_of(
    st.text(max_size=12),
    st.text("0123456789.,-e ", max_size=26),
    st.sampled_from(["", "0", "1", "5", "10", "100", "300", "true", "0.000000000000000000001", "A", "B", "C", *FITS]),
    st.decimals(0, 10_000, places=2).map(str),
    st.decimals(0, 40, places=1).map(str),
)


@settings(max_examples=1500)
@given(st.sampled_from(list(EXAMPLES)), st.data())
def test_no_typed_text_crashes_a_calculation(name, data):
    worksheet, readings = EXAMPLES[name]["worksheet"], readings_of(name)
    typed = [text for _, text in flatten(readings)]
    for path in data.draw(st.lists(st.sampled_from(paths_of(name)), min_size=1, max_size=4)):
        # Another box's value is the likeliest slip, and the likeliest to divide by zero.
        put(readings, path, data.draw(st.one_of(TYPED, st.sampled_from(typed))))
    answer = calculate(worksheet | {"readings": readings})
    assert bool(answer.results) != bool(answer.errors)
    json.dumps(answer.model_dump(), allow_nan=False)
    method = METHODS[worksheet["method"]]
    if method.analyse and answer.results:
        assert method.analyse(open_sheet(method, units_from(worksheet.get("units")), readings)).variants
