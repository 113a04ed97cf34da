"""How much of the sample each sieve retains: as typed, or from the masses of its two fractions.

D698-00a defines the oversize fraction (3.2.1) and gives no equation for it. That of later editions is second-hand.
"""

from decimal import Decimal
from typing import NamedTuple

from standards.compaction import equations
from standards.compaction.edition import SIEVES, Sieve
from standards.declaration import Number
from standards.replicates import places_in
from standards.rounding import TENTH, beyond, plain, settled
from standards.sheet import Sheet
from standards.units import Quantity

LEAST_LEEWAY = Decimal("0.1")  # % by which a typed share may differ, since hand work rounds along the way

OVERSIZE_MASS = Number(
    "oversize_wet_mass",
    "Oversize, wet",
    Quantity.MASS,
    "10",
    "500000",
    or_zero=True,
    help="All that the method's sieve retains",
)
OVERSIZE_WATER = Number("oversize_water_content", "Oversize water content", "%", "0", "50")
FINE_MASS = Number("fine_wet_mass", "Finer soil, wet", Quantity.MASS, "500", "500000", help="All that passes it")
FINE_WATER = Number("fine_water_content", "Finer soil's water content", "%", "0", "300", help="As it was weighed")
FRACTIONS = (OVERSIZE_MASS, OVERSIZE_WATER, FINE_MASS, FINE_WATER)


class Share(NamedTuple):
    """What a sieve retains, with all that is coarser, in % of the dry sample."""

    percent: Decimal
    field: str  # the box that a finding about it points at
    formula: str = ""  # where it is worked out from masses

    def __str__(self) -> str:
        return TENTH(self.percent) if self.formula else f"{self.percent:f}"

    def shown_beyond(self, limit: Decimal) -> str:
        return beyond(self.percent, limit) if self.formula else str(self)

    @property
    def leeway(self) -> Decimal:
        """How far a typed share may lie from a weighed one, for the way in which it was rounded."""
        if self.formula:
            return Decimal(0)
        return max(Decimal("0.5").scaleb(-places_in(self.percent)), LEAST_LEEWAY)

    def exceeds(self, other: "Share") -> bool:
        if self.formula or other.formula:
            return settled(self.percent - other.percent) > self.leeway + other.leeway
        return self.percent > other.percent


def is_weighed(sheet: Sheet) -> bool:
    """The oversize's water content alone does not count, since the correction uses it too."""
    return sheet.given(OVERSIZE_MASS.name, FINE_MASS.name, FINE_WATER.name)


def typed_shares(sheet: Sheet) -> dict[Sieve, Share]:
    """Give the percentages that were typed, finest sieve first."""
    shares = {}
    for sieve in SIEVES:
        if sieve.reading in sheet.method.entries and (percent := sheet.number(sieve.reading)) is not None:
            shares[sieve] = Share(percent, sieve.reading)
    return shares


def shares_of(sheet: Sheet, split_on: Sieve) -> dict[Sieve, Share]:
    """Give every share that is known, finest sieve first. The masses give that of the sieve that parted them."""
    shares = typed_shares(sheet)
    if weighed := _weighed_share(sheet):
        shares[split_on] = weighed
    return {sieve: shares[sieve] for sieve in SIEVES if sieve in shares}


def _weighed_share(sheet: Sheet) -> Share | None:
    if not is_weighed(sheet):
        return None
    coarse, coarse_water, fine, fine_water = (sheet.number(reading.name) for reading in FRACTIONS)
    if coarse == 0:
        return Share(Decimal(0), OVERSIZE_MASS.name, "Nothing was retained")
    if coarse is None or coarse_water is None or fine is None or fine_water is None:
        return None
    percent = equations.oversize_fraction(
        oversize=equations.dry_mass(coarse, coarse_water), finer=equations.dry_mass(fine, fine_water)
    )
    dry_coarse = f"{plain(coarse)} / (1 + {plain(coarse_water)} / 100)"
    dry_fine = f"{plain(fine)} / (1 + {plain(fine_water)} / 100)"
    return Share(percent, OVERSIZE_MASS.name, f"100 × {dry_coarse} / ({dry_coarse} + {dry_fine})")


def weigh_fractions(sheet: Sheet, split_on: Sieve) -> None:
    """Show the share that the masses give, and compare it with a typed one. That serves until they are complete."""
    weighed = _weighed_share(sheet)
    typed = typed_shares(sheet).get(split_on)
    if weighed is None:
        if not sheet.given(split_on.reading):
            for reading in FRACTIONS:
                sheet.needed_for_result(reading.name)
        return
    sheet.put_number("oversize_fraction", weighed.percent, weighed.formula, "3.2.1")
    if typed and (typed.exceeds(weighed) or weighed.exceeds(typed)):
        message = f"{typed} % is given as retained on {split_on.name}, and the fractions' masses give {weighed} %."
        advice = "Check the masses and their water contents, or clear the percentage."
        sheet.error("conflicting-readings", "", split_on.reading, message, advice)
    else:
        sheet.passed("3.2.1", f"The fractions' masses give {weighed} % retained on {split_on.name}")
