"""The 100 % saturation curve (D698 11.2 and 11.5)."""

from decimal import Decimal

from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.fits import Point
from standards.compaction.peak import Fitted
from standards.compaction.specimens import Specimen, named
from standards.rounding import plain, settled
from standards.sheet import Sheet

WATER = equations.WATER_UNIT_WEIGHT
saturated_water_content = equations.saturated_water_content


def saturated_density(water_content: Decimal, specific_gravity: Decimal, edition: Edition) -> Decimal:
    """The dry density in Mg/m³ at which this water content, in %, fills the voids."""
    return equations.saturated_unit_weight(water_content, specific_gravity) / edition.unit_weight_factor.inch_pound


def check_saturation(sheet: Sheet, edition: Edition, specimens: list[Specimen], fitted: Fitted) -> None:
    """Neither a point nor the peak can hold more water than its voids have room for."""
    gravity = sheet.number("specific_gravity")
    if gravity is None:
        return
    for specimen in specimens:
        _put_saturation(specimen, edition, gravity)
    beyond = [specimen.row for specimen in fitted.used if _is_beyond(specimen.point, edition, gravity)]
    if len(beyond) > 1:
        _raise_beyond(sheet, f"{named(beyond)} lie")
    elif beyond:
        _raise_beyond(sheet, f"{named(beyond)} lies")
    elif fitted.peak and _is_beyond(fitted.peak, edition, gravity):
        _raise_beyond(sheet, "The peak lies")
    elif fitted.peak:
        sheet.passed("D698 11.2", "No point beyond saturation")


def _put_saturation(specimen: Specimen, edition: Edition, gravity: Decimal) -> None:
    water = specimen.point.water_content
    weight = edition.in_pounds(specimen.point.density)
    saturated = equations.saturated_water_content(weight, gravity)
    if saturated > 0:
        formula = f"{plain(water)} × {plain(weight)} × {gravity} / ({WATER} × {gravity} − {plain(weight)})"
        specimen.row.put_number("saturation", equations.degree_of_saturation(water, saturated), formula, "D698 11.5")


def _is_beyond(point: Point, edition: Edition, gravity: Decimal) -> bool:
    saturated = equations.saturated_water_content(edition.in_pounds(point.density), gravity)
    return settled(point.water_content) > settled(saturated)


def _raise_beyond(sheet: Sheet, what_lies: str) -> None:
    message = f"{what_lies} beyond 100 % saturation, which no soil can."
    advice = "Check the specific gravity, the mold's mass and the points' masses."
    sheet.deviation("beyond-saturation", "D698 11.2", "specific_gravity", message, advice)
