"""What soil and stone are likely to give. Every limit here is our own, and beyond it there is only a note."""

from decimal import Decimal
from typing import NamedTuple

from standards.rounding import within
from standards.sheet import Sheet


class Likely(NamedTuple):
    low: Decimal
    usual: Decimal
    high: Decimal

    def holds(self, value: Decimal) -> bool:
        return within(value, self.low, self.high)

    def fit(self, value: Decimal | None) -> float:
        """Give 1 for the usual value, less towards either limit, and 0 beyond them."""
        if value is None or not self.holds(value):
            return 0
        reach = self.high - self.usual
        if value < self.usual:
            reach = self.usual - self.low
        return 1 / (1 + float(SPREADS * (value - self.usual) / reach) ** 2)

    def widened(self, by: Decimal) -> "Likely":
        return Likely(self.low - by, self.usual, self.high + by)


SPREADS = 4  # between the usual value and a limit
SOIL = Likely(low=Decimal("2.45"), usual=Decimal("2.69"), high=Decimal("2.95"))
LIGHTEST_ORGANIC = {"OL": Decimal("1.9"), "OH": Decimal("1.9"), "PT": Decimal("1.2")}
HEAVIEST_TROPICAL = Decimal("3.4")
STONE = Likely(low=Decimal("2.40"), usual=Decimal("2.70"), high=Decimal("3.10"))  # apparent specific gravity
ABSORPTION = Likely(low=Decimal("0.05"), usual=Decimal("1.2"), high=Decimal(6))  # %
# Rows that agree vouch for each other, so their limits are wider by these.
VOUCHED_GRAVITY = Decimal("0.2")
VOUCHED_ABSORPTION = Decimal(4)  # %
GRAVEL_FROM_FINES = Decimal("0.25")  # between the gravel's apparent specific gravity and that of its fines

ODD_SOILS = "Organic soil can be lighter than most, and soil with iron ore heavier."
ODD_STONES = "Slag, lightweight aggregate, crushed concrete and ore can be unlike most stone."
ODD_GRAVEL = "Gravel from another rock than its fines can differ so."


def soil_on(sheet: Sheet, is_tropical: bool = False) -> Likely:
    """Give the specific gravities that are likely for the sheet's soil group."""
    likely = SOIL._replace(low=LIGHTEST_ORGANIC.get(sheet.text("classification"), SOIL.low))
    if is_tropical:
        return likely._replace(high=HEAVIEST_TROPICAL)
    return likely


def is_unlike_fines(sheet: Sheet, gravel: Decimal, fines: Decimal) -> bool:
    """Organic fines are lighter than any gravel, so they are not compared."""
    return sheet.text("classification") not in LIGHTEST_ORGANIC and abs(gravel - fines) > GRAVEL_FROM_FINES


def doubt_share_passing(sheet: Sheet) -> None:
    """Call this when both the gravel and the fines were tested."""
    passing = sheet.number("passing_no4")
    if passing in (0, 100):
        why = f"With {passing:f} % passing No. 4, one of the two parts that were tested counts for nothing."
        sheet.suspect("passing_no4", why)
