"""Made-up Proctor sheets of many shapes, and the slips that a technician makes in them."""

import math
import random
from collections.abc import Callable, Iterable
from copy import deepcopy
from typing import Any

Readings = dict[str, Any]
Curve = Callable[[float], float]  # from a water content in % to a dry density in Mg/m³

WATER_DENSITY = 0.9982  # Mg/m³
POINT_READINGS = ("mold_and_specimen", "tare", "tare_and_wet", "tare_and_dry")
# How far each shape has fallen at a distance from its top. At a distance of 1, each has fallen by 1.
SHAPES: dict[str, Callable[[float], float]] = {
    "parabola": lambda distance: distance**2,
    "bell": lambda distance: (1 - math.exp(-0.9 * distance**2)) / (1 - math.exp(-0.9)),
    "cosine": lambda distance: (1 - math.cos(min(1.9 * distance, math.pi))) / (1 - math.cos(1.9)),
    "sharp": lambda distance: (math.hypot(distance, 0.25) - 0.25) / (math.hypot(1, 0.25) - 0.25),
    "rounded": lambda distance: (math.hypot(distance, 0.7) - 0.7) / (math.hypot(1, 0.7) - 0.7),
}


def _at_saturation(water: float, gravity: float, saturation: float) -> float:
    return WATER_DENSITY * gravity / (1 + water * gravity / 100 / saturation)


def _curve(chance: random.Random, gravity: float, optimum: float, step: float) -> Curve:
    """Each limb has its own shape and steepness. In one soil of four, the wet limb follows a line of saturation."""
    saturation = chance.uniform(0.74, 0.9)
    top = _at_saturation(optimum, gravity, saturation)
    dry_shape, wet_shape = chance.choices(list(SHAPES.values()), k=2)
    dry_fall = chance.uniform(0.02, 0.085)
    wet_fall = chance.uniform(0.035, 0.085)
    wettest = 0.97
    if chance.random() < 0.25:
        wet_fall = 0
        wettest = min(saturation + 0.06, 0.95)

    def density(water: float) -> float:
        distance = abs(water - optimum) / (2 * step)
        fall = dry_fall * dry_shape(distance) if water < optimum else wet_fall * wet_shape(distance)
        limits = (top * (1 - fall), _at_saturation(water, gravity, wettest))
        # This is the lesser of the two, with the corner between them rounded.
        return float(sum(limit**-150 for limit in limits) ** (-1 / 150))

    return density


def good_sheet(chance: random.Random) -> Readings:
    """Five points at nearly even steps, with up to 0.4 lbf/ft³ of scatter."""
    gravity = chance.uniform(2.62, 2.78)
    optimum = chance.uniform(7, 28)
    step = min(max(optimum * chance.uniform(0.1, 0.18), 1.4), 3)
    curve = _curve(chance, gravity, optimum, step)
    middle = optimum + chance.uniform(-0.5, 0.5) * step
    stray = chance.uniform(0.1, 0.35)
    scatter = chance.uniform(0.001, 0.0035)
    waters = [middle + place * step + chance.gauss(0, stray) for place in range(-2, 3)]
    points = [(water + chance.gauss(0, 0.08), curve(water) * (1 + chance.gauss(0, scatter))) for water in waters]
    readings = as_weighed(chance, points)
    if chance.random() < 0.8:
        readings["specific_gravity"] = f"{gravity:.2f}"
    return readings


def as_weighed(chance: random.Random, points: Iterable[tuple[float, float]]) -> Readings:
    """The masses that give these water contents and dry densities. One lab in four has tins of all sizes."""
    readings: Readings = {"procedure": "A", "mold_volume": "943.6", "mold_mass": str(chance.randint(1900, 4400))}
    if chance.random() < 0.2:
        readings = {"procedure": "C", "mold_volume": "2124", "mold_mass": str(chance.randint(5000, 6500))}
    usual_tare = chance.uniform(20, 220)
    usual_soil = chance.choice([150, 300, 500, 520, 550])
    variety = chance.choice([0.03, 0.05, 0.08, 0.4])
    readings["points"] = []
    for water, density in points:
        tare = usual_tare * (1 + chance.uniform(-variety, variety))
        soil = usual_soil * (1 + chance.uniform(-variety, variety))
        specimen = density * (1 + water / 100) * float(readings["mold_volume"])
        tin = (tare, tare + soil, tare + soil / (1 + water / 100))
        masses = (f"{int(readings['mold_mass']) + specimen:.0f}", *(f"{mass:.1f}" for mass in tin))
        readings["points"].append(dict(zip(POINT_READINGS, masses, strict=True)))
    return readings


def mistyped(chance: random.Random, text: str) -> str:
    """Mistype a digit, swap two, drop one or double one. The text may come out as it was."""
    places = [place for place, character in enumerate(text) if character.isdecimal()]
    place = chance.choice(places)
    before = text[:place]
    digit = text[place]
    after = text[place + 1 :]
    slips = [
        before + chance.choice("0123456789".replace(digit, "")) + after,
        before + after,
        before + 2 * digit + after,
    ]
    if place + 1 in places:
        slips.append(before + after[0] + digit + after[1:])
    return chance.choice(slips)


def with_a_slip(chance: random.Random, readings: Readings) -> tuple[Readings, int, str]:
    """Give the readings with one slip in them, the index of its point, and the name of its reading."""
    slipped = deepcopy(readings)
    index = chance.randrange(len(slipped["points"]))
    name = chance.choice(POINT_READINGS)
    slipped["points"][index][name] = mistyped(chance, slipped["points"][index][name])
    return slipped, index, name
