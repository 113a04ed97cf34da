"""A flask's calibration curve, judged by the density of water. Every limit here is our own.

A full flask less its water is the glass, which weighs the same at any temperature.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from statistics import mean, median, stdev

from standards.calibrations.equations import GLASS_EXPANSION, GLASS_TEMPERATURE
from standards.gravity.flask import WATER_SHARE, water_if_liquid
from standards.replicates import Numbers, closeness, numbers_in, point_at, slips_in
from standards.rounding import HUNDREDTH
from standards.sheet import Row, Sheet
from standards.water import water_at

READINGS = ("temperature", "flask_and_water")
LEAST_POINTS = 3  # to tell which one is off
CLOSEST_POINT_LIMIT = Decimal("0.15")  # g off the others, where they agree well
WIDEST_POINT_LIMIT = Decimal("0.3")  # g off the others, however they scatter
POINT_SPREADS = 4  # standard deviations of the others
CLOSEST_CURVE_LIMIT = Decimal("0.1")  # g off what water gives
CURVE_STRAYS = 2  # times as far as the farthest point is off


def doubt_curve(sheet: Sheet, fitted: Decimal | None) -> None:
    """`fitted` is the mass in g that the cubic gives at the test's temperature, if the sheet takes it from there."""
    points = {row: numbers_in(row, READINGS) for row in sheet.rows("flask_calibration")}
    points = {row: point for row, point in points.items() if len(point) == len(READINGS)}
    if len(points) < LEAST_POINTS:
        return
    volume = _volume(sheet, list(points.values()))
    glass = {row: _glass(point, volume) for row, point in points.items()}
    odd = [row for row in glass if _is_odd(row, glass)]
    temperature = sheet.number("temperature")
    if 2 * len(odd) >= len(glass):
        why = "The flask's calibration points do not follow the density of water."
        sheet.suspect(_field(sheet, "flask_calibration"), why, "Check them against the bench, or calibrate it again.")
    elif odd:
        usual = median(mass for row, mass in glass.items() if row not in odd)
        for row in odd:
            _doubt_point(row, volume, off=glass[row] - usual, usual=usual)
    elif fitted is not None and temperature is not None:
        _doubt_fit(sheet, fitted, temperature, volume, list(glass.values()))


def _volume(sheet: Sheet, points: Sequence[Numbers]) -> Decimal:
    """It need only be roughly right, since it scales a change of a gram or two."""
    estimate = WATER_SHARE * median(point["flask_and_water"] for point in points)
    return sheet.number("pycnometer_volume") or estimate


def _water(temperature: Decimal, volume: Decimal) -> Decimal:
    return volume * (1 + GLASS_EXPANSION * (temperature - GLASS_TEMPERATURE)) * water_at(temperature).density


def _glass(point: Numbers, volume: Decimal) -> Decimal:
    return point["flask_and_water"] - _water(point["temperature"], volume)


def _is_odd(row: Row, glass: Mapping[Row, Decimal]) -> bool:
    others = [mass for other, mass in glass.items() if other is not row]
    limit = min(max(POINT_SPREADS * stdev(others), CLOSEST_POINT_LIMIT), WIDEST_POINT_LIMIT)
    return abs(glass[row] - median(glass.values())) > limit


def _field(sheet: Sheet, typed_at: str) -> str:
    """Points that a calibration supplied cannot be changed here, but the route can."""
    if any(path.startswith("flask_calibration.") for path in sheet.supplied):
        return "flask_route"
    return typed_at


def _doubt_point(row: Row, volume: Decimal, off: Decimal, usual: Decimal) -> None:
    def fit(point: Numbers) -> float:
        if water_if_liquid(point["temperature"]) is None:
            return 0
        return closeness(_glass(point, volume) - usual, WIDEST_POINT_LIMIT)

    why = (
        f"The flask's calibration at {row.number('temperature'):f} °C is {HUNDREDTH(abs(off))} g off "
        "what its other points and the density of water give."
    )
    point_at(row.sheet, slips_in(row, READINGS, fit), why, _field(row.sheet, row.path))


def _doubt_fit(sheet: Sheet, fitted: Decimal, temperature: Decimal, volume: Decimal, glass: Sequence[Decimal]) -> None:
    usual = mean(glass)
    expected = usual + _water(temperature, volume)
    limit = max(CLOSEST_CURVE_LIMIT, CURVE_STRAYS * max(abs(mass - usual) for mass in glass))
    if abs(fitted - expected) > limit:
        sheet.suspect(
            "flask_route",
            f"Water could not follow the flask's curve. At {temperature:f} °C the cubic gives {HUNDREDTH(fitted)} g, "
            f"and the density of water through the same points gives {HUNDREDTH(expected)} g.",
            "Take another route, or calibrate the flask at evenly spread temperatures.",
        )
