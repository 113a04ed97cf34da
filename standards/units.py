"""The units that a worksheet is typed and reported in."""

from decimal import Context, Decimal
from enum import StrEnum
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

PI = Decimal("3.141592653589793238462643383")
POUND = Decimal("453.59237")  # g
INCH = Decimal("25.4")  # mm
CUBIC_FOOT = Decimal("28316.846592")  # cm³
POUND_FORCE = Decimal("4.4482216152605")  # N


class Quantity(StrEnum):
    """What a reading measures, when its unit is the worksheet's choice. The value names the key in `units`."""

    MASS = "mass"
    LENGTH = "length"
    FORCE = "force"
    VOLUME = "volume"
    DENSITY = "density"
    UNIT_WEIGHT = "report"


class Unit(NamedTuple):
    symbol: str
    size: Decimal

    def written(self, in_base_unit: str) -> str:
        """Give a calibration's value in this unit, to four significant digits."""
        return f"{Context(prec=4).divide(Decimal(in_base_unit), self.size):f}"


# The first of each is the base unit, in which ranges are declared and methods compute.
UNITS: dict[Quantity, dict[str, Unit]] = {
    Quantity.MASS: {"g": Unit("g", Decimal(1)), "kg": Unit("kg", Decimal(1000)), "lb": Unit("lb", POUND)},
    Quantity.LENGTH: {"mm": Unit("mm", Decimal(1)), "in": Unit("in.", INCH)},
    Quantity.FORCE: {"N": Unit("N", Decimal(1)), "kN": Unit("kN", Decimal(1000)), "lbf": Unit("lbf", POUND_FORCE)},
    Quantity.VOLUME: {"cm3": Unit("cm³", Decimal(1)), "ft3": Unit("ft³", CUBIC_FOOT)},
    Quantity.DENSITY: {
        "Mg/m3": Unit("Mg/m³", Decimal(1)),
        "kg/m3": Unit("kg/m³", Decimal("0.001")),
        "lb/ft3": Unit("lb/ft³", POUND / CUBIC_FOOT),
    },
    Quantity.UNIT_WEIGHT: {
        "inch-pound": Unit("lbf/ft³", Decimal(1)),
        "si": Unit("kN/m³", CUBIC_FOOT / 1000 / POUND_FORCE),
    },
}

_SYSTEMS = {"inch-pound": "Inch-pound", "si": "SI"}


def unit_names(quantity: Quantity) -> dict[str, str]:
    """What people call each choice, by the key that is stored."""
    return {key: _SYSTEMS.get(key, unit.symbol) for key, unit in UNITS[quantity].items()}


class Units(BaseModel):
    """`mass` is for molds and specimens. Tins, flasks and aggregate are always in grams."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    report: Literal["inch-pound", "si"] = "inch-pound"
    mass: Literal["g", "kg", "lb"] = "g"
    length: Literal["mm", "in"] = "mm"
    force: Literal["N", "kN", "lbf"] = "N"
    volume: Literal["cm3", "ft3"] = "cm3"
    density: Literal["Mg/m3", "kg/m3", "lb/ft3"] = "Mg/m3"

    def of(self, quantity: Quantity) -> Unit:
        return UNITS[quantity][getattr(self, quantity.value)]


BASE_UNITS = Units()
