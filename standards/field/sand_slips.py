"""Slips that a sand cone's masses show among themselves. Every limit here is our own."""

import math
from collections.abc import Sequence
from decimal import Decimal
from statistics import median

from standards.field import equations
from standards.field.shots import Numbers, Shot, retyped
from standards.sheet import Row, Sheet
from standards.water_content.tins import moist_mass

MASSES = ("wet_soil", "sand_before", "sand_after")
LIGHTEST_USUAL_SAND = Decimal("1.2")  # Mg/m³
DENSEST_USUAL_SAND = Decimal("1.8")  # Mg/m³
TIN_OVER_HOLE = Decimal("1.02")  # the whole hole may be dried, and weighed on another balance
LEAST_OTHERS = 2
SAME_FILLING = Decimal(20)  # g, within which jars were filled to one mass
WORTH_MENDING = Decimal("0.04")  # of the wet density
LIKE_THE_OTHERS = Decimal("0.02")  # of the wet density
HOLE_SCATTER = 0.15  # of the volume, as a standard deviation
JAR_SCATTER = 0.04  # of the full jar's mass, as a standard deviation
MOST_ODD = 3.0  # standard deviations, since a hole or a jar may really be unlike the rest


def check_masses(sheet: Sheet) -> None:
    """Raise what shows without a density, as soon as the masses are in."""
    sand = sheet.number("sand_density")
    is_typed = "sand_density" not in sheet.supplied
    if sand is not None and is_typed and not LIGHTEST_USUAL_SAND <= sand <= DENSEST_USUAL_SAND:
        why = f"Poured sand is seldom outside {LIGHTEST_USUAL_SAND} to {DENSEST_USUAL_SAND} Mg/m³, and this one is."
        sheet.suspect("sand_density", why, "Check it against the calibration.")
    seen: dict[tuple[Decimal | None, ...], Row] = {}
    for row in sheet.rows("tests"):
        masses = tuple(row.number(name) for name in MASSES)
        soil = row.number("wet_soil")
        in_tin = moist_mass(row)
        first = seen.setdefault(masses, row)
        if None not in masses and first is not row and not row.given("retest_of"):
            why = f"{row.label} has the very same masses of soil and sand as test {first.position}."
            sheet.suspect(row.path, why, "Check that they were not copied.")
        elif soil is not None and in_tin is not None and in_tin > soil * TIN_OVER_HOLE:
            sheet.suspect(
                row.path, f"{row.label} has {in_tin:f} g of soil in its tin, which is more than its hole gave."
            )


def check_jars(shots: Sequence[Shot]) -> None:
    """Where the other jars were filled to one mass, a jar that is one slip from it shows even a small error."""
    day = [shot.numbers for shot in shots]
    for shot, numbers in zip(shots, day, strict=True):
        others = [other for other in day if other is not numbers]
        jars = [other["sand_before"] for other in others]
        if len(jars) < LEAST_OTHERS or max(jars) - min(jars) > SAME_FILLING:
            continue
        usual = median(_wet_density(other) for other in others)
        if abs(_wet_density(numbers) / usual - 1) < WORTH_MENDING:
            continue
        for meant in retyped(shot.row, "sand_before"):
            mended = numbers | {"sand_before": meant.in_base_unit}
            is_like_theirs = min(jars) <= meant.in_base_unit <= max(jars)
            if is_like_theirs and abs(_wet_density(mended) / usual - 1) <= LIKE_THE_OTHERS:
                why = (
                    f"{shot.row.label}: the jar's mass and the density are both unlike the day's others. "
                    f"With {meant.as_typed:f}, both would be like theirs."
                )
                shot.row.sheet.suspect(shot.row.field("sand_before"), why, "Check it against the field notes.")
                break


def hole_of(numbers: Numbers) -> Decimal:
    """Give the hole's volume in cm³."""
    before = numbers["sand_before"]
    return equations.hole_volume(before, numbers["sand_after"], numbers["cone_sand"], numbers["sand_density"])


def _wet_density(numbers: Numbers) -> Decimal:
    volume = hole_of(numbers)
    if volume <= 0:
        return Decimal(0)
    return equations.wet_density(numbers["wet_soil"], volume)


def oddness(numbers: Numbers, others: list[Numbers]) -> float:
    """One technician digs holes of much the same size, and fills the jar to much the same mass."""
    if not others:
        return 0.0
    hole = float(hole_of(numbers) / median(hole_of(other) for other in others))
    jar = float(numbers["sand_before"] / median(other["sand_before"] for other in others))
    return math.hypot(min(abs(hole - 1) / HOLE_SCATTER, MOST_ODD), min(abs(jar - 1) / JAR_SCATTER, MOST_ODD))
