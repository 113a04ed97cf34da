"""Slips in the readings that all of a compaction test's points share. Every limit here is our own."""

from decimal import Decimal

from standards.compaction import equations
from standards.compaction.edition import Edition
from standards.compaction.peak import Fitted
from standards.compaction.readings import MOLD_MASS
from standards.rounding import WHOLE, plain, within
from standards.sheet import Row, Sheet
from standards.slips import likeliest_meant
from standards.units import Quantity

FINE_SOILS = ("ML", "CL", "CL-ML", "OL", "MH", "CH", "OH")
ORGANIC_SOILS = ("OL", "OH", "PT")
LEAST_WET_SATURATION = Decimal(80)  # %, that a fine soil reaches wet of optimum
FINE_SOILS_OPTIMUM = Decimal(15)  # %, from which a soil of no named group is taken to be fine
WELL_WET = Decimal("1.5")  # % of water past the optimum, by which a point should have reached it
# Specific gravities. Soil's is of the solids, and stone's is on the bulk oven-dry basis.
USUAL_GRAVITY = Decimal("2.68")
LIGHTEST_SOIL = Decimal("2.3")
HEAVIEST_SOIL = Decimal("3.3")
LIGHTEST_STONE = Decimal("1.9")
HEAVIEST_STONE = Decimal("3.3")
WETTEST_STONE = Decimal(15)  # %
MOST_CEMENT = Decimal(20)  # % of the dry soil
RECEIVED_TIMES_OPTIMUM = 4  # soil this much wetter than its optimum is a slurry
MOLD_MASS_DRIFT = Decimal("0.01")  # g for each cm³ of the mold, which moves every point by about 0.5 lbf/ft³


def doubt_specific_gravity(sheet: Sheet) -> None:
    lightest = Decimal(0) if sheet.text("classification") in ORGANIC_SOILS else LIGHTEST_SOIL
    gravity = sheet.number("specific_gravity")
    if (
        gravity is not None
        and "specific_gravity" not in sheet.supplied
        and not within(gravity, lightest, HEAVIEST_SOIL)
    ):
        why = f"A specific gravity of {gravity:f} is unlikely for soil.{_would_fit(gravity)}"
        sheet.suspect("specific_gravity", why)


def _would_fit(gravity: Decimal) -> str:
    def misfit(meant: Decimal) -> Decimal | None:
        apart = abs(meant - USUAL_GRAVITY)
        return apart if apart <= Decimal("0.25") else None

    meant = likeliest_meant(gravity, misfit)
    return f" {meant:f} would be usual." if meant else ""


def doubt_oversize(sheet: Sheet, fitted: Fitted) -> None:
    """Stone is denser than the fill that is compacted around it, and holds less water."""
    gravity = sheet.number("oversize_specific_gravity")
    if gravity is not None:
        densest = max((specimen.point.density for specimen in fitted.used), default=Decimal(0))
        why = ""
        if gravity * equations.WATER_DENSITY < densest:
            why = f"With a specific gravity of {gravity:f}, the oversize is lighter than the compacted soil."
        elif not within(gravity, LIGHTEST_STONE, HEAVIEST_STONE):
            why = f"A specific gravity of {gravity:f} is unlikely for stone."
        if why:
            sheet.suspect("oversize_specific_gravity", why + _would_fit(gravity))
    water = sheet.number("oversize_water_content")
    if water is not None and water > WETTEST_STONE:
        sheet.suspect("oversize_water_content", f"Few stones hold {water:f} % of water.")


def doubt_water_as_received(sheet: Sheet, fitted: Fitted) -> None:
    received = sheet.number("as_received_water_content")
    if received is not None and fitted.peak and received > RECEIVED_TIMES_OPTIMUM * fitted.peak.water_content:
        why = f"{received:f} % of water as received is over {RECEIVED_TIMES_OPTIMUM} times the optimum."
        sheet.suspect("as_received_water_content", why)


def doubt_cement(sheet: Sheet) -> None:
    cement = sheet.number("cement_content")
    if cement is not None and cement > MOST_CEMENT:
        sheet.suspect("cement_content", f"Soil-cement seldom has as much as {cement:f} % of cement.")


def _is_fine(sheet: Sheet, optimum: Decimal) -> bool:
    if group := sheet.text("classification"):
        return group in FINE_SOILS
    return optimum >= FINE_SOILS_OPTIMUM


def note_low_saturation(sheet: Sheet, edition: Edition, fitted: Fitted) -> None:
    """Wet of optimum, a fine soil has nearly all its air driven out. If it seems not to, every point may be too low."""
    gravity = sheet.number("specific_gravity")
    if gravity is None or fitted.peak is None or sheet.answer.suspects:
        return
    if not _is_fine(sheet, fitted.peak.water_content):
        return
    wet_side = [each.point for each in fitted.used if each.point.water_content > fitted.peak.water_content]
    if not any(point.water_content >= fitted.peak.water_content + WELL_WET for point in wet_side):
        return
    saturated = [equations.saturated_water_content(edition.in_pounds(point.density), gravity) for point in wet_side]
    if min(saturated) <= 0:
        return
    water_contents = (point.water_content for point in wet_side)
    highest = Decimal(WHOLE(max(map(equations.degree_of_saturation, water_contents, saturated))))
    if highest < LEAST_WET_SATURATION:
        statement = f"Wet of optimum the soil reaches only {highest} % saturation, which is low for a fine soil."
        field = MOLD_MASS.name if sheet.given(MOLD_MASS.name) else "specific_gravity"
        sheet.note("low-saturation", "", field, statement, "Check the mold's mass and the specific gravity.")


def doubt_mold_mass(row: Row, before: Decimal, label: str) -> None:
    """Compare the mass of a sheet's mold, or of a point's, with what it was in g on the sheet known as `label`."""
    mass = row.number(MOLD_MASS.name)
    volume = row.number("mold_volume")
    if mass and volume and abs(mass - before) > MOLD_MASS_DRIFT * volume:
        unit = row.sheet.units.of(Quantity.MASS)
        why = (
            f"{row.text('mold')} weighed {plain(before / unit.size, 5)} {unit.symbol} in {label}, its last signed "
            f"test, and here it is {row.as_typed(MOLD_MASS.name):f} {unit.symbol}."
        )
        if row is row.sheet:
            why += " Every point depends on this."
        row.sheet.suspect(row.field(MOLD_MASS.name), why, "Weigh the mold again.")
