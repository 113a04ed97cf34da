"""Suspect readings in D2216, D854, C127, SOP 75 and the check of a balance."""

import random
from decimal import Decimal

import pytest

from standards.water_content.tin_balance import coarsest_readability
from tests.standards import seeded_sheets as seeded
from tests.worksheets import EXAMPLES, answer_to, codes, readings_of

SHEETS = 400
METHODS = ("d2216-19", "d854-02", "c127-04", "sop-75", "balance-calibration")


@pytest.mark.parametrize(
    ("make", "count", "under", "result", "harm", "least_caught"),
    [
        (seeded.d2216, 1, "", "water_content", "2", 0.25),
        (seeded.d2216, 2, "", "water_content", "2", 0.85),
        (seeded.d2216, 3, "", "water_content", "2", 0.85),
        (seeded.d854, 1, "", "specific_gravity", "0.02", 0.25),
        (seeded.d854, 2, "", "specific_gravity", "0.02", 0.9),
        (seeded.d854, 3, "", "specific_gravity", "0.02", 0.9),
        (seeded.c127, 1, "", "relative_density_od", "0.025", 0.25),
        (seeded.c127, 2, "", "relative_density_od", "0.025", 0.7),
        (seeded.c127, 3, "", "relative_density_od", "0.025", 0.7),
        (seeded.sop_75, 0, "", "average_specific_gravity", "0.02", 0.25),
        (seeded.sop_75, 5, "flask_calibration", "specific_gravity", "0.02", 0.95),
        (seeded.balance, 4, "comparisons", "largest_error", "0.9", 0.8),
    ],
)
def test_good_sheets_are_quiet_and_harmful_slips_are_caught(make, count, under, result, harm, least_caught):
    rng = random.Random(1)
    doubted = 0
    caught = []
    for _ in range(SHEETS):
        method, readings = make(rng, count)
        good = seeded.answer_of(method, readings)
        doubted += bool(good.suspects)
        for _ in range(2):
            slipped, path = seeded.with_slip(rng, readings, under)
            bad = seeded.answer_of(method, slipped)
            if not bad.errors and abs(bad.results[result].number - good.results[result].number) > Decimal(harm):
                caught.append(any(each.field.startswith(path.rpartition(".")[0]) for each in bad.suspects))
    assert doubted <= SHEETS / 100
    assert sum(caught) / len(caught) >= least_caught


@pytest.mark.parametrize("name", [name for name in EXAMPLES if EXAMPLES[name]["worksheet"]["method"] in METHODS])
def test_the_examples_are_quiet(name):
    assert answer_to(name).suspects == []


def tins(*masses):
    return {"specimens": [{"tare": "50.00", "tare_and_wet": wet, "tare_and_dry": dry} for wet, dry in masses]}


def changed(example, table, index, **changes):
    rows = readings_of(example)[table]
    rows[index] |= changes
    return {table: rows}


def trial(**changes):
    return changed("d854-with-gravel", "trials", 0, **changes)


