"""The mass and volume of a pycnometer: D854 section 8. The same calibration serves SOP 75."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean, stdev

from standards.calibrations.balance import Weighs
from standards.calibrations.fitness import conclude, fit, measure
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import EquipmentLink, Method, Number, Output, Repeats, Section, Table
from standards.families import CALIBRATION
from standards.faults import Fault
from standards.rounding import HUNDREDTH, Step, mean_formula, plain, settled, within
from standards.sheet import Row, Sheet
from standards.water import water_in

REPEATS = 5
MASS_SCATTER, VOLUME_SCATTER = Decimal("0.02"), Decimal("0.05")  # g, 8.1; mL, 8.8
AIR = Decimal("0.0012")  # g/cm³
GLASS_EXPANSION = Decimal("0.00001")  # for each °C from 20


@dataclass(frozen=True)
class Holds:
    """A flask of at least this nominal size, in mL. Its true volume may be a little under."""

    least: int

    def __str__(self) -> str:
        return f"{self.least} mL or more"

    def faults(self, measured: Mapping[str, str], sheet: object = None) -> list[str]:
        if nominal_size(Decimal(measured["volume"])) >= self.least:
            return []
        return [Fault("flask-size", f"it holds under {self.least} mL")]


def nominal_size(volume: Decimal) -> int:
    return int(Step("50")(volume))


def expanded_water(temperature: Decimal, density: Decimal) -> Decimal:
    """SOP 75 8.1: the grams of water that each mL of the flask holds, (1 + ε ΔT)(ρw − ρair)."""
    return (1 + GLASS_EXPANSION * (temperature - 20)) * (density - AIR)


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("dry_masses")
    sheet.needed_for_result("fillings")
    masses, rows = sheet.numbers("dry_masses"), sheet.rows("fillings")
    mass = mean(masses) if masses else None
    filled = [pair for row in rows if (pair := _volumes(row, mass))]
    for name, count in (("dry_masses", len(masses)), ("fillings", len(rows))):
        label = sheet.method.label_of(name)
        if count == 1:
            sheet.error("missing-reading", "8.1", name, f"{label}: one gives no standard deviation. Take {REPEATS}.")
        elif 0 < count < REPEATS:
            message = f"{label}: {count} of the {REPEATS} were taken. Take the rest."
            sheet.deviation("too-few-measurements", "8.1" if name == "dry_masses" else "8.6", name, message)
    if sheet.has_errors or mass is None:
        return
    volumes = [volume for volume, _ in filled]
    sheet.put_number("mass", mass, mean_formula(masses), "8.1")
    sheet.put_number("volume", mean(volumes), mean_formula(volumes), "8.8")
    for name, values, clause in (("mass", masses, "8.1"), ("volume", volumes, "8.8")):
        formula = f"√(Σ (x − {plain(mean(values))})² / {len(values) - 1})"
        sheet.put_number(f"{name}_standard_deviation", stdev(values), formula, clause)
    expanded = [volume for _, volume in filled]
    sheet.put_number("expansion_volume", mean(expanded), mean_formula(expanded), "SOP 75 8.1")
    for index, row in enumerate(rows):
        point = {"temperature": row.number("temperature"), "flask_and_water": row.number("pycnometer_and_water")}
        measure(sheet, **{f"curve.{index}.{name}": value for name, value in point.items()})
    judge_pycnometer(sheet, mean(volumes), stdev(masses), stdev(volumes))


def _volumes(row: Row, mass: Decimal | None) -> tuple[Decimal, Decimal] | None:
    """Vp = (Mpw − Mp) / ρw in mL (Eq 1), from the unrounded mean mass; and the same by SOP 75's formula."""
    full, water, temperature = row.needed_number("pycnometer_and_water"), water_in(row), row.number("temperature")
    if full is None or water is None or temperature is None or mass is None:
        return None
    volume = (full - mass) / water.density
    if not within(volume, Decimal(25), Decimal(2500)):
        row.impossible("pycnometer_and_water", f"this gives a volume of {HUNDREDTH(volume)} mL. Check the masses.")
        return None
    if not within(temperature, Decimal(15), Decimal(30)):
        message = f"{row.label} was at {temperature:f} °C. Let the flask settle between 15 and 30 °C."
        row.sheet.deviation("water-temperature", "8.3", row.field("temperature"), message)
    row.put_number("water_density", water.density)
    row.put_number("volume", volume, f"({plain(full)} − {plain(mass)}) / {water.density}", "8.7")
    return volume, (full - mass) / expanded_water(temperature, water.density)


