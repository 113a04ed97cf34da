"""The mass and volume of a pycnometer: D854 section 8. The same calibration serves SOP 75.

8.1         The dry mass and its scatter     compute, judge_pycnometer
8.1, 8.6    Five of each measurement         _check_count
8.3         The water's temperature          _volumes
8.7         Each filling's volume, Eq 1      equations.flask_volume
8.8         The mean volume and its scatter  compute, judge_pycnometer
SOP 75 8.1  The volume with an air term      equations.flask_volume_with_expansion
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean, stdev
from typing import NamedTuple

from standards.calibrations import equations
from standards.calibrations.balance import Weighs
from standards.calibrations.fitness import conclude, discredit, fit, is_discredited, measure
from standards.calibrations.odd_one_out import Outcome, doubt_odd_repeat, doubt_row, odd_one, slips_in
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import EquipmentLink, Method, Number, Output, Repeats, Section, Table
from standards.families import CALIBRATION
from standards.faults import Fault
from standards.rounding import HUNDREDTH, Step, mean_formula, plain, settled, within
from standards.sheet import Row, Sheet
from standards.water import water_at, water_in

REPEATS = 5  # weighings, 8.1, and fillings, 8.6
MASS_SCATTER = Decimal("0.02")  # g, as a standard deviation, 8.1
VOLUME_SCATTER = Decimal("0.05")  # mL, as a standard deviation, 8.8
COLDEST_FILLING = Decimal(15)  # °C, 8.3
WARMEST_FILLING = Decimal(30)  # °C, 8.3
LEAST_FOR_D854 = 250  # mL, 5.1
LEAST_FOR_SOP_75 = 500  # mL, SOP 75 5.0
# A volume outside these two is a slip. They are our own limits.
SMALLEST_VOLUME = Decimal(25)  # mL
LARGEST_VOLUME = Decimal(2500)  # mL
# One measurement in five that lies this far from the others takes their scatter over its limit.
ODD_MASS = Decimal("0.045")  # g
ODD_VOLUME = Decimal("0.12")  # mL

DRY_MASSES = Repeats(Number("dry_masses", "Dry mass", "g", "10", "1000"), REPEATS)

# These names were released from this module.
AIR = equations.AIR
GLASS_EXPANSION = equations.GLASS_EXPANSION
expanded_water = equations.expanded_water


class _Volumes(NamedTuple):
    """One filling gives a volume in mL by each method's formula."""

    d854: Decimal
    sop_75: Decimal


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
    """Give the size that a flask is sold as, which is its volume to the nearest 50 mL."""
    return int(Step("50")(volume))


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("dry_masses")
    sheet.needed_for_result("fillings")
    masses = sheet.numbers("dry_masses")
    rows = sheet.rows("fillings")
    mass = mean(masses) if masses else None
    fillings = [_volumes(row, mass) for row in rows]
    _check_count(sheet, "dry_masses", len(masses), clause="8.1")
    _check_count(sheet, "fillings", len(rows), clause="8.6")
    volumes = [filling.d854 for filling in fillings if filling]
    if len(masses) > 1 and settled(stdev(masses)) > MASS_SCATTER:
        doubt_odd_repeat(sheet, DRY_MASSES, ODD_MASS)
    if mass is not None:
        _doubt_filling([row for row, filling in zip(rows, fillings, strict=True) if filling], volumes, mass)
    if sheet.has_errors or mass is None:
        if len(masses) > 1:
            _check_scatter(sheet, mass_scatter=stdev(masses), scatter=None)
        return
    expanded = [filling.sop_75 for filling in fillings if filling]
    sheet.put_number("mass", mass, mean_formula(masses), "8.1")
    sheet.put_number("volume", mean(volumes), mean_formula(volumes), "8.8")
    sheet.put_number("mass_standard_deviation", stdev(masses), _scatter_formula(masses), "8.1")
    sheet.put_number("volume_standard_deviation", stdev(volumes), _scatter_formula(volumes), "8.8")
    sheet.put_number("expansion_volume", mean(expanded), mean_formula(expanded), "SOP 75 8.1")
    for index, row in enumerate(rows):
        point = {"temperature": row.number("temperature"), "flask_and_water": row.number("pycnometer_and_water")}
        measure(sheet, **{f"curve.{index}.{name}": value for name, value in point.items()})
    judge_pycnometer(sheet, mean(volumes), mass_scatter=stdev(masses), scatter=stdev(volumes))


def _check_count(sheet: Sheet, name: str, count: int, clause: str) -> None:
    label = sheet.method.label_of(name)
    if count == 1:
        sheet.error("missing-reading", "8.1", name, f"{label}: one gives no standard deviation. Take {REPEATS}.")
    elif 0 < count < REPEATS:
        statement = f"{label}: {count} of the {REPEATS} were taken."
        sheet.deviation("too-few-measurements", clause, name, statement, "Take the rest.")
        discredit(sheet, "it has too few measurements")


