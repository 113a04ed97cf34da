"""The balance for tins, by D2216: it serves when it gives the moist soil to four significant digits.

That limit is second-hand, so a coarser balance is a deviation and never stops a test.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from standards.calibrations.balance import Weighs
from standards.faults import Departure
from standards.sheet import Sheet
from standards.water_content.tins import moist_mass

DIGITS = 4  # significant, of the moist soil


def coarsest_readability(mass: Decimal) -> Decimal:
    """Give the readability in g that shows a mass in g to four significant digits."""
    return Decimal(1).scaleb(mass.adjusted() - DIGITS + 1)


@dataclass(frozen=True)
class WeighsTins:
    """A balance for the tins in a `table`, whose rows have `tare` and `tare_and_wet`. It must carry the heaviest."""

    table: str
    prefixes: tuple[str, ...] = ("",)  # of the names of each tin's masses, where a row has several tins

    def __str__(self) -> str:
        return "Gives the moist soil to four significant digits, and carries the heaviest mass weighed"

    @property
    def masses(self) -> tuple[str, ...]:
        return tuple(f"{self.table}.{prefix}tare_and_wet" for prefix in self.prefixes)

    def faults(self, measured: Mapping[str, str], sheet: Sheet) -> list[str]:
        # Any readability passes here, so only the capacity can rule the balance out.
        faults = Weighs(readability=measured["readability"], masses=self.masses).faults(measured, sheet)
        lightest = self._lightest_soil(sheet)
        if lightest is None:
            return faults
        needed = coarsest_readability(lightest)
        if Decimal(measured["readability"]) > needed:
            sentence = (
                f"it reads to {measured['readability']} g, "
                f"where four significant digits of {lightest:f} g of moist soil need {needed:f} g"
            )
            faults.append(Departure("balance-too-coarse", sentence))
        return faults

    def _lightest_soil(self, sheet: Sheet) -> Decimal | None:
        rows = [row for row in sheet.rows(self.table) if not row.is_left_out]
        masses = [moist_mass(row, prefix) for row in rows for prefix in self.prefixes]
        return min((mass for mass in masses if mass is not None and mass > 0), default=None)
