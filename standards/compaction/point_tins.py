"""A point's water content, from its one tin or as the mean of two (D698 10.4.9 and 11.3, D558 7.2.7 and 9.2)."""

from decimal import Decimal
from statistics import mean

from standards.compaction.readings import SECOND_TIN
from standards.declaration import Tin
from standards.rounding import mean_formula
from standards.sheet import Row
from standards.water_content.constant_mass import check_constant_mass
from standards.water_content.tins import TIN, given_or_weighed, weigh_tin

TINS = (TIN, SECOND_TIN)
ANY_MASS = tuple(name for tin in TINS for name in (tin.tare, tin.wet, tin.dry))
_WITH_SOIL = {tin.name: (tin.wet, tin.dry, tin.earlier_dry) for tin in TINS}


def holds_soil(row: Row, tin: Tin) -> bool:
    """A number or a tare alone does not put a tin to use, since tins are weighed beforehand."""
    return row.given(*_WITH_SOIL[tin.name])


def water_content(row: Row, clause: str) -> Decimal | None:
    """Give the point's water content in %. Where it has two tins, each is shown too."""
    if not holds_soil(row, SECOND_TIN):
        return given_or_weighed(row, clause=clause)
    if row.given("water_content") or not holds_soil(row, TIN):
        return given_or_weighed(row, clause=clause, prefix=SECOND_TIN.prefix)
    first = weigh_tin(row, "first_water_content", clause)
    second = weigh_tin(row, "second_water_content", clause, prefix=SECOND_TIN.prefix)
    if first is None or second is None:
        return None
    both = [first, second]
    row.put_number("water_content", mean(both), mean_formula(both), clause)
    return mean(both)


def check_drying(rows: list[Row]) -> None:
    check_constant_mass(rows)
    check_constant_mass(rows, SECOND_TIN, which=" (second tin)")
