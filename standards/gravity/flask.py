"""What D854 and SOP 75 share: the water pycnometer, and the average with the gravel."""

from dataclasses import dataclass
from decimal import Decimal

from standards.calibrations.balance import Weighs
from standards.calibrations.pycnometer import Holds, nominal_size
from standards.declaration import Choice, EquipmentLink, Number, Text
from standards.rounding import HUNDREDTH, plain, within
from standards.sheet import Row, Sheet
from standards.water import Water

LIGHTEST, HEAVIEST = Decimal("1.2"), Decimal(5)
DEAIRING_HOURS = {"heat": 2, "vacuum": 2, "both": 1}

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
    Number("pycnometer_mass", "Calibrated mass", "g", "10", "1000"),
    Number("pycnometer_volume", "Calibrated volume", "mL", "25", "2500"),
    Text("calibration_balance", "Calibrated on balance", printed=False),
)
FLASK_SUPPLIES = {"pycnometer_mass": "mass", "pycnometer_volume": "volume", "calibration_balance": "balance"}


def flask_link(least: int, clause: str, **more: str) -> EquipmentLink:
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
    """D854 5.2: a capacity of 500 g for 250 mL flasks, and of 1000 g for 500 mL ones."""

    volumes: str

    def needed_capacity(self, sheet: Sheet) -> Decimal:
        sizes = (Decimal(2 * min(nominal_size(volume), 500)) for volume in sheet.numbers_at(self.volumes))
        return max(super().needed_capacity(sheet), *sizes, Decimal(500))


def by_volume(row: Row, water: Water) -> tuple[Decimal, str] | None:
    """Mpw = Mp + Vp ρw, in g (D854 Eq 2), with its formula."""
    mass, volume = row.number("pycnometer_mass"), row.number("pycnometer_volume")
    if mass is None or volume is None:
        return None
    return mass + volume * water.density, f"{plain(mass)} + {plain(volume)} × {water.density}"


def gravity_at_20(
    row: Row, full_name: str, solids: Decimal, with_water: Decimal, water: Water, clause: str
) -> Decimal | None:
    """G = K Ms / (Mpw − (Mpws − Ms)) (D854 Eq 3 and 4)."""
    full = row.number(full_name)
    if full is None:
        return None
    displaced = with_water - (full - solids)
    if displaced <= 0 or not within(solids / displaced, LIGHTEST, HEAVIEST):
        gives = f"a specific gravity of {HUNDREDTH(solids / displaced)}" if displaced > 0 else "solids with no volume"
        message = f"{row.label or 'This'} gives {gives}, which no soil has. Check the masses and the flask."
        row.sheet.error("implausible-result", "", row.field(full_name), message)
        return None
    at_test = solids / displaced
    formula = f"{plain(solids)} / ({plain(with_water)} − ({plain(full)} − {plain(solids)}))"
    row.put_number("specific_gravity_at_test", at_test, formula, clause)
    row.put_number("k", water.k, "From the table, at the test's temperature", "D854 Table 2")
    row.put_number("specific_gravity", water.k * at_test, f"{water.k} × {plain(at_test)}", clause)
    return water.k * at_test


def put_average(sheet: Sheet, fine: Decimal, coarse: Decimal, clause: str) -> None:
    """G = 1 / (R / (100 G₁) + P / (100 G₂)). D854 prints its Eq 5 garbled."""
    passing = sheet.number("passing_no4")
    assert passing is not None
    average = 1 / ((100 - passing) / (100 * coarse) + passing / (100 * fine))
    formula = f"1 / ({plain(100 - passing)} / (100 × {plain(coarse)}) + {plain(passing)} / (100 × {plain(fine)}))"
    sheet.put_number("average_specific_gravity", average, formula, clause)


def note_missing_gravel(sheet: Sheet, field: str, clause: str) -> None:
    if (passing := sheet.number("passing_no4")) is not None and passing < 100:
        message = f"{100 - passing:f} % is retained on No. 4 and was not tested, so the result is for the fines only."
        sheet.note("gravel-not-tested", clause, field, message)


def check_deairing(sheet: Sheet, clause: str) -> None:
    least, hours = DEAIRING_HOURS.get(sheet.text("deairing")), sheet.number("deairing_time")
    if least is None or hours is None:
        return
    if hours < least:
        message = f"Air was removed for {hours:f} h, and this way needs {least} h. Deair for longer."
        sheet.deviation("deairing-too-short", clause, "deairing_time", message)
    else:
        sheet.passed(clause, f"Deaired for at least {least} h")


def check_same_balance(row: Row, clause: str) -> None:
    used, calibrated_on = row.sheet.text("balance"), row.text("calibration_balance")
    if used and calibrated_on and used != calibrated_on:
        flask = row.text("pycnometer") or "The flask"
        message = f"{flask} was calibrated on {calibrated_on}, and weighed on {used}. Use the same balance."
        row.sheet.deviation("different-balance", clause, "balance", message)
