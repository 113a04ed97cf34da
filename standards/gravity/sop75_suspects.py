"""Likely slips on a SOP 75 sheet, which has one trial and so no replicate. Every limit here is our own."""

from collections.abc import Callable
from decimal import Decimal

from standards.gravity import equations, flask, gravel_suspects, likely
from standards.gravity.gravel_suspects import Stone
from standards.replicates import Numbers, Slip, closeness, numbers_in, point_at, slips_in
from standards.rounding import HUNDREDTH, TENTH
from standards.sheet import Sheet
from standards.water import water_at
from standards.water_content.suspects import content_of
from standards.water_content.tins import TIN_NAMES

HYGROSCOPIC = "hygroscopic_water_content"
AIR_DRY_SAND = likely.Likely(low=Decimal(0), usual=Decimal(1), high=Decimal(6))  # %, for groups S and G
AIR_DRY_FINES = likely.Likely(low=Decimal(0), usual=Decimal(3), high=Decimal(12))  # %
DRY_MASSES_APART = Decimal("0.01")  # of the dry soil, between its weighing and its air-dry mass
FLASK_READINGS = ("pycnometer_mass", "pycnometer_volume")


def doubt_readings(sheet: Sheet, with_water: Decimal | None, fines: Decimal | None, has_gravel: bool) -> None:
    """Call this after the flask's curve is judged. Once one cause is found, its later symptoms are not raised.

    `with_water` is the flask and water in g, and `fines` is their specific gravity.
    """
    _doubt_hygroscopic(sheet)
    if not sheet.answer.suspects:
        _compare_dry_masses(sheet)
    is_fines_doubted = bool(sheet.answer.suspects)
    stone = gravel_suspects.stone_in(sheet.group("coarse")) if has_gravel else None
    if stone is not None:
        gravel_suspects.doubt_stone(sheet.group("coarse"), stone)
        likely.doubt_share_passing(sheet)
    if fines is None or with_water is None or is_fines_doubted:
        return
    soil = likely.soil_on(sheet)
    if not soil.holds(fines):
        why = f"The fines give {HUNDREDTH(fines)}, which is unlikely for this soil."
        point_at(sheet, _slips_in_fines(sheet, with_water, soil.fit), why, "flask_water_soil", likely.ODD_SOILS)
    elif stone is not None and stone.fit and likely.is_unlike_fines(sheet, stone.apparent, fines):
        _doubt_either(sheet, with_water, fines, stone)


def _air_dry(sheet: Sheet) -> likely.Likely:
    if sheet.text("classification").startswith(("S", "G")):
        return AIR_DRY_SAND
    return AIR_DRY_FINES


def _hygroscopic(sheet: Sheet) -> Decimal | None:
    masses = numbers_in(sheet.group("hygroscopic"), TIN_NAMES)
    if len(masses) == len(TIN_NAMES):
        return content_of(masses)
    return sheet.number(HYGROSCOPIC)


def _slips_in_hygroscopic(sheet: Sheet, fit: Callable[[Decimal], float]) -> list[Slip]:
    """`fit` says how well the sheet would fit with a hygroscopic water content in %."""

    def fit_of(content: Decimal | None) -> float:
        if content is None or not _air_dry(sheet).holds(content):
            return 0
        return _air_dry(sheet).fit(content) * fit(content)

    tin = sheet.group("hygroscopic")
    if len(numbers_in(tin, TIN_NAMES)) == len(TIN_NAMES):
        return slips_in(tin, TIN_NAMES, lambda masses: fit_of(content_of(masses)))
    return slips_in(sheet, (HYGROSCOPIC,), lambda numbers: fit_of(numbers[HYGROSCOPIC]))


def _doubt_hygroscopic(sheet: Sheet) -> None:
    content = _hygroscopic(sheet)
    if content is None or _air_dry(sheet).holds(content):
        return
    why = f"A hygroscopic water content of {TENTH(content)} % is unlikely for this soil when air-dry."
    field = "hygroscopic.tare_and_dry" if sheet.given("hygroscopic") else HYGROSCOPIC
    point_at(sheet, _slips_in_hygroscopic(sheet, lambda _: 1), why, field, "The soil may not have been air-dry.")


