"""The calibration of a cone and its sand (D1556)."""

from decimal import Decimal
from statistics import mean

from standards.calibrations.fitness import conclude, measure
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import EquipmentLink, Method, Number, Output, Section, Table, Text
from standards.families import CALIBRATION
from standards.rounding import THOUSANDTH, WHOLE, mean_formula, plain, settled
from standards.sheet import Sheet
from standards.units import Quantity

SCATTER = Decimal(1)  # % from the mean
LIGHTEST_SAND, DENSEST_SAND = "1.1", "2"  # Mg/m³


def weighing(name: str, label: str, low: str) -> Number:
    return Number(name, label, Quantity.MASS, low, "40000")


def _calibrate(sheet: Sheet) -> None:
    sheet.needed_for_result("trials")
    volume, found = sheet.needed_number("container_volume"), dict[str, list[Decimal]](cone_sand=[], sand_density=[])
    for row in sheet.rows("trials"):
        before, after, filled = (row.needed_number(name) for name in ("before", "after", "container_sand"))
        if before is None or after is None or filled is None or volume is None:
            continue
        if before - after < 100:
            row.impossible("after", "this leaves almost no sand in the cone. Check both masses.")
        elif not Decimal(LIGHTEST_SAND) <= filled / volume <= Decimal(DENSEST_SAND):
            row.impossible("container_sand", "no sand has this density. Check it and the container's volume.")
        row.put_number("cone_sand", before - after, f"{plain(before)} − {plain(after)}", "D1556")
        row.put_number("sand_density", filled / volume, f"{plain(filled)} / {plain(volume)}", "D1556")
        found["cone_sand"].append(before - after)
        found["sand_density"].append(filled / volume)
    if sheet.has_errors:
        return
    if len(found["cone_sand"]) < 3:
        sheet.deviation("too-few-trials", "D1556", "trials", "Make three trials or more.")
    for name, values in found.items():
        sheet.put_number(name, middle := mean(values), mean_formula(values), "D1556")
        if settled(max(100 * abs(value - middle) / middle for value in values)) > SCATTER:
            message = f"{sheet.method.outputs[name].label}: a trial is over {SCATTER} % from the mean. Repeat them."
            sheet.deviation("replicates-disagree", "D1556", "trials", message)
    measure(sheet, day=str(sheet.day("calibrated_on") or ""))
    conclude(sheet, ["use"])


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
