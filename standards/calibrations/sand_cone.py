"""The calibration of a cone and its sand. We do not hold the text of D1556, so no clause is cited.

`_trial` gives the sand that fills the cone, and the sand's density by `equations.bulk_density_of_sand`.
`_check_agreement` holds each to its mean. Trials that disagree, or too few, leave the sand fit for nothing.
"""

from collections.abc import Callable
from decimal import Decimal
from statistics import mean

from standards.calibrations import equations
from standards.calibrations.fitness import conclude, discredit, is_discredited, measure
from standards.calibrations.odd_one_out import Outcome, doubt_row, odd_one, slips_in, unconfirmed
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import EquipmentLink, Method, Number, Output, Section, Table, Text, in_sentence
from standards.families import CALIBRATION
from standards.rounding import THOUSANDTH, WHOLE, beyond, mean_formula, plain, settled
from standards.sheet import Row, Sheet
from standards.units import Quantity

SCATTER = Decimal(1)  # % from the mean
LEAST_TRIALS = 3
# A trial beyond these is a slip. They are our own limits.
LIGHTEST_SAND = "1.1"  # Mg/m³
DENSEST_SAND = "2"  # Mg/m³
LEAST_CONE_SAND = 100  # g
# A clean, uniform sand is seldom poured outside these. They are our own limits.
LIGHTEST_USUAL_SAND = Decimal("1.25")  # Mg/m³
DENSEST_USUAL_SAND = Decimal("1.75")  # Mg/m³


def weighing(name: str, label: str, low: str) -> Number:
    return Number(name, label, Quantity.MASS, low, "40000")


def _calibrate(sheet: Sheet) -> None:
    sheet.needed_for_result("trials")
    volume = sheet.needed_number("container_volume")
    rows = sheet.rows("trials")
    worked = {row: trial for row in rows if (trial := _trial(row, volume))}
    cone_sands = {row: cone_sand for row, (cone_sand, _) in worked.items()}
    densities = {row: density for row, (_, density) in worked.items()}
    if not any(finding.code == "impossible-reading" for finding in sheet.answer.errors):
        _check_agreement(sheet, "cone_sand", cone_sands, _cone_sand_outcomes)
        _check_agreement(sheet, "sand_density", densities, _density_outcomes)
    if sheet.has_errors:
        return
    if len(worked) < LEAST_TRIALS:
        statement = f"{len(worked)} of the {LEAST_TRIALS} trials were made."
        sheet.deviation("too-few-trials", "D1556", "trials", statement, "Make three trials or more.")
        discredit(sheet, "it has too few trials")
    for name, values in (("cone_sand", [*cone_sands.values()]), ("sand_density", [*densities.values()])):
        sheet.put_number(name, mean(values), mean_formula(values), "D1556")
    measure(sheet, day=str(sheet.day("calibrated_on") or ""))
    if is_discredited(sheet):
        conclude(sheet, [])
        return
    _doubt_container(sheet, mean(densities.values()))
    sheet.passed("D1556", f"Every trial is within {SCATTER} % of the mean")
    conclude(sheet, ["use"])


def _trial(row: Row, volume: Decimal | None) -> tuple[Decimal, Decimal] | None:
    """Give the sand in the cone in g, and the sand's density in Mg/m³."""
    before = row.needed_number("before")
    after = row.needed_number("after")
    filled = row.needed_number("container_sand")
    if before is None or after is None or filled is None or volume is None:
        return None
    cone_sand = before - after
    density = equations.bulk_density_of_sand(mass=filled, volume=volume)
    if cone_sand < LEAST_CONE_SAND:
        row.impossible("after", "this leaves almost no sand in the cone. Check both masses.")
    elif not Decimal(LIGHTEST_SAND) <= density <= Decimal(DENSEST_SAND):
        row.impossible("container_sand", "no sand has this density. Check it and the container's volume.")
    row.put_number("cone_sand", cone_sand, f"{plain(before)} − {plain(after)}", "D1556")
    row.put_number("sand_density", density, f"{plain(filled)} / {plain(volume)}", "D1556")
    return cone_sand, density


def _check_agreement(
    sheet: Sheet, name: str, by_trial: dict[Row, Decimal], outcomes: Callable[[Row], dict[str, Outcome]]
) -> None:
    if not by_trial:
        return
    rows = list(by_trial)
    values = list(by_trial.values())
    middle = mean(values)
    furthest = settled(max(100 * abs(value - middle) / middle for value in values))
    if furthest <= SCATTER:
        return
    label = sheet.method.outputs[name].label
    statement = f"{label}: a trial is {beyond(furthest, SCATTER)} % from the mean, where {SCATTER} % is allowed."
    allowed = middle * SCATTER / 100
    odd = odd_one(values, allowed)
    advice = f"Repeat {in_sentence(rows[odd[0]].label)}." if odd else "Repeat the trials."
    sheet.deviation("replicates-disagree", "D1556", "trials", statement, advice)
    discredit(sheet, "its trials disagree")
    if odd:
        place, expected = odd
        row = rows[place]
        # Sand that was jarred as it poured gives an odd trial too, so a reading is doubted only if a slip explains it.
        if slips := slips_in(row, unconfirmed(row, rows, outcomes(row)), expected=expected, slack=allowed):
            others = sheet.shown(sheet.method.outputs[name], expected)
            doubt_row(row, f"{row.label} gives {row.cells[name]}, where the others give {others}.", slips)


def _cone_sand_outcomes(row: Row) -> dict[str, Outcome]:
    before = row.number("before")
    after = row.number("after")
    assert before is not None
    assert after is not None
    return {"before": lambda meant: meant - after, "after": lambda meant: before - meant}


def _density_outcomes(row: Row) -> dict[str, Outcome]:
    volume = row.sheet.number("container_volume")
    assert volume is not None
    return {"container_sand": lambda meant: equations.bulk_density_of_sand(mass=meant, volume=volume)}


def _doubt_container(sheet: Sheet, density: Decimal) -> None:
    """A slip in the container's volume moves every trial alike, so only the density itself can show it."""
    if not LIGHTEST_USUAL_SAND <= density <= DENSEST_USUAL_SAND:
        usual = f"{LIGHTEST_USUAL_SAND} to {DENSEST_USUAL_SAND} Mg/m³"
        why = f"This volume gives the sand a density of {THOUSANDTH(density)} Mg/m³, where {usual} is usual."
        sheet.suspect("container_volume", why)


_RESULTS = (
    Output("cone_sand", "Sand in cone and plate", "g", WHOLE, key=True),
    Output("sand_density", "Sand's density", "Mg/m³", THOUSANDTH, key=True),
)
SAND_CONE_CALIBRATION = Method(
    id="sand-cone-calibration",
    name="Cone and sand calibration",
    title="Calibration of a sand cone and its sand",
    standard="ASTM D1556",
    kind="calibration",
    family=CALIBRATION,
    calibrates=("sand-cone",),
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                Text("sand", "Sand and its lot", needed=True),
                EquipmentLink("balance", "Balance", "balance", used_on="calibrated_on"),
                Number("container_volume", "Container's volume", Quantity.VOLUME, "500", "10000"),
            ),
        ),
        Section(
            "Trials",
            (
                Table(
                    "trials",
                    "Trials",
                    "Trial",
                    (
                        weighing("before", "Jar and sand, before", "1000"),
                        weighing("after", "After filling cone and plate", "100"),
                        weighing("container_sand", "Sand in the container", "500"),
                        *_RESULTS,
                    ),
                    count=3,
                ),
            ),
        ),
        REMARKS,
    ),
    results=_RESULTS,
    compute=_calibrate,
)
