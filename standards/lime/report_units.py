"""A specimen's size and load in the report's units, for a sheet whose instruments read in the other system."""

from decimal import Decimal

from standards.declaration import BySystem, Output
from standards.rounding import Digits, plain
from standards.sheet import Row, Sheet
from standards.units import INCH, POUND_FORCE, Quantity, Units

LENGTH_UNIT = BySystem(inch_pound="in.", si="mm")
FORCE_UNIT = BySystem(inch_pound="lbf", si="N")
MM_IN_LENGTH_UNIT = BySystem(inch_pound=INCH, si=Decimal(1))
NEWTONS_IN_FORCE_UNIT = BySystem(inch_pound=POUND_FORCE, si=Decimal(1))

CONVERTED_SIZE = (
    Output("converted_diameter", "Diameter as tested", LENGTH_UNIT, Digits(4), only_if_any=True),
    Output("converted_height", "Height as tested", LENGTH_UNIT, Digits(4), only_if_any=True),
)
CONVERTED_LOAD = Output("converted_load", "Load at failure", FORCE_UNIT, Digits(4), only_if_any=True)


def _converts_length(units: Units) -> bool:
    return (units.length == "in") == (units.report == "si")


def _converts_force(units: Units) -> bool:
    return (units.force == "lbf") == (units.report == "si")


def put_size(row: Row, diameter: Decimal, height: Decimal) -> None:
    """The diameter and the height are in mm."""
    units = row.sheet.units
    if _converts_length(units):
        size = MM_IN_LENGTH_UNIT.of(units)
        row.put_number("converted_diameter", diameter / size, f"{plain(diameter)} / {size}", "15.1.6")
        row.put_number("converted_height", height / size, f"{plain(height)} / {size}", "15.1.6")


def put_load(row: Row, load: Decimal) -> None:
    """The load is in N."""
    units = row.sheet.units
    if _converts_force(units):
        size = NEWTONS_IN_FORCE_UNIT.of(units)
        row.put_number("converted_load", load / size, f"{plain(load)} / {plain(size)}", "15.1.10")


def state_units(sheet: Sheet) -> None:
    units = sheet.units
    taken = []
    if _converts_length(units):
        taken.append(f"lengths were read in {units.of(Quantity.LENGTH).symbol} (1 in. = 25.4 mm)")
    if _converts_force(units):
        taken.append(f"loads were read in {units.of(Quantity.FORCE).symbol} (1 lbf = 4.448 N)")
    if taken:
        system = "SI" if units.report == "si" else "inch-pound"
        sheet.remark("Units", f"Results are in {system} units. The {' and the '.join(taken)}.")
