"""SOP 75's three ways to the mass of the flask full of water at the test's temperature."""

from decimal import Decimal
from statistics import mean

from standards.calibrations.equations import (
    AIR,
    GLASS_EXPANSION,
    GLASS_TEMPERATURE,
    expanded_water,
    flask_volume_with_expansion,
)
from standards.gravity import equations
from standards.gravity.flask import by_volume
from standards.rounding import from_float, plain
from standards.sheet import Sheet
from standards.water import Water, water_at

ROUTES = {"volume": "By volume", "expansion": "With expansion", "curve": "From the curve"}
LEAST_POINTS = 4  # different temperatures, which a cubic needs


def flask_and_water(sheet: Sheet, water: Water | None) -> tuple[Decimal, str] | None:
    """Give the mass in g by the route that the sheet names, and the formula for the trace."""
    route = sheet.text("flask_route")
    temperature = sheet.number("temperature")
    if route == "curve":
        sheet.needed_for_result("flask_calibration")
        points = _calibration_points(sheet)
        if not points or temperature is None:
            return None
        return _by_curve(sheet, points, temperature)
    sheet.needed_for_result("pycnometer_mass")
    if route == "volume" or not sheet.given("expansion_volume", "flask_calibration"):
        sheet.needed_for_result("pycnometer_volume")
    if water is None or temperature is None:
        return None
    if route == "volume":
        return by_volume(sheet, water)
    return _with_expansion(sheet, water, temperature)


def _calibration_points(sheet: Sheet) -> list[tuple[Decimal, Decimal]]:
    """Give each point's temperature in °C and mass in g, or no points if any is incomplete."""
    pairs = [
        (row.needed_number("temperature"), row.needed_number("flask_and_water"))
        for row in sheet.rows("flask_calibration")
    ]
    points = [(temperature, mass) for temperature, mass in pairs if temperature is not None and mass is not None]
    if len(points) < len(pairs):
        return []
    return points


def _with_expansion(sheet: Sheet, water: Water, temperature: Decimal) -> tuple[Decimal, str] | None:
    mass = sheet.number("pycnometer_mass")
    if mass is None:
        return None
    volume = _expansion_volume(sheet, mass)
    if volume is None:
        return None
    with_water = equations.flask_and_water_with_expansion(
        flask_mass=mass, flask_volume=volume, temperature=temperature, water_density=water.density
    )
    glass = f"(1 + {GLASS_EXPANSION} × ({plain(temperature)} − {GLASS_TEMPERATURE}))"
    return with_water, f"{plain(mass)} + {plain(volume)} × {glass} × ({water.density} − {AIR})"


def _expansion_volume(sheet: Sheet, flask_mass: Decimal) -> Decimal | None:
    """Give Vp in mL. It must come from the expansion formula itself, because D854's volume has no air term."""
    if sheet.number("expansion_volume") is not None:
        return sheet.number("expansion_volume")
    points = _calibration_points(sheet)
    if points:
        return mean(
            flask_volume_with_expansion(
                with_water=with_water,
                flask_mass=flask_mass,
                temperature=temperature,
                water_density=water_at(temperature).density,
            )
            for temperature, with_water in points
        )
    d854_volume = sheet.number("pycnometer_volume")
    if d854_volume is None:
        return None
    sheet.remark("Flask volume", "D854's volume, taken at 20 °C and converted for the air term")
    density = water_at(GLASS_TEMPERATURE).density
    return d854_volume * density / expanded_water(GLASS_TEMPERATURE, density)


def cubic_through(points: list[tuple[Decimal, Decimal]], temperature: Decimal) -> Decimal:
    """Read the mass in g at a temperature in °C from the least-squares cubic through the points."""
    import numpy

    # With temperatures measured from the one wanted, the constant term is the answer.
    offsets = [float(at - temperature) for at, _ in points]
    masses = [float(mass) for _, mass in points]
    return from_float(float(numpy.polyfit(offsets, masses, deg=3)[-1]))


def _by_curve(sheet: Sheet, points: list[tuple[Decimal, Decimal]], temperature: Decimal) -> tuple[Decimal, str] | None:
    temperatures = {at for at, _ in points}
    if len({round(at, 1) for at in temperatures}) < LEAST_POINTS:
        message = f"A cubic needs the flask at {LEAST_POINTS} different temperatures. Take another route."
        sheet.error("too-few-points-for-fit", "Appendix 1", "flask_route", message)
        return None
    if not min(temperatures) <= temperature <= max(temperatures):
        sheet.error(
            "outside-calibration-range",
            "Appendix 1",
            "temperature",
            f"The flask was calibrated from {min(temperatures):f} to {max(temperatures):f} °C, and this is "
            f"{temperature:f} °C. Bring it into that range, or take another route.",
        )
        return None
    through = ", ".join(f"({at:f}, {mass:f})" for at, mass in points)
    return cubic_through(points, temperature), f"At {temperature:f} °C on the least-squares cubic through {through}"