def judge_pycnometer(sheet: Sheet, volume: Decimal, mass_scatter: Decimal | None, scatter: Decimal | None) -> None:
    measure(sheet, volume=volume, balance=sheet.text("balance"))
    steady = True
    if mass_scatter is not None and settled(mass_scatter) > MASS_SCATTER:
        message = f"The masses scatter by {plain(mass_scatter, 3)} g, over {MASS_SCATTER} g. Use a steadier balance."
        sheet.deviation("pycnometer-mass-scatter", "D854 8.1", "", message)
        steady = False
    # 8.8 rounds before it compares.
    if scatter is not None and Decimal(HUNDREDTH(scatter)) > VOLUME_SCATTER:
        message = f"The volumes scatter by {HUNDREDTH(scatter)} mL, over {VOLUME_SCATTER} mL. Repeat the fillings."
        sheet.deviation("pycnometer-volume-scatter", "D854 8.8", "", message)
        steady = False
    if Holds(250).faults(sheet.answer.measured):
        sheet.deviation("pycnometer-too-small", "D854 5.1", "", "It holds under 250 mL. Use a larger flask.")
    sizes = (("D854", "D854 5.1", 250), ("SOP 75", "SOP 75 5.0", 500))
    conclude(
        sheet, [fit(sheet, name, clause) for name, clause, least in sizes if steady and nominal_size(volume) >= least]
    )


BALANCE = EquipmentLink(
    "balance",
    "Balance",
    "balance",
    used_on="calibrated_on",
    needed=True,
    requirement=Weighs("0.01", ()),
    clause="D854 8.1",
)
RESULTS = (
    Output("mass", "Calibrated mass", "g", HUNDREDTH, key=True),
    Output("volume", "Calibrated volume", "mL", HUNDREDTH, key=True),
    Output("mass_standard_deviation", "Scatter of mass", "g", HUNDREDTH),
    Output("volume_standard_deviation", "Scatter of volume", "mL", HUNDREDTH),
    Output("expansion_volume", "Volume for SOP 75", "mL", HUNDREDTH),
)

PYCNOMETER_CALIBRATION = Method(
    id="pycnometer-calibration",
    name="Pycnometer calibration",
    title="Mass and volume of a pycnometer",
    standard="ASTM D854-02, section 8",
    kind="calibration",
    family=CALIBRATION,
    calibrates=("pycnometer",),
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                BALANCE,
                EquipmentLink("thermometer", "Thermometer", "thermometer", used_on="calibrated_on"),
            ),
        ),
        Section("Clean and dry", (Repeats(Number("dry_masses", "Dry mass", "g", "10", "1000"), REPEATS),)),
        Section(
            "Filled with deaired water",
            (
                Table(
                    "fillings",
                    "Fillings",
                    "Filling",
                    (
                        Number("pycnometer_and_water", "Pycnometer and water", "g", "30", "3500"),
                        Number("temperature", "Temperature", "°C", "1", "40"),
                        Output("water_density", "Density of water", "g/mL", Step("0.00001")),
                        Output("volume", "Volume", "mL", HUNDREDTH, key=True),
                    ),
                    count=REPEATS,
                    most=12,
                ),
            ),
        ),
        REMARKS,
    ),
    results=RESULTS,
    compute=compute,
)
