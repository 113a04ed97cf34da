"""One soil-lime specimen, from molding to failure."""

from dataclasses import dataclass, replace
from decimal import Decimal

from standards.answer import ShownLog
from standards.compaction.readings import DENSEST, LIGHTEST, POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import BySystem, Choice, Flag, Number, Output, Photo, Stage, Table, Text
from standards.lime.loading import AREA_CORRECTION, LOADING, PER_MEGAPASCAL, STRESS_UNIT, Curve, curve_of, stored_curve
from standards.rounding import HUNDREDTH, TENTH, Digits, beyond, plain, settled, within
from standards.sheet import Row
from standards.units import INCH, PI, Quantity
from standards.water_content.tins import TIN_MASSES, TIN_NAMES, given_or_weighed

UNIT_WEIGHT_FACTOR = BySystem(Decimal("62.43"), Decimal("9.807"))  # as D698
AREA_UNIT, MM2_IN_AREA_UNIT = BySystem("in.²", "m²"), BySystem(INCH**2, Decimal(10**6))
LEAST_DIAMETER, LARGE_DIAMETER, MOST_MASS_CHANGE = Decimal(50), Decimal(72), Decimal(2)
SQUATTEST, SLENDEREST = Decimal(2), Decimal("2.5")  # height to diameter, for Procedure A
SLOWEST, FASTEST = Decimal("0.5"), Decimal("2.0")  # % a minute, 13.2
STRONGEST = Decimal(40)  # MPa, beyond any soil-lime
SHAPES = {"brittle": "Brittle", "cylindrical": "Cylindrical", "barrel": "Barrel"}
FINAL_DIAMETERS = tuple(f"final_diameter_{number}" for number in (1, 2, 3))
BULGED = ("failure_shape", "cylindrical", "barrel")

DIAMETER = Number("diameter", "Diameter", Quantity.LENGTH, "25", "200")
HEIGHT = Number("height", "Height", Quantity.LENGTH, "70", "450")
MASS = Number("mass", "Mass", Quantity.MASS, "50", "30000")
WATER_GIVEN = Number("water_content", "Water content, given", "%", "0", "100", rare=True, printed=False)

