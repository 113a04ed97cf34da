"""The volume of a compaction mold: D698 Annex A1.

A1.4.1  By water filling                 _filled_volume, equations.mold_volume_by_filling
A1.4.2  By measurement, Eq A1.2          _linear_volume, equations.mold_volume_by_measurement
6.1     The taper                        _linear_volume, equations.mold_taper
A1.5.1  The tolerances of 6.1            judge_mold, mold_limits.MoldLimits
A1.5.2  Agreement of the two volumes     equations.mold_volumes_apart, mold_limits.disagreement
A1.5.5  The volume that is assigned      compute
"""

from decimal import Decimal
from statistics import mean

from standards.calibrations import equations
from standards.calibrations.fitness import conclude, discredit, fit, is_discredited, measure, unfit
from standards.calibrations.mold_limits import (
    AGREEMENT,
    ALL_MOLD_LIMITS,
    NOMINAL_VOLUME,
    SIZES,
    allowed_apart,
    disagreement,
)
from standards.calibrations.mold_slips import doubt_dimension, doubt_filling, doubt_size
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, EquipmentLink, Flag, Method, Number, Output, Repeats, Section, Table
from standards.families import CALIBRATION
from standards.faults import Fault
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, Digits, Step, beyond, mean_formula, plain, settled
from standards.sheet import Row, Sheet
from standards.units import CUBIC_FOOT, INCH, Quantity
from standards.water import water_in

# A volume outside these two is a slip, and not a worn mold. They are our own limits.
SMALLEST = Decimal(700)  # cm³
LARGEST = Decimal(3000)  # cm³
FILLINGS_WITH_BASE_PLATE = 2  # A1.4.1.10

_READINGS_OF_FAULT = {
    "volume": "fillings",
    "diameter": "top_diameters",
    "taper": "top_diameters",
    "height": "heights",
}

SIZE = Choice("size", "Mold size", SIZES)
BASE_PLATE = Flag("base_plate", "Filled with the base plate on")
DIMENSIONS = (
    Repeats(Number("top_diameters", "Top diameter", Quantity.LENGTH, "80", "180"), count=6),
    Repeats(Number("bottom_diameters", "Bottom diameter", Quantity.LENGTH, "80", "180"), count=6),
    Repeats(Number("heights", "Height", Quantity.LENGTH, "80", "180"), count=3),
)
FILLINGS = Table(
    "fillings",
    "Water fillings",
    "Filling",
    (
        Number("empty", "Mold and plates", Quantity.MASS, "200", "30000", or_zero=True),
        Number("full", "Mold, plates and water", Quantity.MASS, "200", "35000"),
        Number("temperature", "Water temperature", "°C", "1", "40"),
        Output("water_mass", "Mass of water", "g", TENTH),
        Output("water_density", "Density of water", "g/cm³", Step("0.00001")),
        Output("volume", "Volume", "cm³", Digits(4), key=True),
    ),
    count=2,
    most=10,
)


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("size")
    sheet.needed_for_result("fillings")
    fillings = [_filled_volume(row) for row in sheet.rows("fillings")]
    linear = _linear_volume(sheet)
    size = sheet.text("size")
    volumes = [volume for volume in fillings if volume is not None]
    odd_dimensions = [doubt_dimension(sheet, dimension) for dimension in DIMENSIONS]
    if size and volumes:
        _check_fillings(sheet, volumes)
        doubt_size(sheet, mean(volumes))
        if len(volumes) == len(fillings):
            doubt_filling(sheet, volumes, linear=None if any(odd_dimensions) else linear)
    if sheet.has_errors:
        return
    volume = mean(volumes)
    sheet.put_number("volume", volume, mean_formula(volumes), "A1.5.5")
    sheet.put_number("volume_ft3", volume / CUBIC_FOOT, f"{plain(volume)} / {CUBIC_FOOT}", "A1.4.1.9")
    if linear is not None:
        nominal = NOMINAL_VOLUME[size]
        apart = equations.mold_volumes_apart(filled=volume, linear=linear, nominal=nominal)
        # The two volumes are nearly equal, so their difference needs more of their digits than usual.
        formula = f"100 × |{plain(volume, digits=12)} − {plain(linear, digits=12)}| / {nominal}"
        sheet.put_number("difference", apart, formula, "A1.5.2")
    measure(sheet, size=size, volume=volume)
    judge_mold(sheet)