def _compare_dry_masses(sheet: Sheet) -> None:
    names = ("dry_soil", "air_dry_soil")
    masses = numbers_in(sheet, names)
    content = _hygroscopic(sheet)
    if len(masses) < len(names) or content is None:
        return
    limit = DRY_MASSES_APART * masses["dry_soil"]

    def fit(numbers: Numbers, water: Decimal = content) -> float:
        worked = equations.oven_dry_mass(air_dry=numbers["air_dry_soil"], hygroscopic_water=water)
        return closeness(worked - numbers["dry_soil"], limit)

    if not fit(masses):
        worked = equations.oven_dry_mass(air_dry=masses["air_dry_soil"], hygroscopic_water=content)
        why = f"The dry soil weighs {masses['dry_soil']:f} g, and its air-dry mass gives {HUNDREDTH(worked)} g."
        slips = slips_in(sheet, names, fit) + _slips_in_hygroscopic(sheet, lambda water: fit(masses, water))
        point_at(sheet, slips, why, "dry_soil", "Soil may have been lost from the flask.")


def _gravity(sheet: Sheet, with_water: Decimal, numbers: Numbers, hygroscopic: Decimal | None) -> Decimal | None:
    """Work the fines out from other numbers than the sheet's. Every route moves the full flask about alike."""
    water = flask.water_if_liquid(numbers["temperature"])
    if water is None:
        return None
    typed = numbers_in(sheet, numbers)
    volume = sheet.number("pycnometer_volume") or flask.WATER_SHARE * with_water
    with_water -= typed.get("pycnometer_mass", 0) + volume * water_at(typed["temperature"]).density
    with_water += numbers.get("pycnometer_mass", 0) + numbers.get("pycnometer_volume", volume) * water.density
    solids = numbers.get("dry_soil")
    if solids is None and hygroscopic is not None:
        solids = equations.oven_dry_mass(air_dry=numbers["air_dry_soil"], hygroscopic_water=hygroscopic)
    if solids is None:
        return None
    return flask.gravity_if_any(solids, with_water, numbers["flask_water_soil"], water)


def _slips_in_fines(sheet: Sheet, with_water: Decimal, fit: Callable[[Decimal | None], float]) -> list[Slip]:
    """`fit` says how well the sheet would fit with a specific gravity of the fines."""
    names = ["flask_water_soil", "temperature", "dry_soil" if sheet.given("dry_soil") else "air_dry_soil"]
    if sheet.text("flask_route") == "volume":
        names += FLASK_READINGS
    content = _hygroscopic(sheet)
    slips = slips_in(sheet, names, lambda numbers: fit(_gravity(sheet, with_water, numbers, content)))
    if not sheet.given("dry_soil"):
        typed = numbers_in(sheet, names)
        slips += _slips_in_hygroscopic(sheet, lambda water: fit(_gravity(sheet, with_water, typed, water)))
    return slips


def _doubt_either(sheet: Sheet, with_water: Decimal, fines: Decimal, stone: Stone) -> None:
    soil = likely.soil_on(sheet)

    def fit(other_fines: Decimal | None, other_stone: Stone | None) -> float:
        if other_fines is None or other_stone is None:
            return 0
        alike = closeness(other_stone.apparent - other_fines, likely.GRAVEL_FROM_FINES)
        return alike * soil.fit(other_fines) * other_stone.fit

    gravel = sheet.group("coarse")
    slips = slips_in(gravel, gravel_suspects.MASSES, lambda masses: fit(fines, gravel_suspects.stone_of(masses)))
    slips += _slips_in_fines(sheet, with_water, lambda other: fit(other, stone))
    why = (
        f"The gravel's apparent specific gravity of {HUNDREDTH(stone.apparent)} is unlike "
        f"the {HUNDREDTH(fines)} of its fines."
    )
    point_at(sheet, slips, why, gravel.field("in_water"), likely.ODD_GRAVEL)
