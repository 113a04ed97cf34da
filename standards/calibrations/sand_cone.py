"""The calibration of a cone and its sand. We do not hold the text of D1556, so no clause is cited.

`_trial` gives the sand that fills the cone, and the sand's density by `equations.bulk_density_of_sand`.
`_put_mean` averages each over the trials, and checks that they agree.
"""

from decimal import Decimal
from statistics import mean

from standards.calibrations import equations
from standards.calibrations.fitness import conclude, measure
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import EquipmentLink, Method, Number, Output, Section, Table, Text
from standards.families import CALIBRATION
from standards.rounding import THOUSANDTH, WHOLE, mean_formula, plain, settled
from standards.sheet import Row, Sheet
from standards.units import Quantity

SCATTER = Decimal(1)  # % from the mean
LEAST_TRIALS = 3
# A trial beyond these is a slip. They are our own limits.
LIGHTEST_SAND = "1.1"  # Mg/m³
DENSEST_SAND = "2"  # Mg/m³
LEAST_CONE_SAND = 100  # g


def weighing(name: str, label: str, low: str) -> Number:
    return Number(name, label, Quantity.MASS, low, "40000")


def _calibrate(sheet: Sheet) -> None:
    sheet.needed_for_result("trials")
    volume = sheet.needed_number("container_volume")
    worked = [_trial(row, volume) for row in sheet.rows("trials")]
    if sheet.has_errors:
        return
    trials = [trial for trial in worked if trial is not None]
    if len(trials) < LEAST_TRIALS:
        sheet.deviation("too-few-trials", "D1556", "trials", "Make three trials or more.")
    _put_mean(sheet, "cone_sand", [cone_sand for cone_sand, _ in trials])
    _put_mean(sheet, "sand_density", [density for _, density in trials])
    measure(sheet, day=str(sheet.day("calibrated_on") or ""))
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


def _put_mean(sheet: Sheet, name: str, values: list[Decimal]) -> None:
    middle = mean(values)
    sheet.put_number(name, middle, mean_formula(values), "D1556")
    furthest = max(100 * abs(value - middle) / middle for value in values)
    if settled(furthest) > SCATTER:
        message = f"{sheet.method.outputs[name].label}: a trial is over {SCATTER} % from the mean. Repeat them."
        sheet.deviation("replicates-disagree", "D1556", "trials", message)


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
