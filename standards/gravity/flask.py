"""What D854 and SOP 75 share: the water pycnometer, and the average with the gravel."""

from dataclasses import dataclass
from decimal import Decimal

from standards.calibrations.balance import Weighs
from standards.calibrations.pycnometer import Holds, nominal_size
from standards.declaration import Choice, EquipmentLink, Number, Text
from standards.gravity import equations
from standards.rounding import HUNDREDTH, plain, within
from standards.sheet import Row, Sheet
from standards.water import Water, water_at

# A specific gravity outside these two is a slip. They are our own limits.
LIGHTEST = Decimal("1.2")
HEAVIEST = Decimal(5)
DEAIRING_HOURS = {"heat": 2, "vacuum": 2, "both": 1}  # h at least, D854 9.5
MOST_DRIFT = Decimal("0.06")  # g, D854 9.1
COLDEST_WATER = Decimal(1)  # °C, the least that a sheet takes
WARMEST_WATER = Decimal(40)  # °C, the most that a sheet takes
WATER_SHARE = Decimal("0.76")  # mL for each g of a full flask, which is our own estimate
SMALL_FLASK = 250  # mL, D854 5.1
LARGE_FLASK = 500  # mL, D854 5.2 and SOP 75 5.0
LEAST_CAPACITY = Decimal(500)  # g, D854 5.2
CAPACITY_PER_ML = 2  # g for each mL of the flask, up to the large one, D854 5.2

PASSING_NO4 = Number("passing_no4", "Passing No. 4", "%", "0", "100", needed=True)
EXCLUDED = Text("excluded_material", "Material left out")
DEAIRING = (
    Choice(
        "deairing", "Air removed by", {"heat": "Boiling", "vacuum": "Vacuum", "both": "Heat and vacuum"}, needed=True
    ),
    Number("deairing_time", "Deairing time", "h", "0", "72", needed=True),
)
THERMOMETER = EquipmentLink("thermometer", "Thermometer", "thermometer", needed=True)
FLASK_VALUES = (
    Number("pycnometer_mass", "Flask's calibrated mass", "g", "10", "1000"),
    Number("pycnometer_volume", "Flask's calibrated volume", "mL", "25", "2500"),
    Text("calibration_balance", "Calibrated on balance", printed=False),
)
FLASK_SUPPLIES = {"pycnometer_mass": "mass", "pycnometer_volume": "volume", "calibration_balance": "balance"}


def flask_link(least: int, clause: str, **more: str) -> EquipmentLink:
    """Declare a flask of `least` mL or more. `more` names further readings that its calibration supplies."""
    supplies = FLASK_SUPPLIES | more
    return EquipmentLink(
        "pycnometer",
        "Pycnometer",
        "pycnometer",
        needed=True,
        supplies=supplies,
        requirement=Holds(least),
        clause=clause,
    )


@dataclass(frozen=True)
class WeighsFlasks(Weighs):
    """D854 5.2: the balance must carry 500 g for 250 mL flasks, and 1000 g for 500 mL ones."""

    volumes: str

    def needed_capacity(self, sheet: Sheet) -> Decimal:
        sizes = [min(nominal_size(volume), LARGE_FLASK) for volume in sheet.numbers_at(self.volumes)]
        capacities = [Decimal(CAPACITY_PER_ML * size) for size in sizes]
        return max(super().needed_capacity(sheet), *capacities, LEAST_CAPACITY)


def by_volume(row: Row, water: Water) -> tuple[Decimal, str] | None:
    """Give the mass in g of the flask full of water, from its calibrated volume, and the formula for the trace."""
    mass = row.number("pycnometer_mass")
    volume = row.number("pycnometer_volume")
    if mass is None or volume is None:
        return None
    with_water = equations.flask_and_water(flask_mass=mass, flask_volume=volume, water_density=water.density)
    return with_water, f"{plain(mass)} + {plain(volume)} × {water.density}"


