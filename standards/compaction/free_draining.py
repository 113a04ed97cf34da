"""What to do when a clean sand or gravel gives no peak (D698 1.5). The limits on its curve are our own."""

from decimal import Decimal

from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.fits import Point
from standards.sheet import Sheet

FREE_DRAINING = ("GW", "GP", "SW", "SP")
MAY_DRAIN = ("", "GW-GM", "GP-GM", "SW-SM", "SP-SM")  # the curve decides for these, and for a soil of no named group
LEAST_POINTS = 4
LEAST_SPAN = Decimal(5)  # % of water from the driest point to the wettest
LIGHTEST_SAND = Decimal(90)  # lbf/ft³, dry
MOST_SATURATION = Decimal(80)  # %, at the wettest point
SANDS_GRAVITY = Decimal("2.65")  # where the sheet has none
# A clay's curve is steeper than a sand's, or else begins wetter. Slopes are in lbf/ft³ for each 1 % of water.
FLAT_SLOPE = Decimal("0.35")
FLAT_FROM = Decimal(9)  # % of water at the driest point, at most
RISING_SLOPE = Decimal("0.65")
RISING_FROM = Decimal(6)  # % of water at the driest point, at most


def is_said_to_drain(sheet: Sheet) -> bool:
    if "free_draining" not in sheet.method.entries:
        return False
    return sheet.flag("free_draining") or sheet.text("classification") in FREE_DRAINING


def has_sands_curve(sheet: Sheet, edition: Edition, points: list[Point]) -> bool:
    """Whether water does little for the soil, although its voids are far from full. `points` run from dry to wet."""
    if "free_draining" not in sheet.method.entries or len(points) < LEAST_POINTS:
        return False
    if sheet.text("classification") not in MAY_DRAIN and not is_said_to_drain(sheet):
        return False
    driest = points[0].water_content
    wettest = points[-1].water_content
    weights = [edition.in_pounds(point.density) for point in points]
    if wettest - driest < LEAST_SPAN or min(weights) < LIGHTEST_SAND:
        return False
    saturated = equations.saturated_water_content(weights[-1], sheet.number("specific_gravity") or SANDS_GRAVITY)
    if saturated <= 0 or equations.degree_of_saturation(wettest, saturated) >= MOST_SATURATION:
        return False
    slope = (max(weights) - min(weights)) / (wettest - driest)
    return (slope <= FLAT_SLOPE and driest <= FLAT_FROM) or (slope <= RISING_SLOPE and driest <= RISING_FROM)


def way_forward(sheet: Sheet, edition: Edition, points: list[Point], side: str) -> str:
    """Say how to go on with a curve that is highest on its "dry" or "wet" `side`. Other soils get no words here."""
    if is_said_to_drain(sheet):
        why = "This soil drains freely."
    elif has_sands_curve(sheet, edition, points):
        why = "The curve is nearly flat and far from saturation, like that of a free-draining sand or gravel."
    else:
        return ""
    sentences = [
        why,
        "D698 1.5 warns that such a soil may have no clear maximum, "
        "and that the vibrating table of ASTM D4253 can give a higher one.",
    ]
    if side == "wet":
        sentences.append("Compact a wetter specimen if the soil will hold more water.")
    else:
        sentences.append("It may be densest when dry or when nearly saturated, so try both.")
    if not edition.goes_by_soil_group:
        sentences.append("By AASHTO, one point wet of optimum is enough for a soil that drains freely.")
    sentences.append(
        "If there is still no peak, set it by hand at the densest point and give the reason, "
        "or ask the engineer whether to test by D4253."
    )
    return " ".join(sentences)
