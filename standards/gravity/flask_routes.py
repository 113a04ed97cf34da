"""SOP 75's three ways to the mass of the flask full of water at the test's temperature."""

from decimal import Decimal
from statistics import mean

from standards.calibrations.pycnometer import AIR, GLASS_EXPANSION, expanded_water
from standards.gravity.flask import by_volume
from standards.rounding import from_float, plain
from standards.sheet import Sheet
from standards.water import Water, water_at

ROUTES = {"volume": "By volume", "expansion": "With expansion", "curve": "From the curve"}
LEAST_POINTS = 4


def flask_and_water(sheet: Sheet, water: Water | None) -> tuple[Decimal, str] | None:
    """In g, with its formula."""
    route, temperature = sheet.text("flask_route"), sheet.number("temperature")
    if route == "curve":
        points = _calibration_points(sheet) if sheet.needed_for_result("flask_calibration") else []
        return _by_curve(sheet, points, temperature) if points and temperature is not None else None
    sheet.needed_for_result("pycnometer_mass")
    if route == "volume" or not sheet.given("expansion_volume", "flask_calibration"):
        sheet.needed_for_result("pycnometer_volume")
    if water is None or temperature is None:
        return None
    return by_volume(sheet, water) if route == "volume" else _with_expansion(sheet, water, temperature)


def _calibration_points(sheet: Sheet) -> list[tuple[Decimal, Decimal]]:
    pairs = [
        (row.needed_number("temperature"), row.needed_number("flask_and_water"))
        for row in sheet.rows("flask_calibration")
    ]
    points = [(temperature, mass) for temperature, mass in pairs if temperature is not None and mass is not None]
    return points if len(points) == len(pairs) else []


def _with_expansion(sheet: Sheet, water: Water, temperature: Decimal) -> tuple[Decimal, str] | None:
    """Wp + Vp (1 + ε ΔT)(ρw − ρair). Vp must come from this same formula: D854's has no air term."""
    mass, volume = sheet.number("pycnometer_mass"), sheet.number("expansion_volume")
    if mass is None:
        return None
    if volume is None and (points := _calibration_points(sheet)):
        volume = mean((full - mass) / expanded_water(at, water_at(at).density) for at, full in points)
    if volume is None and (plain_volume := sheet.number("pycnometer_volume")) is not None:
        at_20 = water_at(Decimal(20)).density
        volume = plain_volume * at_20 / expanded_water(Decimal(20), at_20)
        sheet.remark("Flask volume", "D854's volume, taken at 20 °C and converted for the air term")
    if volume is None:
        return None
    glass = f"(1 + {GLASS_EXPANSION} × ({plain(temperature)} − 20))"
    formula = f"{plain(mass)} + {plain(volume)} × {glass} × ({water.density} − {AIR})"
    return mass + volume * expanded_water(temperature, water.density), formula


def cubic_through(points: list[tuple[Decimal, Decimal]], temperature: Decimal) -> Decimal:
    """By least squares. Measured from the temperature wanted, the constant term is the answer."""
    import numpy

    x, y = [float(at - temperature) for at, _ in points], [float(mass) for _, mass in points]
    return from_float(float(numpy.polyfit(x, y, 3)[-1]))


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