def _doubt_filling(rows: list[Row], volumes: list[Decimal], mass: Decimal) -> None:
    """Point at the one filling that makes the volumes scatter."""
    odd = odd_one(volumes, ODD_VOLUME)
    if odd is None or not _scatters(stdev(volumes)):
        return
    place, expected = odd
    row = rows[place]
    full = row.number("pycnometer_and_water")
    temperature = row.number("temperature")
    assert full is not None
    assert temperature is not None

    def volume(with_water: Decimal, at: Decimal) -> Decimal:
        return equations.flask_volume(with_water=with_water, flask_mass=mass, water_density=water_at(at).density)

    outcomes: dict[str, Outcome] = {
        "pycnometer_and_water": lambda meant: volume(meant, temperature),
        "temperature": lambda meant: volume(full, meant),
    }
    why = f"{row.label} gives {HUNDREDTH(volumes[place])} mL, where the others give {HUNDREDTH(expected)} mL."
    doubt_row(row, why, slips_in(row, outcomes, expected=expected, slack=VOLUME_SCATTER))


def _scatter_formula(values: list[Decimal]) -> str:
    """Write out the sample standard deviation, from each value's distance from the mean."""
    middle = mean(values)
    squares = " + ".join(f"{plain(abs(value - middle))}²" for value in values)
    return f"√(({squares}) / {len(values) - 1})"


def _volumes(row: Row, mass: Decimal | None) -> _Volumes | None:
    """Work out one filling, from the unrounded mean mass in g of the dry flask."""
    full = row.needed_number("pycnometer_and_water")
    water = water_in(row)
    temperature = row.number("temperature")
    if full is None or water is None or temperature is None or mass is None:
        return None
    volume = equations.flask_volume(with_water=full, flask_mass=mass, water_density=water.density)
    if not within(volume, SMALLEST_VOLUME, LARGEST_VOLUME):
        row.impossible("pycnometer_and_water", f"this gives a volume of {HUNDREDTH(volume)} mL. Check the masses.")
        return None
    if not within(temperature, COLDEST_FILLING, WARMEST_FILLING):
        statement = f"{row.label} was at {temperature:f} °C, outside {COLDEST_FILLING} to {WARMEST_FILLING} °C."
        advice = "Let the flask settle, and weigh it again."
        row.sheet.deviation("water-temperature", "8.3", row.field("temperature"), statement, advice)
    row.put_number("water_density", water.density, "At the water's temperature", "D854 Table 2")
    row.put_number("volume", volume, f"({plain(full)} − {plain(mass)}) / {water.density}", "8.7")
    expanded = equations.flask_volume_with_expansion(
        with_water=full, flask_mass=mass, temperature=temperature, water_density=water.density
    )
    return _Volumes(d854=volume, sop_75=expanded)


def _scatters(scatter: Decimal) -> bool:
    """8.8 rounds the volumes' standard deviation, in mL, before it compares."""
    return Decimal(HUNDREDTH(scatter)) > VOLUME_SCATTER


def _check_scatter(sheet: Sheet, mass_scatter: Decimal | None, scatter: Decimal | None) -> None:
    is_ours = "fillings" in sheet.method.entries
    if mass_scatter is not None and settled(mass_scatter) > MASS_SCATTER:
        field = "dry_masses" if is_ours else "mass_standard_deviation"
        statement = f"The masses scatter by {plain(mass_scatter, 3)} g, over {MASS_SCATTER} g."
        sheet.deviation("pycnometer-mass-scatter", "D854 8.1", field, statement, "Use a steadier balance.")
        discredit(sheet, "its weighings disagree")
    if scatter is not None and _scatters(scatter):
        field = "fillings" if is_ours else "volume_standard_deviation"
        statement = f"The volumes scatter by {HUNDREDTH(scatter)} mL, over {VOLUME_SCATTER} mL."
        sheet.deviation("pycnometer-volume-scatter", "D854 8.8", field, statement, "Repeat the fillings.")
        discredit(sheet, "its fillings disagree")


def judge_pycnometer(sheet: Sheet, volume: Decimal, mass_scatter: Decimal | None, scatter: Decimal | None) -> None:
    """Say which methods the flask is fit for. `scatter` is the standard deviation of its volumes, in mL."""
    measure(sheet, volume=volume, balance=sheet.text("balance"))
    _check_scatter(sheet, mass_scatter, scatter)
    steady = not is_discredited(sheet)
    if nominal_size(volume) < LEAST_FOR_D854:
        sheet.deviation("pycnometer-too-small", "D854 5.1", "", "It holds under 250 mL.", "Use a larger flask.")
    fit_for = []
    if steady and nominal_size(volume) >= LEAST_FOR_D854:
        fit_for.append(fit(sheet, "D854", clause="D854 5.1"))
    if steady and nominal_size(volume) >= LEAST_FOR_SOP_75:
        fit_for.append(fit(sheet, "SOP 75", clause="SOP 75 5.0"))
    conclude(sheet, fit_for)


BALANCE = EquipmentLink(
    "balance",
    "Balance",
    "balance",
    used_on="calibrated_on",
    needed=True,
    requirement=Weighs(readability="0.01", masses=()),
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
        Section("Clean and dry", (DRY_MASSES,)),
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
