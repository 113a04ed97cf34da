"""The 100 % saturation curve (D698 11.2 and 11.5)."""

from decimal import Decimal

from standards.compaction.edition import Edition
from standards.compaction.fits import Point
from standards.compaction.peak import Fitted
from standards.compaction.specimens import Specimen, named
from standards.rounding import plain, settled
from standards.sheet import Sheet

WATER = Decimal("62.32")  # lbf/ft³ at 20 °C


def saturated_water_content(unit_weight: Decimal, specific_gravity: Decimal) -> Decimal:
    """wsat = 100 (γw Gs − γd) / (γd Gs), in %, with γd in lbf/ft³ (Eq 5)."""
    return 100 * (WATER * specific_gravity - unit_weight) / (unit_weight * specific_gravity)


def saturated_density(water_content: Decimal, specific_gravity: Decimal, edition: Edition) -> Decimal:
    """Eq 5 solved for the dry density, in Mg/m³."""
    return WATER * specific_gravity / (1 + water_content * specific_gravity / 100) / edition.in_pounds(Decimal(1))


def check_saturation(sheet: Sheet, edition: Edition, specimens: list[Specimen], fitted: Fitted) -> None:
    gravity = sheet.number("specific_gravity")
    if gravity is None:
        return

    def is_beyond(point: Point) -> bool:
        return settled(point.water_content) > settled(
            saturated_water_content(edition.in_pounds(point.density), gravity)
        )

    for specimen in specimens:
        water, weight = specimen.point.water_content, edition.in_pounds(specimen.point.density)
        if (full := saturated_water_content(weight, gravity)) > 0:
            formula = f"{plain(water)} × {plain(weight)} × {gravity} / ({WATER} × {gravity} − {plain(weight)})"
            specimen.row.put_number("saturation", 100 * water / full, formula, "D698 11.5")
    beyond = [specimen.row for specimen in fitted.used if is_beyond(specimen.point)]
    if beyond or (fitted.peak and is_beyond(fitted.peak)):
        what = f"{named(beyond)} {'lie' if len(beyond) > 1 else 'lies'}" if beyond else "The peak lies"
        message = f"{what} beyond 100 % saturation, which no soil can. Check the specific gravity and the masses."
        sheet.deviation("beyond-saturation", "D698 11.2", "specific_gravity", message)
    elif fitted.peak:
        sheet.passed("D698 11.2", "No point beyond saturation")