def _check_fillings(sheet: Sheet, volumes: list[Decimal]) -> None:
    """We hold the fillings to the agreement that A1.5.2 asks of the two methods."""
    if sheet.flag("base_plate") and len(sheet.rows("fillings")) < FILLINGS_WITH_BASE_PLATE:
        statement = "The mold was filled once. With the base plate on, it is filled twice."
        sheet.deviation("too-few-fillings", "A1.4.1.10", "fillings", statement, "Add a second filling.")
        discredit(sheet, "it has too few fillings")
    spread = settled(max(volumes) - min(volumes))
    allowed = allowed_apart(sheet.text("size"))
    if spread > allowed:
        statement = (
            f"The fillings run from {TENTH(min(volumes))} to {TENTH(max(volumes))} cm³. They differ by "
            f"{beyond(spread, allowed, 2)} cm³, where {AGREEMENT} % of the nominal volume is {plain(allowed)} cm³."
        )
        sheet.deviation("mold-fillings-disagree", "", "fillings", statement, "Fill the mold again.")
        discredit(sheet, "its fillings disagree")
    elif len(volumes) > 1:
        sheet.passed("", f"The fillings agree within {AGREEMENT} % of the nominal volume")


def _filled_volume(row: Row) -> Decimal | None:
    """Work out one filling, and give its volume in cm³."""
    empty = row.needed_number("empty")
    full = row.needed_number("full")
    water = water_in(row)
    if empty is None or full is None or water is None:
        return None
    if full <= empty:
        row.impossible("full", "the full mold is not heavier than the empty one. Were the two swapped?")
        return None
    water_mass = full - empty
    volume = equations.mold_volume_by_filling(water_mass=water_mass, water_density=water.density)
    if not SMALLEST <= volume <= LARGEST:
        statement = f"{row.label} gives {TENTH(volume)} cm³, which is no compaction mold."
        row.sheet.error("implausible-result", "", row.field("full"), statement, "Check the masses and their unit.")
        return None
    row.put_number("water_mass", water_mass, f"{plain(full, digits=12)} − {plain(empty, digits=12)}", "A1.4.1.8")
    row.put_number("water_density", water.density, "At the water's temperature", "D854 Table 2")
    row.put_number("volume", volume, f"({plain(full)} − {plain(empty)}) / {water.density}", "A1.4.1.9")
    return volume


def _check_measurements(sheet: Sheet) -> None:
    """Once any dimension is given, the result needs all three."""
    is_begun = sheet.given(*(dimension.name for dimension in DIMENSIONS))
    for dimension in DIMENSIONS:
        if is_begun:
            sheet.needed_for_result(dimension.name)
        else:
            sheet.needed_to_submit(dimension.name)
        taken = len(sheet.numbers(dimension.name))
        if 0 < taken < dimension.count:
            statement = f"{dimension.label}: {taken} of the {dimension.count} measurements were taken."
            sheet.deviation("too-few-measurements", "A1.4.2", dimension.name, statement, "Take the rest.")


def _has_too_few_measurements(sheet: Sheet) -> bool:
    return any(finding.code == "too-few-measurements" for finding in sheet.answer.findings)


