"""The equations of ASTM D2216. We do not hold its text, so they have no numbers here."""

from decimal import Decimal


def water_content(tare: Decimal, tare_and_wet: Decimal, tare_and_dry: Decimal) -> Decimal:
    """D2216: w = 100 (wet − dry) / (dry − tare), in % of the dry soil.

    tare: the empty tin, in g.
    tare_and_wet: the tin with its soil before drying, in g.
    tare_and_dry: the tin with its soil after drying, in g.
    """
    return 100 * (tare_and_wet - tare_and_dry) / (tare_and_dry - tare)


def further_loss(tare: Decimal, earlier: Decimal, tare_and_dry: Decimal) -> Decimal:
    """Give the mass that further drying took off, in % of the dry soil.

    tare: the empty tin, in g.
    earlier: the tin with its soil before the further drying, in g.
    tare_and_dry: the tin with its soil after it, in g.
    """
    return 100 * (earlier - tare_and_dry) / (tare_and_dry - tare)
