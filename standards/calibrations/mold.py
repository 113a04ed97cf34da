"""The volume of a compaction mold: D698 Annex A1."""

from decimal import Decimal
from statistics import mean

from standards.calibrations.fitness import conclude, fit, measure, unfit
from standards.calibrations.mold_limits import AGREEMENT, ALL_MOLD_LIMITS, NOMINAL_VOLUME, SIZES, disagreement
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, EquipmentLink, Flag, Method, Number, Output, Repeats, Section, Table
from standards.families import CALIBRATION
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, Digits, Step, mean_formula, plain
from standards.sheet import Row, Sheet
from standards.units import CUBIC_FOOT, INCH, PI, Quantity
from standards.water import water_in

SMALLEST, LARGEST = Decimal(700), Decimal(3000)  # cm³: anything else is a slip, not a worn mold

SIZE = Choice("size", "Mold size", SIZES)
BASE_PLATE = Flag("base_plate", "Filled with the base plate on")
DIMENSIONS = (
    Repeats(Number("top_diameters", "Top diameter", Quantity.LENGTH, "80", "180"), 6),
    Repeats(Number("bottom_diameters", "Bottom diameter", Quantity.LENGTH, "80", "180"), 6),
    Repeats(Number("heights", "Height", Quantity.LENGTH, "80", "180"), 3),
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
    volumes = [volume for row in sheet.rows("fillings") if (volume := _filled_volume(row)) is not None]
    linear = _linear_volume(sheet)
    if sheet.has_errors:
        return
    size, volume = sheet.text("size"), mean(volumes)
    sheet.put_number("volume", volume, mean_formula(volumes), "A1.5.5")
    sheet.put_number("volume_ft3", volume / CUBIC_FOOT, f"{plain(volume)} / {CUBIC_FOOT}", "A1.4.1.9")
    if linear is not None:
        apart = 100 * abs(volume - linear) / NOMINAL_VOLUME[size]
        sheet.put_number(
            "difference", apart, f"100 × |{plain(volume)} − {plain(linear)}| / {NOMINAL_VOLUME[size]}", "A1.5.2"
        )
    if sheet.flag("base_plate") and len(volumes) < 2:
        message = "With the base plate on, the mold is filled twice. Add a second filling."
        sheet.deviation("too-few-fillings", "A1.4.1.10", "fillings", message)
    measure(sheet, size=size, volume=volume)
    judge_mold(sheet)


def _filled_volume(row: Row) -> Decimal | None:
    """V = mass of water / its density, in cm³."""
    empty, full, water = row.needed_number("empty"), row.needed_number("full"), water_in(row)
    if empty is None or full is None or water is None:
        return None
    if full <= empty:
        row.impossible("full", "the full mold is not heavier than the empty one. Were the two swapped?")
        return None
    volume = (full - empty) / water.density
    if not SMALLEST <= volume <= LARGEST:
        message = (
            f"{row.label} gives {TENTH(volume)} cm³, which is no compaction mold. Check the masses and their unit."
        )
        row.sheet.error("implausible-result", "", row.field("full"), message)
        return None
    row.put_number("water_mass", full - empty)
    row.put_number("water_density", water.density)
    row.put_number("volume", volume, f"({plain(full)} − {plain(empty)}) / {water.density}", "A1.4.1.9")
    return volume


def _linear_volume(sheet: Sheet) -> Decimal | None:
    """V = π h (dt + db)² / 16000, in cm³ from mm (Eq A1.2)."""
    names = [dimension.name for dimension in DIMENSIONS]
    for dimension in DIMENSIONS:
        (sheet.needed_for_result if sheet.given(*names) else sheet.needed_to_submit)(dimension.name)
        if 0 < (taken := len(sheet.numbers(dimension.name))) < dimension.count:
            message = f"{dimension.label}: {taken} of the {dimension.count} measurements were taken. Take the rest."
            sheet.deviation("too-few-measurements", "A1.4.2", dimension.name, message)
    if not all(sheet.numbers(name) for name in names):
        return None
    top, bottom, height = (mean(sheet.numbers(name)) for name in names)
    volume = PI * height * (top + bottom) ** 2 / 16000
    sheet.put_number("diameter", (top + bottom) / 2, f"({plain(top)} + {plain(bottom)}) / 2", "A1.4.2.3")
    sheet.put_number("height", height, mean_formula(sheet.numbers("heights")), "A1.4.2.3")
    sheet.put_number(
        "linear_volume", volume, f"π × {plain(height)} × ({plain(top)} + {plain(bottom)})² / 16000", "A1.4.2.4"
    )
    for name, length in (("diameter_in", (top + bottom) / 2), ("height_in", height)):
        sheet.put_number(name, length / INCH, f"{plain(length)} / {INCH}", "A1.4.2.3")
    measure(sheet, linear_volume=volume, diameter=(top + bottom) / 2, height=height)
    return volume


def judge_mold(sheet: Sheet) -> None:
    """Say which standards the mold is fit for."""
    measured = sheet.answer.measured
    measured["base_plate"] = "on" if sheet.flag("base_plate") else "off"
    if apart := disagreement(measured):
        message = f"The mold is unfit: {apart[0]}. Repeat both, and replace the mold if they still disagree."
        sheet.deviation("mold-methods-disagree", "A1.5.2", "", message)
    elif "linear_volume" in measured:
        sheet.passed("A1.5.2", f"The two volumes agree within {AGREEMENT} %")
    fit_for = []
    for limits in (limits for limits in ALL_MOLD_LIMITS if measured["size"] in limits.sizes):
        if faults := limits.size_faults(measured):
            unfit(sheet, limits.standard, limits.code, limits.clause, faults)
        elif not apart:
            fit_for.append(fit(sheet, limits.standard, limits.clause))
    conclude(sheet, fit_for)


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