def _linear_volume(sheet: Sheet) -> Decimal | None:
    """Work out the mold's mean dimensions, and give the volume in cm³ that they enclose."""
    _check_measurements(sheet)
    if not all(sheet.numbers(dimension.name) for dimension in DIMENSIONS):
        return None
    top = mean(sheet.numbers("top_diameters"))
    bottom = mean(sheet.numbers("bottom_diameters"))
    height = mean(sheet.numbers("heights"))
    diameter = (top + bottom) / 2
    volume = equations.mold_volume_by_measurement(height=height, top=top, bottom=bottom)

    sheet.put_number("diameter", diameter, f"({plain(top)} + {plain(bottom)}) / 2", "A1.4.2.3")
    sheet.put_number("height", height, mean_formula(sheet.numbers("heights")), "A1.4.2.3")
    formula = f"π × {plain(height)} × ({plain(top)} + {plain(bottom)})² / 16000"
    sheet.put_number("linear_volume", volume, formula, "A1.4.2.4")
    sheet.put_number("diameter_in", diameter / INCH, f"{plain(diameter)} / {INCH}", "A1.4.2.3")
    sheet.put_number("height_in", height / INCH, f"{plain(height)} / {INCH}", "A1.4.2.3")
    taper = equations.mold_taper(top=top, bottom=bottom, height=height)
    measure(sheet, linear_volume=volume, diameter=diameter, height=height, taper=taper)
    return volume


def judge_mold(sheet: Sheet) -> None:
    """Say which standards the mold is fit for."""
    measured = sheet.answer.measured
    measured["base_plate"] = "on" if sheet.flag("base_plate") else "off"
    apart = disagreement(measured)
    if apart:
        advice = "Repeat both, and replace the mold if they still disagree."
        sheet.deviation("mold-methods-disagree", "A1.5.2", "", f"The mold is unfit: {apart[0]}.", advice)
    elif "linear_volume" in measured:
        sheet.passed("A1.5.2", f"The two volumes agree within {AGREEMENT} %")
    can_be_fit = not (apart or is_discredited(sheet) or _has_too_few_measurements(sheet))
    judged = [(limits, limits.size_faults(measured)) for limits in ALL_MOLD_LIMITS if measured["size"] in limits.sizes]
    fit_for = [fit(sheet, limits.standard, limits.clause) for limits, faults in judged if can_be_fit and not faults]
    for limits, faults in judged:
        if faults:
            unfit(
                sheet, limits.standard, limits.code, limits.clause, faults, fit_for, field=_field_of(sheet, faults[0])
            )
    conclude(sheet, fit_for)


def _field_of(sheet: Sheet, fault: str) -> str:
    """Give the readings that a fault comes from. A certificate has none of them."""
    if not isinstance(fault, Fault) or FILLINGS.name not in sheet.method.entries:
        return ""
    return _READINGS_OF_FAULT.get(fault.code, "")


MOLD_CALIBRATION = Method(
    id="mold-calibration",
    name="Mold calibration",
    title="Volume of a compaction mold",
    standard="ASTM D698-00a, Annex A1",
    kind="calibration",
    family=CALIBRATION,
    calibrates=("mold",),
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                SIZE,
                EquipmentLink("balance", "Balance", "balance", used_on="calibrated_on"),
                EquipmentLink("thermometer", "Thermometer", "thermometer", used_on="calibrated_on"),
                EquipmentLink("caliper", "Caliper", "caliper", used_on="calibrated_on"),
                BASE_PLATE,
            ),
        ),
        Section("Water filling", (FILLINGS,)),
        Section("Linear measurement", DIMENSIONS),
        REMARKS,
    ),
    results=(
        Output("volume", "Assigned volume", "cm³", Digits(4), key=True),
        Output("linear_volume", "Volume by measurement", "cm³", Digits(4), key=True, short="linear"),
        Output("volume_ft3", "In cubic feet", "ft³", Digits(4)),
        Output("difference", "Volumes differ by", "%", HUNDREDTH),
        Output("diameter", "Mean diameter", "mm", HUNDREDTH),
        Output("height", "Mean height", "mm", HUNDREDTH),
        Output("diameter_in", "Diameter in inches", "in.", THOUSANDTH),
        Output("height_in", "Height in inches", "in.", THOUSANDTH),
    ),
    compute=compute,
)