SPECIMENS = Table(
    "specimens",
    "Specimens",
    "Specimen",
    (
        Text("label", "Label", needed=True),
        Stage("As molded", "molded_on"),
        replace(MASS, needed=True),
        DIAMETER,
        HEIGHT,
        Output("height_to_diameter", "Height to diameter", "", HUNDREDTH),
        Output("area", "Area", AREA_UNIT, Digits(4)),
        *(replace(reading, printed=False) for reading in TIN_MASSES),
        WATER_GIVEN,
        Output("water_content", "Water content", "%", TENTH),
        Output("moist_unit_weight", "Moist unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Stage("At the break", "tested_on"),
        replace(MASS, name="cured_mass", label="Cured mass", needed=True),
        Output("mass_change", "Change in mass", "%", TENTH),
        replace(DIAMETER, name="cured_diameter", label="Cured diameter", rare=True),
        replace(HEIGHT, name="cured_height", label="Cured height", rare=True),
        LOADING,
        Choice("failure_shape", "Failure", SHAPES),
        *(
            replace(DIAMETER, name=name, label=f"Diameter after, {name[-1]}", high="300", shown_when=BULGED)
            for name in FINAL_DIAMETERS
        ),
        Flag("failed_at_last_reading", "Broke at the last reading"),
        Photo("photo", "Photo of the failure"),
        *(replace(each, name=f"final_{each.name}", label=f"{each.label}, after", printed=False) for each in TIN_MASSES),
        replace(WATER_GIVEN, name="final_water_content", label="Water after, given"),
        Output("final_water_content", "Water content, after", "%", TENTH),
        Output("final_moist_unit_weight", "Moist unit weight, after", UNIT_WEIGHT, POINT_ROUNDING),
        Output("final_dry_unit_weight", "Dry unit weight, after", UNIT_WEIGHT, POINT_ROUNDING),
        Output("strain_rate", "Strain rate", "%/min", HUNDREDTH),
        Output("strain_at_failure", "Strain at failure", "%", TENTH, key=True),
        Output("strength", "Strength", STRESS_UNIT, Digits(3), key=True),
        Flag("excluded", "Leave out of the mean", printed=False, role="left-out"),
        Text(
            "exclusion_reason",
            "Why it is left out",
            shown_when=("excluded", "true"),
            printed=False,
            role="left-out-reason",
        ),
    ),
    count=2,
    most=6,
)


@dataclass(frozen=True)
class Broken:
    row: Row
    curve: Curve
    per_newton: Decimal  # stress in the report's unit
    strength: Decimal | None


def work_out(row: Row) -> Broken | None:
    diameter, height = row.needed_number("diameter"), row.needed_number("height")
    _weigh(row, "", row.number("mass"), diameter, height)
    diameter, height = _dimensions_at_break(row, diameter, height)
    _weigh(row, "final_", row.number("cured_mass"), diameter, height)
    row.needed_for_result("loading")
    row.needed_for_result("failure_shape")
    for name in FINAL_DIAMETERS if row.text("failure_shape") in BULGED else ():
        row.needed_to_submit(name)
    if diameter is None or height is None:
        return None
    area, units = PI * diameter**2 / 4, row.sheet.units
    row.put_number(
        "area",
        area / MM2_IN_AREA_UNIT.of(units),
        f"π × {plain(diameter)}² / 4 / {MM2_IN_AREA_UNIT.of(units)}",
        "15.1.8",
    )
    row.put_number("height_to_diameter", height / diameter, f"{plain(height)} / {plain(diameter)}", "15.1.7")
    _check_size(row, diameter, height)
    curve = _read_curve(row, height)
    if curve is None:
        return None
    per_newton = PER_MEGAPASCAL.of(units) / area
    _show(row, curve, per_newton)
    return Broken(row, curve, per_newton, _strength(row, curve, area))


def _weigh(row: Row, stage: str, mass: Decimal | None, diameter: Decimal | None, height: Decimal | None) -> None:
    """Water content and unit weights, before curing or after it (15.1.18)."""
    name, water = f"{stage}water_content", None
    if row.given(name, *(stage + tin for tin in TIN_NAMES)):
        water = given_or_weighed(row, name, "13.8", stage)
        if not row.given(name):
            row.sheet.needed_to_submit("tin_balance" if stage else "molding_tin_balance")
    else:
        row.needed_to_submit(f"{stage}tare")
    if mass is None or diameter is None or height is None:
        return
    density, factor = mass / (PI * diameter**2 * height / 4000), UNIT_WEIGHT_FACTOR.of(row.sheet.units)
    if not within(density, Decimal(LIGHTEST), Decimal(DENSEST)):
        message = f"{row.label} has a density of {HUNDREDTH(density)} Mg/m³. Check its mass, its size and their units."
        row.sheet.error("implausible-result", "", row.field("cured_mass" if stage else "mass"), message)
        return
    formula = f"{factor} × {plain(mass)} / (π × {plain(diameter)}² × {plain(height)} / 4000)"
    row.put_number(f"{stage}moist_unit_weight", factor * density, formula, "15.1.18")
    if water is not None:
        formula = f"{plain(factor * density)} / (1 + {plain(water)} / 100)"
        row.put_number(f"{stage}dry_unit_weight", factor * density / (1 + water / 100), formula, "15.1.18")


def _dimensions_at_break(
    row: Row, diameter: Decimal | None, height: Decimal | None
) -> tuple[Decimal | None, Decimal | None]:
    """13.1: a specimen whose mass has changed by over 2 % is measured again."""
    measured_again = row.given("cured_diameter", "cured_height")
    molded, cured = row.number("mass"), row.number("cured_mass")
    if molded is not None and cured is not None:
        change = 100 * (cured - molded) / molded
        row.put_number("mass_change", change, f"100 × ({plain(cured)} − {plain(molded)}) / {plain(molded)}", "13.1")
        if settled(abs(change)) > MOST_MASS_CHANGE and not measured_again:
            message = f"{row.label} changed in mass by {beyond(abs(change), MOST_MASS_CHANGE)} %. Measure it again."
            row.sheet.deviation("mass-changed", "13.1", row.field("cured_diameter"), message)
    return (
        (row.needed_number("cured_diameter"), row.needed_number("cured_height"))
        if measured_again
        else (diameter, height)
    )


def _check_size(row: Row, diameter: Decimal, height: Decimal) -> None:
    sheet, ratio = row.sheet, height / diameter
    if settled(diameter) < LEAST_DIAMETER:
        sheet.deviation(
            "diameter-too-small",
            "10.1",
            row.field("diameter"),
            f"{row.label} is under 50 mm across. Use a larger mold.",
        )
    if sheet.text("procedure") == "A" and not within(ratio, SQUATTEST, SLENDEREST):
        shown = beyond(ratio, SQUATTEST if ratio < SQUATTEST else SLENDEREST, 2)
        message = f"{row.label} is {shown} times as high as it is wide, and Procedure A needs 2.00 to 2.50."
        sheet.deviation("height-to-diameter", "1.3.1", row.field("height"), message)
    elif sheet.text("procedure") == "B" and settled(ratio) > Decimal("1.5"):
        message = f"{row.label} is {HUNDREDTH(ratio)} times as high as it is wide. Is this Procedure A?"
        sheet.deviation("wrong-procedure", "1.3.2", "procedure", message)
    share = 6 if settled(diameter) >= LARGE_DIAMETER else 10
    if (particle := sheet.number("largest_particle")) is not None and particle * share >= diameter:
        message = f"{row.label}: particles must be under 1/{share} of its diameter, and the largest is {particle:f} mm."
        sheet.deviation("particle-too-large", "10.1", "largest_particle", message)


def _read_curve(row: Row, height: Decimal) -> Curve | None:
    rows, sheet, shape = row.log("loading"), row.sheet, row.text("failure_shape")
    try:
        if isinstance(rows, list):
            curve = curve_of(rows, sheet.units, height, shape)
        elif sheet.fetch_log:
            curve = stored_curve(sheet.fetch_log, rows, sheet.units, height, shape)
        else:
            raise LookupError
    except LookupError:
        sheet.error(
            "unknown-log",
            "",
            row.field("loading"),
            f"{row.label}: that load record is not stored here. Give its rows.",
        )
        return None
    for fault in curve.faults:
        field = f"{row.field('loading')}.{fault.place}.{fault.column}"
        sheet.error(fault.code, "", field, f"{sheet.method.label_of(field)}: {fault.advice}")
    return curve if curve.count else None


def _show(row: Row, curve: Curve, per_newton: Decimal) -> None:
    strain, stress = LOADING.outputs
    rows = [
        {
            "row": str(step.entry.place + 1),
            **step.entry.texts,
            "strain": row.sheet.shown(strain, 100 * step.strain).value,
            "stress": row.sheet.shown(stress, step.force * per_newton).value,
        }
        for step in curve.shown
    ]
    row.sheet.answer.logs[row.field("loading")] = ShownLog(count=curve.count, rows=rows)


def _strength(row: Row, curve: Curve, area: Decimal) -> Decimal | None:
    """qu = P (1 − k ε) / A₀ at the highest stress up to 5 % strain, which need not be at the highest load."""
    sheet, shape = row.sheet, row.text("failure_shape")
    if curve.faults or not shape:
        return None
    if not curve.peak or curve.force_at_failure <= 0:
        row.impossible(
            "loading", "there is no load up to 5 % strain. Zero the gauge, and give compression as positive."
        )
        return None
    if curve.still_rising and not curve.reached_limit and not row.flag("failed_at_last_reading"):
        message = (
            f"{row.label} had not failed when its record ends. Add the later readings, or tick that it broke there."
        )
        sheet.error("no-failure", "13.4", row.field("loading"), message)
        return None
    if curve.force_at_failure / area > STRONGEST:
        message = f"{row.label} gives {Digits(3)(curve.force_at_failure / area)} MPa. Check the unit of load."
        sheet.error("implausible-result", "", row.field("loading"), message)
        return None
    factor, k = PER_MEGAPASCAL.of(sheet.units), AREA_CORRECTION[shape]
    terms = [
        f"{plain(factor)} × {plain(step.entry.values['load'])} × (1 − {k} × {plain(step.strain)}) / {plain(area)}"
        for step in curve.peak
    ]
    strength = factor * curve.force_at_failure / area
    row.put_number(
        "strength", strength, terms[0] if len(terms) == 1 else f"At 5 %, between {' and '.join(terms)}", "14.4"
    )
    at = f"Reading {curve.peak[0].entry.place + 1}" if len(terms) == 1 else "The limit"
    row.put_number(
        "strain_at_failure", 100 * curve.strain_at_failure, f"{at}: 100 × {plain(curve.strain_at_failure)}", "14.1"
    )
    _check_loading(row, curve)
    return strength


def _check_loading(row: Row, curve: Curve) -> None:
    sheet, first = row.sheet, curve.shown[0]
    if first.entry.values["load"] <= 0 and first.strain > Decimal("0.001"):
        message = f"{row.label} starts at {TENTH(100 * first.strain)} % strain with no load. Zero the gauge at contact."
        sheet.deviation("gauge-not-zeroed", "13.2", row.field("loading"), message)
    if curve.rate is None:
        sheet.needed_to_submit("strain_rate")
        return
    row.put_number("strain_rate", curve.rate, "Strain up to failure, over the time that it took", "13.2")
    if not within(curve.rate, SLOWEST, FASTEST):
        shown = beyond(curve.rate, SLOWEST if curve.rate < SLOWEST else FASTEST, 2)
        sheet.deviation(
            "strain-rate",
            "13.2",
            row.field("loading"),
            f"{row.label} was strained at {shown} %/min, outside 0.5 to 2.0.",
        )
    elif (setting := sheet.number("strain_rate")) and settled(abs(curve.rate - setting)) > setting / 5:
        message = (
            f"{row.label} was strained at {HUNDREDTH(curve.rate)} %/min, over 20 % off the setting of {setting:f}."
        )
        sheet.deviation("rate-off-setting", "6.10", "strain_rate", message)
