"""Density in place by sand cone (D1556), and the calibration of cone and sand."""

from decimal import Decimal
from statistics import mean

from standards.calibrations.fitness import conclude, mean_formula, measure
from standards.common_readings import CALIBRATED_ON, OVEN, REMARKS
from standards.declaration import Day, EquipmentLink, Method, Number, Output, Section, Table, Text
from standards.field.day import field_method
from standards.rounding import THOUSANDTH, WHOLE, plain, settled
from standards.sheet import Row, Sheet
from standards.tins import TIN_MASSES, TIN_NAMES, weigh_tin
from standards.units import Quantity

SAND_KEEPS = 14  # days
SCATTER = Decimal(1)  # % from the mean
LIGHTEST_SAND, DENSEST_SAND = "1.1", "2"  # Mg/m³


def _mass(name: str, label: str, low: str) -> Number:
    return Number(name, label, Quantity.MASS, low, "40000")


def _measure(row: Row) -> tuple[Decimal | None, Decimal | None]:
    """V = (before − after − cone) / the sand's density."""
    before, after, soil = (row.require(name) for name in ("sand_before", "sand_after", "wet_soil"))
    cone, sand, water = row.sheet.number("cone_sand"), row.sheet.number("sand_density"), _water_content(row)
    if before is None or after is None or cone is None or sand is None:
        return None, water
    if before - after <= cone:
        row.impossible("sand_after", "the sand used would not even fill the cone. Check both masses.")
        return None, water
    volume = (before - after - cone) / sand
    row.put("hole_volume", volume, f"({plain(before)} − {plain(after)} − {plain(cone)}) / {plain(sand)}", "D1556")
    if soil is None:
        return None, water
    row.put("wet_density", soil / volume, f"{plain(soil)} / {plain(volume)}", "D1556")
    return soil / volume, water


def _water_content(row: Row) -> Decimal | None:
    if not row.given("water_content"):
        return weigh_tin(row)
    if row.given(*TIN_NAMES):
        message = f"{row.label} has both a water content and a tin's masses. Clear one."
        row.sheet.error("conflicting-readings", "", row.field("water_content"), message)
    elif (water := row.number("water_content")) is not None:
        row.put("water_content", water)
        return water
    return None


def _check(sheet: Sheet) -> None:
    sheet.insist("cone_sand")
    sheet.insist("sand_density")
    tested, calibrated = sheet.day("tested_on"), sheet.day("sand_calibrated_on")
    if tested and calibrated and (age := (tested - calibrated).days) > SAND_KEEPS:
        message = f"The sand's density is {age} days old. Determine it again at least every {SAND_KEEPS}."
        sheet.deviation("sand-calibration-old", "D1556", "cone", message)


D1556 = field_method(
    id="d1556",
    name="Sand cone",
    standard="ASTM D1556",
    setup=(
        EquipmentLink(
            "cone",
            "Cone and sand",
            "sand-cone",
            needed=True,
            supplies={"cone_sand": "cone_sand", "sand_density": "sand_density", "sand_calibrated_on": "day"},
        ),
        EquipmentLink("balance", "Balance", "balance", needed=True),
        EquipmentLink("tin_balance", "Balance for tins", "balance"),
        OVEN,
        _mass("cone_sand", "Sand in cone and plate", "100"),
        Number("sand_density", "Sand's density", Quantity.DENSITY, LIGHTEST_SAND, DENSEST_SAND),
        Day("sand_calibrated_on", "Sand calibrated", printed=False),
    ),
    lines=(
        _mass("wet_soil", "Wet soil from the hole", "200"),
        _mass("sand_before", "Jar and sand, before", "1000"),
        _mass("sand_after", "Jar and sand, after", "100"),
        *TIN_MASSES,
        Number("water_content", "Water content, given", "%", "0", "300", rare=True),
        Output("hole_volume", "Volume of the hole", "cm³", WHOLE),
    ),
    measure=_measure,
    check=_check,
)


def _calibrate(sheet: Sheet) -> None:
    sheet.insist("trials")
    volume, found = sheet.require("container_volume"), dict[str, list[Decimal]](cone_sand=[], sand_density=[])
    for row in sheet.rows("trials"):
        before, after, filled = (row.require(name) for name in ("before", "after", "container_sand"))
        if before is None or after is None or filled is None or volume is None:
            continue
        if before - after < 100:
            row.impossible("after", "this leaves almost no sand in the cone. Check both masses.")
        elif not Decimal(LIGHTEST_SAND) <= filled / volume <= Decimal(DENSEST_SAND):
            row.impossible("container_sand", "no sand has this density. Check it and the container's volume.")
        row.put("cone_sand", before - after, f"{plain(before)} − {plain(after)}", "D1556")
        row.put("sand_density", filled / volume, f"{plain(filled)} / {plain(volume)}", "D1556")
        found["cone_sand"].append(before - after)
        found["sand_density"].append(filled / volume)
    if sheet.has_errors:
        return
    if len(found["cone_sand"]) < 3:
        sheet.deviation("too-few-trials", "D1556", "trials", "Make three trials or more.")
    for name, values in found.items():
        sheet.put(name, middle := mean(values), mean_formula(values), "D1556")
        if settled(max(100 * abs(value - middle) / middle for value in values)) > SCATTER:
            message = f"{sheet.method.outputs[name].label}: a trial is over {SCATTER} % from the mean. Repeat them."
            sheet.deviation("trials-disagree", "D1556", "trials", message)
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
                        _mass("before", "Jar and sand, before", "1000"),
                        _mass("after", "After filling cone and plate", "100"),
                        _mass("container_sand", "Sand in the container", "500"),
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