def fraction(oven_dry, ssd, in_water, count=1):
    return {"fractions": [{"oven_dry": oven_dry, "ssd": ssd, "in_water": in_water, "percent": 100 // count}] * count}


def curve(*points):
    return {"flask_calibration": [{"temperature": at, "flask_and_water": mass} for at, mass in points]}


TINS = "d2216-exact-tie"
FLASKS = "d854-with-gravel"
STONES = "c127-three-fractions"
BY_VOLUME = "sop-75-by-volume"
BY_CURVE = "sop-75-flask-c"
BALANCE = "balance-good"
CLUSTERED = curve(("21.0", "661.77"), ("21.1", "661.80"), ("21.2", "661.74"), ("21.3", "661.76"), ("24.0", "661.44"))
AIR_DRY = {"dry_soil": None, "air_dry_soil": "100.61"}


@pytest.mark.parametrize(
    ("example", "changes", "field", "says"),
    [
        (TINS, tins(("290.00", "250.00"), ("290.00", "205.00")), "specimens.1.tare_and_dry", "250.00"),
        (TINS, tins(("290.1", "250.0"), ("298.4", "249.5"), ("291.0", "251.1")), "specimens.1.tare_and_wet", "28"),
        (TINS, tins(("290.00", "250.00"), ("290.00", "205.00"), ("290.00", "")), "specimens.1.tare_and_dry", "250"),
        (TINS, tins(("920.00", "250.00")), "specimens.0", "335.0 %"),
        (TINS, tins(("250.00", "250.00")), "specimens.0", "0.0 %"),
        (FLASKS, trial(pycnometer_water_soil="706.24"), "trials.0", "709.24"),
        (FLASKS, trial(temperature="28.4"), "trials.0.temperature", "2.699"),
        (FLASKS, trial(pycnometer_mass="164.42"), "trials.0.pycnometer_mass", "163.42"),
        (FLASKS, trial(pycnometer_check_mass="136.45"), "trials.0.pycnometer_check_mass", "163.45"),
        (FLASKS, {"coarse_specific_gravity": "2.18"}, "coarse_specific_gravity", "unlikely for stone"),
        (FLASKS, {"coarse_specific_gravity": "2.41"}, "coarse_specific_gravity", "unlike the 2.70"),
        (FLASKS, {"passing_no4": "100"}, "passing_no4", "counts for nothing"),
        (STONES, fraction("3012.5", "3801.0", "1906.5"), "fractions.0.ssd", "3081.0"),
        (STONES, fraction("3000", "3450", "1300", count=2), "fractions", "lightweight"),
        (STONES, changed(STONES, "fractions", 1, in_water="3142.0"), "fractions.1.in_water", "Fraction 2"),
        (BY_VOLUME, {"flask_water_soil": "732.51"}, "flask_water_soil", "723.51"),
        (BY_VOLUME, {"coarse": {"oven_dry": "3012.5", "ssd": "3081.0", "in_water": "2006.5"}}, "coarse", "unlike"),
        (BY_VOLUME, AIR_DRY | {"hygroscopic_water_content": "22.0"}, "hygroscopic_water_content", "air-dry"),
        (BY_VOLUME, {"air_dry_soil": "106.61", "hygroscopic_water_content": "2.0"}, "air_dry_soil", "100.61"),
        (
            BY_CURVE,
            changed(BY_CURVE, "flask_calibration", 3, flask_and_water="635.71"),
            "flask_calibration.3",
            "653.71",
        ),
        (BY_CURVE, CLUSTERED | {"temperature": "23.0", "flask_water_soil": "723.5"}, "flask_route", "could not follow"),
        (BALANCE, changed(BALANCE, "comparisons", 2, indicated="4899.6"), "comparisons.2.indicated", "4999.6"),
        (BALANCE, changed(BALANCE, "comparisons", 1, reference="100"), "comparisons.1.reference", "1000"),
        (BALANCE, {"readability": "1"}, "readability", "cannot show 100.1 g"),
        (BALANCE, {"readability": "0.01"}, "readability", "no reading is so fine"),
        (BALANCE, {"tolerance": "20"}, "tolerance", "very wide"),
        (BALANCE, {"tolerance_percent": "10"}, "tolerance_percent", "very wide"),
    ],
)
def test_a_slip_is_named_once(example, changes, field, says):
    (suspect,) = answer_to(example, **changes).suspects
    assert f"{suspect.field}.".startswith(f"{field}.")
    assert says in suspect.message


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        # Peat at 400 % and 425 %.
        (TINS, tins(("300.00", "100.00"), ("312.50", "100.00"))),
        # Dry sand at 1.0 % and 1.4 %.
        (TINS, tins(("252.00", "250.00"), ("252.80", "250.00"))),
        # At 29.0 °C the flask and water weigh 0.87 g less, and so does this one.
        (FLASKS, trial(temperature="29.0", pycnometer_water_soil="708.39")),
        # Crushed concrete, with 7 % absorption in both fractions.
        (STONES, fraction("3000", "3210", "1850", count=2)),
        # Organic fines of 2.2.
        (BY_VOLUME, {"flask_water_soil": "715.30", "classification": "OH"}),
        (BALANCE, {"comparisons": [{"reference": load, "indicated": load * 1.01} for load in (100, 1000, 5000)]}),
    ],
)
def test_unusual_work_that_is_sound_is_quiet(example, changes):
    answer = answer_to(example, **changes)
    assert (answer.errors, answer.suspects) == ([], [])


def test_trials_are_compared_while_another_box_is_blank():
    answer = answer_to(FLASKS, procedure=None, **trial(pycnometer_water_soil="709.44"))
    assert {"missing-reading", "replicates-disagree"} <= set(codes(answer))


@pytest.mark.parametrize(("mass", "step"), [("21", "0.01"), ("99.9", "0.01"), ("100.0", "0.1"), ("11000", "10")])
def test_a_tin_needs_four_significant_digits(mass, step):
    assert coarsest_readability(Decimal(mass)) == Decimal(step)