def gravity_at_20(
    row: Row, full_name: str, solids: Decimal, with_water: Decimal, water: Water, clause: str
) -> Decimal | None:
    """Work out the solids' specific gravity. `full_name` names the reading of the flask with water and soil."""
    full = row.number(full_name)
    if full is None:
        return None
    displaced = equations.displaced_water(solids=solids, with_water=with_water, with_soil=full)
    if displaced <= 0:
        _refuse_result(row, full_name, "solids with no volume")
        return None
    at_test = equations.gravity_at_test(solids=solids, displaced=displaced)
    if not within(at_test, LIGHTEST, HEAVIEST):
        _refuse_result(row, full_name, f"a specific gravity of {HUNDREDTH(at_test)}")
        return None
    at_20 = equations.corrected_to_20(k=water.k, gravity=at_test)
    formula = f"{plain(solids)} / ({plain(with_water)} − ({plain(full)} − {plain(solids)}))"
    row.put_number("specific_gravity_at_test", at_test, formula, clause)
    row.put_number("k", water.k, "From the table, at the test's temperature", "D854 Table 2")
    row.put_number("specific_gravity", at_20, f"{water.k} × {plain(at_test)}", clause)
    return at_20


def water_if_liquid(temperature: Decimal) -> Water | None:
    """Look up water at a temperature in °C that may have been meant, if a sheet would take that temperature."""
    if not within(temperature, COLDEST_WATER, WARMEST_WATER):
        return None
    return water_at(temperature)


def gravity_if_any(solids: Decimal, with_water: Decimal, with_soil: Decimal, water: Water) -> Decimal | None:
    """Give the specific gravity at 20 °C from masses in g that may have been meant, if any solids could give them."""
    displaced = equations.displaced_water(solids=solids, with_water=with_water, with_soil=with_soil)
    if solids <= 0 or displaced <= 0:
        return None
    return equations.corrected_to_20(k=water.k, gravity=equations.gravity_at_test(solids=solids, displaced=displaced))


def _refuse_result(row: Row, name: str, gives: str) -> None:
    message = f"{row.label or 'This'} gives {gives}, which no soil has. Check the masses and the flask."
    row.sheet.error("implausible-result", "", row.field(name), message)


def put_average(sheet: Sheet, fine: Decimal, coarse: Decimal, clause: str) -> None:
    """Give the specific gravity of the whole soil, from those of its fines and its gravel."""
    passing = sheet.number("passing_no4")
    assert passing is not None
    average = equations.average_gravity(passing=passing, coarse=coarse, fine=fine)
    formula = f"1 / ({plain(100 - passing)} / (100 × {plain(coarse)}) + {plain(passing)} / (100 × {plain(fine)}))"
    sheet.put_number("average_specific_gravity", average, formula, clause)


def note_missing_gravel(sheet: Sheet, field: str, clause: str) -> None:
    passing = sheet.number("passing_no4")
    if passing is not None and passing < 100:
        message = f"{100 - passing:f} % is retained on No. 4 and was not tested, so the result is for the fines only."
        sheet.note("gravel-not-tested", clause, field, message)


def check_deairing(sheet: Sheet, clause: str) -> None:
    least = DEAIRING_HOURS.get(sheet.text("deairing"))
    hours = sheet.number("deairing_time")
    if least is None or hours is None:
        return
    if hours < least:
        message = f"Air was removed for {hours:f} h, where at least {least} h is needed."
        sheet.deviation("deairing-too-short", clause, "deairing_time", message, "Deair for longer.")
    else:
        sheet.passed(clause, f"Deaired for at least {least} h")


def check_same_balance(row: Row, clause: str) -> None:
    used = row.sheet.text("balance")
    calibrated_on = row.text("calibration_balance")
    if used and calibrated_on and used != calibrated_on:
        flask = row.text("pycnometer") or "The flask"
        message = f"{flask} was calibrated on {calibrated_on}, and weighed on {used}."
        row.sheet.deviation("different-balance", clause, "balance", message, "Use the same balance.")
